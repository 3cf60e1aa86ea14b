import { json, newId, path } from '../lib/api.js';
import { counted, money, time } from '../lib/format.js';
import { plainly } from '../lib/messages.js';
import { html, useMemo, useState } from '../lib/preact.js';
import { may } from '../lib/session.js';
import { CostFacts, costOf } from '../orders/cost.js';
import { Button, Card, ConfirmDialog, DownloadButton, Notice } from '../ui/index.js';
import { sum } from './measures.js';
import { TradeTable } from './trades.js';

const SENDING = { OFF: 'Orders are off', AUTO: 'Sent automatically', APPROVE: 'A trader must approve' };

function summary(allocation, currency) {
  const { sequence, trades, asOf } = allocation;
  const [worth, cost] = [sum(trades, (trade) => trade.value), costOf(allocation)].map((amount) => money(amount, currency));
  return `Allocation ${sequence}: ${counted(trades.length, 'trade')} worth ${worth}, at the prices of ${time(asOf)}. Total cost ${cost}`;
}

/** The newest allocation's trades. The dialog keeps the allocation that was shown, so a newer one is never approved unseen. */
export function Proposal({ account: { id, allocation, terms, market, currency } }) {
  const [reviewed, setReviewed] = useState();
  const [approved, setApproved] = useState();
  // With the same key, a retry after a lost answer gets that answer.
  const idempotencyKey = useMemo(newId, [reviewed]);
  const mode = terms.policy?.orders ?? 'OFF';

  async function approve() {
    try {
      setApproved(await json(path`allocations/${id}/approve`, { method: 'POST', body: { sequence: reviewed.sequence }, idempotencyKey }));
    } catch (error) {
      // Without an answer from the book, the orders may have gone out.
      throw new Error(
        `The approval ${error.status >= 400 && error.status < 500 ? 'was refused' : 'is not confirmed'}. ${plainly(error.message)}`,
      );
    }
  }

  const approvable = mode === 'APPROVE' && may('trader');
  const actions = html`
    ${!approvable && html`<small>${SENDING[mode]}</small>`}
    <${DownloadButton} route=${path`allocations/${id}/trades.csv`} file=${`trades-${id}.csv`}>CSV<//>
    ${approvable && html`<${Button} kind="primary" disabled=${approved?.sequence === allocation.sequence} onClick=${() => setReviewed(allocation)}>Approve…<//>`}`;
  return html`
    ${market.paused && mode !== 'OFF' && html`<${Notice} tone="warning" title="The market is paused"><p>No orders go out until a trader resumes it.</p><//>`}
    ${
      approved &&
      html`<${Notice} tone="good" title=${`Allocation ${approved.sequence} is approved`}>
      <p>${counted(approved.orderIds.length, 'order')} went out.${approved.cutSymbols.length > 0 && ` Cut to fit the cash: ${approved.cutSymbols.join(', ')}.`}</p>
    <//>`
    }
    ${
      allocation.trades.length > 0 &&
      html`<${Card} title="Proposed trades" note=${summary(allocation, currency)} actions=${actions}><${TradeTable} allocation=${allocation} currency=${currency} /><//>`
    }
    ${
      reviewed &&
      html`<${ConfirmDialog} wide title=${`Send these orders for ${id}?`} confirm="Send the orders" onConfirm=${approve} onClose=${() => setReviewed()}>
      <p class="muted">${summary(reviewed, currency)}.</p>
      <div class="card"><${TradeTable} allocation=${reviewed} currency=${currency} /></div>
      <div class="card"><${CostFacts} of=${reviewed} currency=${currency} /></div>
    <//>`
    }`;
}
