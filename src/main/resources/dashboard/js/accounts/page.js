import { NONE, unsignedPoints, wholeMoney } from '../lib/format.js';
import { useListing } from '../lib/listing.js';
import { html } from '../lib/preact.js';
import { may } from '../lib/session.js';
import {
  AccountLink,
  DataTable,
  EmptyState,
  Loaded,
  MarketFilter,
  ModelFilter,
  ModelLink,
  PageHeading,
  Pager,
  SearchField,
  Select,
} from '../ui/index.js';
import { AttentionBadge, REASONS, reasonName } from './attention.js';
import { STAGES, StageBadge } from './stage.js';

const FILTERS = { search: '', modelId: '', marketId: '', stage: '', attention: '' };

/** A drift of this much fills its bar. */
const FULL_DRIFT = 0.1;

const COLUMNS = [
  { title: 'Account', sort: 'investorId', cell: (row) => html`<${AccountLink} id=${row.investorId} />` },
  { title: 'Model', sort: 'modelId', wide: true, cell: (row) => html`<${ModelLink} id=${row.modelId} />` },
  { title: 'Market', sort: 'marketId', wide: true, cell: (row) => html`<span class="muted">${row.marketId}</span>` },
  { title: 'Value', sort: 'value', number: true, cell: (row) => wholeMoney(row.value, row.currency) },
  { title: 'Cash', sort: 'cash', number: true, wide: true, cell: (row) => wholeMoney(row.cash, row.currency) },
  { title: 'Drift', sort: 'drift', number: true, cell: (row) => html`<${Drift} drift=${row.drift} />` },
  { title: 'Status', sort: 'stage', wide: true, cell: (row) => html`<${StageBadge} stage=${row.stage} />` },
  { title: 'Attention', sort: 'attention', cell: (row) => html`<${AttentionBadge} attention=${row.attention} />` },
];

function Drift({ drift }) {
  if (drift == null) return NONE;
  return html`${unsignedPoints(drift)}<span class="gauge" style=${{ '--size': Math.min(drift / FULL_DRIFT, 1) }} />`;
}

export function AccountsPage({ query }) {
  const listing = useListing('desk/accounts', query, {
    ...FILTERS,
    sort: query.attention ? 'attention' : 'investorId',
    order: 'ascending',
    limit: 50,
  });
  const { parameters, change, bind } = listing;
  const filtered = Object.keys(FILTERS).some((name) => parameters[name]);
  const importLink = may('admin') && html`<a class="button" href="#/import">Import accounts</a>`;
  const empty = filtered
    ? html`<${EmptyState} icon="search" title="No account matches" text="Try fewer filters."><a class="button" href="#/accounts">Show all accounts</a><//>`
    : html`<${EmptyState} icon="accounts" title="No accounts yet" text="They appear here once they are imported from a broker's file, or sent to the API." />`;
  return html`
    <${PageHeading} title="Accounts" note="At current prices. Drift is the largest distance of an asset from its benchmark weight.">${importLink}<//>
    <section class="card" aria-label="Accounts">
      <div class="toolbar">
        <${SearchField} label="Search" name="search" placeholder="Account" ...${bind('search')} />
        <${ModelFilter} ...${bind('modelId')} />
        <${MarketFilter} ...${bind('marketId')} />
        <${Select} label="Status" name="stage" options=${[['', 'Any status'], ...Object.entries(STAGES).map(([stage, [name]]) => [stage, name])]} ...${bind('stage')} />
        <${Select} label="Attention" name="attention" ...${bind('attention')}
          options=${[['', 'All accounts'], ['ANY', 'Any reason'], ...Object.keys(REASONS).map((reason) => [reason, reasonName(reason)])]} />
      </div>
      <${Loaded} from=${listing} what="The accounts">${({ items }) => html`
        <${DataTable} label="Accounts" columns=${COLUMNS} rows=${items} rowKey=${(row) => row.investorId} sorting=${parameters} onSort=${change} empty=${empty} />
        <${Pager} ...${listing.pager} />`}
      <//>
    </section>`;
}
