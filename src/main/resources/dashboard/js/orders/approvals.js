import { json, withQuery } from '../lib/api.js';
import { useAction } from '../lib/data.js';
import { counted, money, time, whole, wholeMoney } from '../lib/format.js';
import { html, useState } from '../lib/preact.js';
import { may } from '../lib/session.js';
import { AccountLink, Badge, Button, DataTable, EmptyState, Failure, Loaded, ModelLink } from '../ui/index.js';
import { ApprovalDialog, ApprovalOutcome } from './approve.js';
import { Cost } from './cost.js';

/** The most that the service takes in one request. */
const MOST_APPROVALS = 1000;

/**
 * The trades that wait for approval, from a result of useData for /desk/approvals with these `filters`.
 * A ticked row stays as it was when it was ticked, and the dialog keeps its own rows, so a refresh never changes what is approved.
 */
export function Approvals({ from, filters = {}, compact, onApproved, footer }) {
  const [selected, setSelected] = useState(new Map());
  const [reviewed, setReviewed] = useState(null);
  const [outcomes, setOutcomes] = useState(null);
  const reviewAll = useAction(async () => {
    const { items } = await json(withQuery('desk/approvals', { ...filters, limit: MOST_APPROVALS }));
    if (items.length > 0) setReviewed(items);
    else from.reload();
  });

  function finish(items) {
    const answered = new Set(items.map((item) => item.investorId));
    setSelected(new Map([...selected].filter(([id]) => !answered.has(id))));
    setOutcomes(items);
    from.reload();
    onApproved();
  }

  // The list lags a moment behind an approval.
  const sent = new Map(outcomes?.filter((item) => item.outcome === 'APPROVED').map((item) => [item.investorId, item.sequence]));
  const waiting = from.data?.items.filter((row) => sent.get(row.investorId) !== row.sequence) ?? [];
  const newest = new Map(waiting.map((row) => [row.investorId, row.sequence]));
  const total = from.data?.total ?? 0;
  const trader = may('trader');

  const columns = [
    {
      title: 'Account',
      cell: (row) =>
        html`<${AccountLink} id=${row.investorId} />${newest.get(row.investorId) !== row.sequence && html` <${Superseded} />`}`,
    },
    !compact && { title: 'Model', wide: true, cell: (row) => html`<${ModelLink} id=${row.modelId} />` },
    { title: 'Trades', number: true, wide: true, cell: (row) => whole(row.trades) },
    { title: 'Turnover', number: true, wide: true, cell: (row) => wholeMoney(row.turnover, row.currency) },
    { title: 'Total cost', number: true, wide: true, cell: (row) => html`<${Cost} of=${row} currency=${row.currency} />` },
    { title: 'Net benefit', number: true, cell: (row) => html`<b>${money(row.benefit, row.currency)}</b>` },
    { title: 'Priced at', number: true, wide: true, cell: (row) => html`<span class="muted">${time(row.asOf)}</span>` },
    trader && {
      title: html`<span class="visually-hidden">Action</span>`,
      number: true,
      cell: (row) => html`<${Button} aria-label=${`Approve ${row.investorId}`} onClick=${() => setReviewed([row])}>Approve…<//>`,
    },
  ];
  const empty = Object.values(filters).some(Boolean)
    ? html`<${EmptyState} icon="search" title="No waiting trades match" text="Try fewer filters." />`
    : html`<${EmptyState} icon="check" title="Nothing waits for approval" text="Trades appear here for the accounts whose orders need a trader's approval." />`;

  return html`
    ${outcomes && !reviewed && html`<${ApprovalOutcome} items=${outcomes} onDismiss=${() => setOutcomes(null)} />`}
    ${reviewAll.error && html`<${Failure} title="The trades could not be loaded" error=${reviewAll.error} />`}
    ${
      trader &&
      (waiting.length > 0 || selected.size > 0) &&
      html`<div class="row spread selection">
      <div class="row">
        <small role="status">${selected.size > 0 ? `${counted(selected.size, 'account')} selected` : 'Tick accounts to approve them together'}</small>
        ${selected.size > 0 && html`<${Button} kind="quiet" onClick=${() => setSelected(new Map())}>Clear<//>`}
      </div>
      <div class="row">
        <${Button} disabled=${reviewAll.busy} onClick=${reviewAll.run}>${total > MOST_APPROVALS ? `Review the first ${whole(MOST_APPROVALS)}…` : 'Review all…'}<//>
        <${Button} kind="primary" disabled=${selected.size === 0} onClick=${() => setReviewed([...selected.values()])}>Approve selected…<//>
      </div>
    </div>`
    }
    <${Loaded} from=${from} what="The trades">${() => html`
      <${DataTable} label="Trades that wait for approval" columns=${columns} rows=${waiting.map((row) => selected.get(row.investorId) ?? row)}
        rowKey=${(row) => row.investorId} selected=${selected} onSelect=${trader && setSelected} empty=${empty} />
      ${footer}`}
    <//>
    ${reviewed && html`<${ApprovalDialog} rows=${reviewed} onAnswer=${finish} onClose=${() => setReviewed(null)} />`}`;
}

const Superseded = () =>
  html`<${Badge} tone="warning" title="These are the trades that you ticked. Untick the account to see the newer ones.">Newer trades<//>`;
