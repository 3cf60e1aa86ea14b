import { json, newId, path } from '../lib/api.js';
import { useJson } from '../lib/data.js';
import { counted, money, quantity, time, whole } from '../lib/format.js';
import { plainly } from '../lib/messages.js';
import { html, useLayoutEffect, useRef, useState } from '../lib/preact.js';
import { AccountLink, Badge, Button, ConfirmDialog, DataTable, Loaded, Notice } from '../ui/index.js';
import { costOf } from './cost.js';

const sum = (rows, name) => rows.reduce((total, row) => total + (row[name] ?? 0), 0);

/** Confirms and sends exactly these rows of /desk/approvals. `onAnswer` gets what became of each. */
export function ApprovalDialog({ rows, onAnswer, onClose }) {
  const [idempotencyKey] = useState(newId);
  async function approve() {
    const approvals = rows.map(({ investorId, sequence }) => ({ investorId, sequence }));
    try {
      onAnswer((await json('allocations/approve', { method: 'POST', body: { approvals }, idempotencyKey })).items);
    } catch (error) {
      if (error.status >= 400 && error.status < 500) throw error;
      throw new Error(`${error.message} The orders may have gone out. It is safe to send again, since none goes out twice.`);
    }
  }
  const single = rows.length === 1;
  return html`<${ConfirmDialog} wide title=${`Approve the trades of ${single ? rows[0].investorId : counted(rows.length, 'account')}`}
    confirm=${`Send ${counted(sum(rows, 'trades'), 'order')}`} onConfirm=${approve} onClose=${onClose}>
    <div class="card"><${Totals} rows=${rows} /></div>
    <div class="card">${single ? html`<${Trades} ...${rows[0]} />` : html`<${Accounts} rows=${rows} />`}</div>
    <p class="muted">Orders go to the broker at once, and cannot be recalled from here. If prices have moved, a purchase may be cut to fit the cash.</p>
  <//>`;
}

/** Amounts in different currencies are never added. */
function Totals({ rows }) {
  const total = (name) => (group) => (group.some((row) => row[name] != null) ? money(sum(group, name), group[0].currency) : money(null));
  const columns = [
    { title: 'Accounts', wide: true, cell: (group) => whole(group.length) },
    { title: 'Orders', number: true, wide: true, cell: (group) => whole(sum(group, 'trades')) },
    { title: 'Turnover', number: true, cell: total('turnover') },
    { title: 'Fees', number: true, wide: true, cell: total('fees') },
    { title: 'Taxes', number: true, wide: true, cell: total('taxes') },
    rows.some((row) => row.gainsTax != null) && { title: 'Gains tax', number: true, wide: true, cell: total('gainsTax') },
    {
      title: 'Total cost',
      number: true,
      cell: (group) =>
        money(
          group.reduce((cost, row) => cost + costOf(row), 0),
          group[0].currency,
        ),
    },
    { title: 'Net benefit', number: true, cell: total('benefit') },
  ];
  return html`<${DataTable} label="Totals" columns=${columns} rows=${[...Map.groupBy(rows, (row) => row.currency).values()]} />`;
}

function Accounts({ rows }) {
  const columns = [
    { title: 'Account', cell: (row) => html`<b>${row.investorId}</b>` },
    { title: 'Priced at', wide: true, cell: (row) => time(row.asOf) },
    { title: 'Orders', number: true, wide: true, cell: (row) => whole(row.trades) },
    { title: 'Turnover', number: true, cell: (row) => money(row.turnover, row.currency) },
    { title: 'Total cost', number: true, cell: (row) => money(costOf(row), row.currency) },
  ];
  return html`<${DataTable} tall label="Accounts to approve" columns=${columns} rows=${rows} />`;
}

/** The service gives the trades of the newest allocation only. */
function Trades({ investorId, sequence, currency, asOf }) {
  const allocation = useJson(path`allocations/${investorId}`);
  const columns = [
    { title: 'Side', cell: (trade) => html`<${Badge} tone=${trade.side} />` },
    { title: 'Symbol', cell: (trade) => html`<b>${trade.symbol}</b>` },
    { title: 'Shares', number: true, cell: (trade) => quantity(trade.shares) },
    { title: 'Value', number: true, cell: (trade) => money(trade.value, currency) },
  ];
  return html`<${Loaded} from=${allocation} what="The trades">${(newest) =>
    newest.sequence === sequence
      ? html`<${DataTable} tall label="Trades" columns=${columns} rows=${newest.trades} />`
      : html`<p class="nothing">Newer trades have been found since. This approves the ones that you chose, at the prices of ${time(asOf)}.</p>`}
  <//>`;
}

/** Takes the focus, since the button that had it is gone with its row. */
export function ApprovalOutcome({ items, onDismiss }) {
  const box = useRef();
  useLayoutEffect(() => box.current.focus(), [items]);
  const { APPROVED = [], REFUSED = [], UNKNOWN = [] } = Object.groupBy(items, (item) => item.outcome);
  const orders = APPROVED.flatMap((item) => item.orderIds).length;
  const title = [
    APPROVED.length > 0 && `${counted(APPROVED.length, 'account')} approved, and ${counted(orders, 'order')} went out`,
    REFUSED.length > 0 && `${counted(REFUSED.length, 'approval')} refused`,
    UNKNOWN.length > 0 && `${counted(UNKNOWN.length, 'approval')} not confirmed`,
  ]
    .filter(Boolean)
    .join(' · ');
  const remarks = [
    ...REFUSED.map((item) => [item, plainly(item.reason)]),
    ...UNKNOWN.map((item) => [item, `Its orders may have gone out. ${item.reason}`]),
    ...APPROVED.filter((item) => item.cutSymbols.length > 0).map((item) => [item, `Cut to fit the cash: ${item.cutSymbols.join(', ')}.`]),
  ];
  return html`<div class="outcome" tabindex="-1" ref=${box}>
    <${Notice} tone=${APPROVED.length === items.length ? 'good' : 'warning'} title=${title} actions=${html`<${Button} kind="quiet" onClick=${onDismiss}>Dismiss<//>`}>
      ${remarks.length > 0 && html`<ul>${remarks.map(([item, text]) => html`<li><${AccountLink} id=${item.investorId} />: ${text}</li>`)}</ul>`}
    <//>
  </div>`;
}
