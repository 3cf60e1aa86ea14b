import { age, counted, NONE, time, whole } from '../lib/format.js';
import { useOverview } from '../lib/overview.js';
import { html, useRef } from '../lib/preact.js';
import { may } from '../lib/session.js';
import { Badge, DataTable, EmptyState, Loaded, MarketLink, PageHeading } from '../ui/index.js';
import { MarketDetail } from './market.js';
import { PauseButton, PausedMarkets, TradingBadge } from './pause.js';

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

/** The market that the page opens with. It stays, so that a search of its prices is not cut short by trouble elsewhere. */
function useLeadingMarket({ markets = [], guardedPrices } = {}) {
  const id = useRef();
  const troubled = (market) => market.paused || market.warning || guardedPrices.items.some((quote) => quote.marketId === market.marketId);
  const leading = markets.find((market) => market.marketId === id.current) ?? markets.find(troubled) ?? markets[0];
  id.current = leading?.marketId;
  return leading;
}

export function MarketsPage({ query }) {
  const overview = useOverview();
  const leading = useLeadingMarket(overview.data);
  const empty = html`<${EmptyState} icon="markets" title="No market yet" text="A market lists the assets that accounts may hold. Send one to the API or to its topic, and then its prices." />`;
  return html`
    <${PageHeading} title="Markets" note="Prices, their age, and the guards that keep bad ones from being traded" />
    <${PausedMarkets} />
    <section class="card" aria-label="Markets">
      <${Loaded} from=${overview} what="The markets">${(data) => html`
        <${DataTable} label="Markets" columns=${columns(data)} rows=${data.markets} rowKey=${(market) => market.marketId} empty=${empty} />`}
      <//>
    </section>
    ${leading && html`<h2>Market ${leading.marketId}</h2><${MarketDetail} key=${leading.marketId} market=${leading} query=${query} />`}`;
}
