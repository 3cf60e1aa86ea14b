import { json } from './lib/api.js';
import { poll } from './lib/live.js';

const STATES = {
  live: ['Live'],
  signedOut: ['Signed out'],
  paused: ['Not ready', 'The service is not processing events: it is starting, or waiting for Kafka. What you see may be out of date.'],
  reconnecting: ['Reconnecting', 'No answer from the service. What you see may be out of date. Trying again…'],
};

export function showConnection(state) {
  const label = document.getElementById('connection');
  if (label.dataset.state === state) return;
  const [name, warning] = STATES[state];
  label.dataset.state = state;
  label.textContent = name;
  Object.assign(document.getElementById('outage'), { hidden: !warning, textContent: warning ?? '' });
}

export const showOutage = (error) => showConnection(error.status === 503 ? 'paused' : 'reconnecting');

/** Polls the overview to keep the header's connection status current. Returns a function that registers a listener for each overview. */
export function watchConnection({ signal }) {
  let listener = () => {};
  poll({
    async load(signal) {
      const overview = await json('overview', { signal });
      showConnection(overview.ready ? 'live' : 'paused');
      listener(overview);
    },
    fail: showOutage,
    every: 1000,
    signal,
  });
  return (next) => (listener = next);
}
