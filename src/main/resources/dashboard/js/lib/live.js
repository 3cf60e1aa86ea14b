import { request } from './api.js';

/** Longer than the service waits for a book or the record, so that its reason is what the user sees. */
const TIMEOUT = 20000;
const RECONNECT = 2000;
const MIN_PAUSE = 400;

const pause = (millis) => new Promise((resolve) => setTimeout(resolve, millis));

/**
 * Runs `load(signal)` now, and again `every` milliseconds after each run, until the signal aborts.
 * Runs never overlap, and a hidden tab makes none. Returns a function that starts the next run early.
 */
export function poll({ load, fail, every, timeout = TIMEOUT, signal }) {
  let wanted = false;
  let wake = () => {};
  if (every) document.addEventListener('visibilitychange', () => wake(), { signal });
  (async () => {
    for (let due = true; !signal.aborted; due = !every || !document.hidden) {
      wanted = false;
      if (due) await load(AbortSignal.any([signal, AbortSignal.timeout(timeout)])).catch((error) => signal.aborted || fail(error));
      if (wanted) continue;
      await new Promise((resolve) => {
        wake = resolve;
        if (every) setTimeout(resolve, every);
      });
    }
  })();
  return () => {
    wanted = true;
    wake();
  };
}

/**
 * Calls `changed` soon after the server-sent event stream sends anything, and reconnects when it ends.
 * EventSource cannot send a token in a header, so this reads the stream itself.
 */
export async function watch(route, changed, signal) {
  while (!signal.aborted) {
    try {
      if (!document.hidden) await follow((await request(route, { signal })).body.getReader(), changed);
    } catch {
      // Safe to ignore: the page also polls, and the header shows an outage.
    }
    await pause(RECONNECT);
  }
}

// A hidden tab closes its stream, because a browser allows only six connections to a server.
async function follow(reader, changed) {
  while (!document.hidden && !(await reader.read()).done) {
    changed();
    await pause(MIN_PAUSE);
  }
  await reader.cancel();
}
