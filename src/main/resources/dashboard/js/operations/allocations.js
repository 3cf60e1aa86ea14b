import { useDeskRows } from '../accounts/stage.js';
import { gap, NONE, percent, time, whole, wholeMoney } from '../lib/format.js';
import { useListing } from '../lib/listing.js';
import { html } from '../lib/preact.js';
import { AccountLink, Button, Card, DataTable, EmptyState, Loaded, Pager, SearchField, StatusBadge, statusName } from '../ui/index.js';

const DEFAULTS = { search: '', status: '', sort: 'investorId', order: 'ascending', limit: 25 };

function columns(markets, deskRowOf) {
  const marketOf = (row) => markets.find((market) => market.marketId === row.marketId);
  function risk(row) {
    if (!marketOf(row)?.hasRiskModel || row.volatility == null) return NONE;
    const account = deskRowOf(row.investorId);
    return html`${account && html`<small>${account.hasBenchmark ? 'Tracking error' : 'Volatility'}</small> `}${percent(row.volatility)}`;
  }
  return [
    { title: 'Account', sort: 'investorId', cell: (row) => html`<${AccountLink} id=${row.investorId} />` },
    { title: 'Market', sort: 'marketId', wide: true, cell: (row) => html`<span class="muted">${row.marketId}</span>` },
    { title: 'Status', sort: 'status', cell: (row) => html`<${StatusBadge} status=${row.status} />` },
    { title: 'Capital', sort: 'capital', number: true, cell: (row) => wholeMoney(row.capital, marketOf(row)?.currency) },
    { title: 'Return', sort: 'expectedReturn', number: true, wide: true, cell: (row) => percent(row.expectedReturn) },
    { title: 'Risk', sort: 'volatility', number: true, wide: true, cell: risk },
    { title: 'Gap', sort: 'gap', number: true, wide: true, cell: (row) => gap(row.gap) },
    { title: 'As of', sort: 'asOf', number: true, wide: true, cell: (row) => html`<span class="muted">${time(row.asOf)}</span>` },
  ];
}

/** Each account's newest allocation, as the solver sees it. */
export function Allocations({ query, counts, markets }) {
  const listing = useListing('investors', query, DEFAULTS);
  const { parameters, change } = listing;
  const { rowOf } = useDeskRows(listing.data?.items.map((row) => row.investorId) ?? []);
  const search = html`<${SearchField} name="search" aria-label="Search allocations" placeholder="Account or market" value=${parameters.search} onValue=${(search) => change({ search })} />`;
  const empty =
    parameters.search || parameters.status
      ? html`<${EmptyState} title="No account matches" text="Clear the search or the status filter to see them all." />`
      : html`<${EmptyState} title="No allocations yet" text="They appear here once there is a market, an account and prices." />`;
  return html`<${Card} title="Newest allocations" note="The solver’s figures, after the trades and at each allocation’s own prices" actions=${search}>
    <${StatusFilter} counts=${Object.entries(counts)} value=${parameters.status} onValue=${(status) => change({ status })} />
    <${Loaded} from=${listing} what="The allocations">${({ items }) => html`
      <${DataTable} label="Allocations" columns=${columns(markets, rowOf)} rows=${items} rowKey=${(row) => row.investorId} sorting=${parameters} onSort=${change} empty=${empty} />
      <${Pager} ...${listing.pager} />`}
    <//>
  <//>`;
}

function StatusFilter({ counts, value, onValue }) {
  return html`<div class="stack padded">
    <div class="shares">${counts.map(([status, count]) => count > 0 && html`<span data-tone=${status} style=${{ '--size': count }} />`)}</div>
    <div class="filters" role="group" aria-label="Filter by status">
      ${counts.map(
        ([status, count]) => html`
        <${Button} data-tone=${status} aria-pressed=${status === value} onClick=${() => onValue(status === value ? '' : status)}>
          <span class="swatch" />${statusName(status)}<b>${whole(count)}</b>
        <//>`,
      )}
    </div>
  </div>`;
}
