import { path } from '../lib/api.js';
import { counted, money, price, quantity, time, words } from '../lib/format.js';
import { html, useState } from '../lib/preact.js';
import { Badge, Button, DownloadButton } from '../ui/index.js';
import { OrderTable } from './orders.js';
import { LocalTable } from './tables.js';

const CAUSES = {
  PRICES: 'a move in prices',
  MARKET: 'a change of the market',
  MODEL: 'a change of the model',
  SUBSCRIPTION: 'a change of the account or its terms',
  ACTIVITY: 'activity',
  APPROVAL: 'a refused approval',
  RESUME: 'the market’s resumption',
  RESTART: 'an event before a restart',
};

/** A fill's price is in the asset's currency, which the record does not name. */
const TITLES = {
  FILL: ({ side, shares, symbol, price: paid }) => `${side === 'BUY' ? 'Bought' : 'Sold'} ${quantity(shares)} ${symbol} at ${price(paid)}`,
  CASH: ({ amount }, currency) => `${amount < 0 ? 'Withdrawal' : 'Deposit'} of ${money(Math.abs(amount), currency)}`,
  DIVIDEND: ({ amount, symbol }, currency) => `Dividend of ${money(amount, currency)}${symbol ? ` from ${symbol}` : ''}`,
  TRANSFER: ({ shares, symbol }) => `${quantity(Math.abs(shares))} ${symbol} transferred ${shares < 0 ? 'out' : 'in'}`,
  EXCHANGE: ({ symbol, into }) => `${symbol} exchanged for ${into}`,
  SPIN_OFF: ({ symbol, into }) => `${into} spun off from ${symbol}`,
  RETURN_OF_CAPITAL: ({ symbol, perShare }, currency) => `Return of capital of ${price(perShare, currency)} a share of ${symbol}`,
  CANCEL: ({ cancels }) => `${cancels} cancelled`,
  ORDER_END: ({ filledShares, reason }) => `Order ended with ${quantity(filledShares)} filled${reason ? `: ${reason}` : ''}`,
  SUBSCRIPTION: ({ cash, modelId }) =>
    `${cash == null ? 'Terms changed' : 'Account and terms stated'}${modelId ? `, following ${modelId}` : ''}`,
};

const titleOf = ({ type, document }, currency) => (document && TITLES[type] ? TITLES[type](document, currency) : words(type));
const counts = ({ status }) => status === 'BOOKED' || status === 'ACCEPTED';
const status = (entry) =>
  !counts(entry) && html`<${Badge} tone=${entry.status === 'REFUSED' ? 'error' : 'warning'}>${words(entry.status)}<//>`;

export function ActivityEntry({ entry, currency }) {
  const { timestamp, activityId, orderId, user, document } = entry;
  const notes = [user && `by ${user}`, activityId, document?.replaces && `replaces ${document.replaces}`, orderId && `order ${orderId}`];
  return html`<li>
    <time>${time(timestamp)}</time>
    <div><div class="row">${titleOf(entry, currency)}${status(entry)}</div><small>${notes.filter(Boolean).join(' · ')}</small></div>
  </li>`;
}

export function DecisionEntry({ id, decision, currency, unfolded }) {
  const { sequence, timestamp, cause, approvedBy, allocation, orders, fills } = decision;
  const [open, setOpen] = useState(unfolded);
  const filled = orders.filter((order) => order.state === 'FILLED').length;
  const reason = [CAUSES[cause.type] ?? words(cause.type), cause.activityId].filter(Boolean).join(' ');
  const fillColumns = [
    { title: 'Fill', wrap: true, cell: (fill) => html`${titleOf(fill, currency)} ${status(fill)}` },
    { title: 'Time', number: true, cell: (fill) => time(fill.timestamp) },
  ];
  return html`<li class="decision">
    <time>${time(timestamp)}</time>
    <div class="stack">
      <div class="row spread">
        <div>
          <b>Decision ${sequence}: ${counted(orders.length, 'order')}, ${filled} filled</b>
          <small class="below">Caused by ${reason} · ${approvedBy ? `Approved by ${approvedBy}` : 'Sent automatically'}</small>
        </div>
        <div class="row">
          <${DownloadButton} kind="quiet" title="The market, prices, account and terms as they stood" file=${`problem-${id}-${sequence}.json`}
            route=${path`subscriptions/${id}/decisions/${sequence}/problem?from=${timestamp}&to=${timestamp}`}>Problem<//>
          <${Button} aria-expanded=${open} onClick=${() => setOpen(!open)}>${open ? 'Hide' : 'Show'} orders<//>
        </div>
      </div>
      ${open && allocation?.explanation && html`<p class="muted">${allocation.explanation.summary}</p>`}
      ${open && html`<div class="card"><${OrderTable} orders=${orders} /></div>`}
      ${open && fills.length > 0 && html`<div class="card"><${LocalTable} columns=${fillColumns} rows=${fills} limit=${10} /></div>`}
    </div>
  </li>`;
}
