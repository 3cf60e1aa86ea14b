import { withQuery } from '../lib/api.js';
import { useJson } from '../lib/data.js';
import { counted, whole } from '../lib/format.js';
import { useListing } from '../lib/listing.js';
import { html } from '../lib/preact.js';
import { PausedMarkets } from '../markets/pause.js';
import { MarketFilter, ModelFilter, PageHeading, Pager, SearchField, Tabs } from '../ui/index.js';
import { Approvals } from './approvals.js';
import { Blotter, orderFilters } from './blotter.js';

export function OrdersPage({ query }) {
  const desk = useJson('desk', { every: 3000 });
  const inRecord = query.by === 'account' || query.by === 'block';
  const filters = inRecord ? orderFilters(query) : null;
  const tabs = [
    { title: 'Awaiting approval', href: '#/orders', current: !inRecord, count: desk.data && whole(desk.data.awaitingApproval) },
    { title: 'By account', href: withQuery('#/orders', { by: 'account', ...filters }), current: query.by === 'account' },
    { title: 'By block', href: withQuery('#/orders', { by: 'block', ...(filters ?? { state: 'OPEN' }) }), current: query.by === 'block' },
  ];
  const trading = desk.data?.accountsWithOpenOrders;
  return html`
    <${PageHeading} title="Orders" note=${`Approvals, and the orders that went out${trading > 0 ? ` · open now for ${counted(trading, 'account')}` : ''}`} />
    <${PausedMarkets} />
    <${Tabs} label="Orders" tabs=${tabs} />
    ${inRecord ? html`<${Blotter} key=${query.by} query=${query} byBlock=${query.by === 'block'} />` : html`<${Waiting} query=${query} onApproved=${desk.reload} />`}`;
}

function Waiting({ query, onApproved }) {
  const listing = useListing('desk/approvals', query, { search: '', modelId: '', marketId: '', limit: 50 });
  const { search, modelId, marketId } = listing.parameters;
  return html`<section class="card" aria-label="Awaiting approval">
    <div class="toolbar">
      <${SearchField} label="Search" name="search" placeholder="Account" ...${listing.bind('search')} />
      <${ModelFilter} ...${listing.bind('modelId')} />
      <${MarketFilter} ...${listing.bind('marketId')} />
      <div class="row"><small>Largest benefit first, after costs</small></div>
    </div>
    <${Approvals} key=${JSON.stringify([modelId, marketId])} from=${listing} filters=${{ search, modelId, marketId }} onApproved=${onApproved} footer=${html`<${Pager} ...${listing.pager} />`} />
  </section>`;
}
