import { age, counted, NONE, time, whole } from '../lib/format.js';
import { useOverview } from '../lib/overview.js';
import { html } from '../lib/preact.js';
import { may } from '../lib/session.js';
import { Badge, DataTable, EmptyState, Loaded, MarketLink, PageHeading } from '../ui/index.js';
import { PauseButton, PausedMarkets } from './pause.js';

export const TradingBadge = ({ paused }) => html`<${Badge} tone=${paused ? 'warning' : 'good'}>${paused ? 'Paused' : 'Active'}<//>`;

/** The overview lists only the first of the guarded prices, so a count from it may be too low. */
function guardedCount({ items, total }, marketId) {
  const count = items.filter((quote) => quote.marketId === marketId).length;
  if (total > items.length) return count > 0 ? `${whole(count)} or more` : NONE;
  return whole(count);
}

const columns = ({ guardedPrices }) => [
  { title: 'Market', cell: (market) => html`<${MarketLink} id=${market.marketId} />` },
  { title: 'Orders', cell: (market) => html`<${TradingBadge} paused=${market.paused} />` },
  { title: 'Currency', wide: true, cell: (market) => market.currency ?? NONE },
  { title: 'Priced', number: true, wide: true, cell: (market) => `${whole(market.priced)} of ${counted(market.assets, 'asset')}` },
  { title: 'Stale or suspect', number: true, wide: true, cell: (market) => guardedCount(guardedPrices, market.marketId) },
  { title: 'Newest price', number: true, wide: true, cell: (market) => html`<span class="muted">${time(market.asOf)}</span>` },
  {
    title: 'Age',
    number: true,
    cell: (market) => (market.warning ? html`<${Badge} tone="warning" title=${market.warning}>${age(market.asOf)}<//>` : age(market.asOf)),
  },
  may('trader') && {
    title: html`<span class="visually-hidden">Action</span>`,
    number: true,
    cell: (market) => html`<${PauseButton} market=${market} />`,
  },
];

export function MarketsPage() {
  const empty = html`<${EmptyState} icon="markets" title="No market yet" text="A market lists the assets that accounts may hold. Send one to the API or to its topic, and then its prices." />`;
  return html`
    <${PageHeading} title="Markets" note="Open a market for its prices and guards." />
    <${PausedMarkets} />
    <section class="card" aria-label="Markets">
      <${Loaded} from=${useOverview()} what="The markets">${(overview) => html`
        <${DataTable} label="Markets" columns=${columns(overview)} rows=${overview.markets} rowKey=${(market) => market.marketId} empty=${empty} />`}
      <//>
    </section>`;
}
