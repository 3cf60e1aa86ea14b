import { json, path } from '../lib/api.js';
import { useJson } from '../lib/data.js';
import { time } from '../lib/format.js';
import { useOverview } from '../lib/overview.js';
import { html, useState } from '../lib/preact.js';
import { marketLink } from '../lib/router.js';
import { may } from '../lib/session.js';
import { Badge, Button, ConfirmDialog, Field, Notice } from '../ui/index.js';

export const TradingBadge = ({ paused }) => html`<${Badge} tone=${paused ? 'warning' : 'good'}>${paused ? 'Paused' : 'Active'}<//>`;

/** A notice for each market that is paused, for the pages where its missing orders would puzzle. */
export function PausedMarkets() {
  const paused = useOverview().data?.markets.filter((market) => market.paused) ?? [];
  return paused.map(
    ({ marketId }) =>
      html`<${PauseNotice} key=${marketId} marketId=${marketId} actions=${html`<a class="button" href=${marketLink(marketId)}>Open the market</a>`} />`,
  );
}

export function PauseNotice({ marketId, actions }) {
  const { user, reason, timestamp } = useJson(path`markets/${marketId}/pause`, { every: 5000 }).data ?? {};
  return html`<${Notice} tone="warning" title=${`${marketId} is paused, and sends no orders`} actions=${actions}>
    ${timestamp && html`<p>${reason} <span class="muted">Since ${time(timestamp)}${user && `, by ${user}`}.</span></p>`}
  <//>`;
}

/** Pauses or resumes a market, after a confirmation. */
export function PauseButton({ market: { marketId, paused } }) {
  const overview = useOverview();
  // Fixed at the click, so that another trader's pause cannot turn an open dialog into its opposite.
  const [step, setStep] = useState(null);
  const [reason, setReason] = useState('');
  if (!may('trader')) return null;

  async function send() {
    await json(path`markets/${marketId}/${step}`, { method: 'POST', body: reason.trim() ? { reason } : {} });
    overview.reload();
  }

  function close() {
    setStep(null);
    setReason('');
  }

  const pausing = step === 'pause';
  return html`
    <${Button} aria-label=${`${paused ? 'Resume' : 'Pause'} ${marketId}`} onClick=${() => setStep(paused ? 'resume' : 'pause')}>${paused ? 'Resume…' : 'Pause…'}<//>
    ${
      step &&
      html`<${ConfirmDialog} title=${`${pausing ? 'Pause' : 'Resume'} ${marketId}`} confirm=${pausing ? 'Pause the market' : 'Resume the market'}
      kind=${pausing ? 'danger' : 'primary'} onConfirm=${send} onClose=${close}>
      <p>${
        pausing
          ? 'No order goes out for its accounts until a trader resumes it. Orders that are already out stay open.'
          : 'Accounts that trade automatically send their orders at once, and the others can be approved again.'
      }</p>
      <${Field} label=${pausing ? 'Reason' : 'Reason (optional)'} name="reason" required=${pausing} maxlength="1000" value=${reason} onValue=${setReason} />
    <//>`
    }`;
}
