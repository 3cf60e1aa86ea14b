import { useJson } from '../lib/data.js';
import { OverviewContext, useOverview } from '../lib/overview.js';
import { html } from '../lib/preact.js';

const STATES = {
  connecting: { name: 'Connecting' },
  live: { name: 'Live', tone: 'good' },
  notReady: {
    name: 'Not ready',
    tone: 'warning',
    warning: 'The service is not processing events: it is starting, or waiting for Kafka. What you see may be out of date.',
  },
  reconnecting: {
    name: 'Reconnecting',
    tone: 'warning',
    warning: 'No answer from the service. What you see may be out of date. Trying again…',
  },
};

export function Connection({ children }) {
  return html`<${OverviewContext.Provider} value=${useJson('overview', { every: 1500, timeout: 8000 })}>${children}<//>`;
}

function useConnectionState() {
  const { data, error } = useOverview();
  if (error) return error.status === 503 ? STATES.notReady : STATES.reconnecting;
  if (!data) return STATES.connecting;
  return data.ready ? STATES.live : STATES.notReady;
}

export function ConnectionLabel() {
  const { name, tone = '' } = useConnectionState();
  return html`<span id="connection" class="connection" role="status" data-tone=${tone}>${name}</span>`;
}

export function OutageBanner() {
  const { warning } = useConnectionState();
  return warning && html`<div id="outage" class="outage" role="alert">${warning}</div>`;
}
