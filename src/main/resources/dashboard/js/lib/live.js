import { request } from './api.js';

const TIMEOUT = 8000;
const RECONNECT = 2000;
const MIN_PAUSE = 400;

const pause = (millis) => new Promise((resolve) => setTimeout(resolve, millis));

/**
 * Runs `load(signal)` now, and again `every` milliseconds after each run, until the signal aborts.
 * Returns a function that starts the next run early.
 */
export function poll({ load, fail, every, signal }) {
  let wanted = false;
  let wake = () => {};
  (async () => {
    for (let first = true; !signal.aborted; first = false) {
      wanted = false;
      if (first || !document.hidden) {
        await load(AbortSignal.any([signal, AbortSignal.timeout(TIMEOUT)])).catch((error) => signal.aborted || fail(error));
      }
      if (!wanted) await Promise.race([pause(every), new Promise((resolve) => (wake = resolve))]);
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
