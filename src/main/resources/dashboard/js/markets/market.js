import { json, path, schema, withQuery } from '../lib/api.js';
import { useData, useJson } from '../lib/data.js';
import { age, counted, exactPercent, price, quantity, time, whole } from '../lib/format.js';
import { useOverview } from '../lib/overview.js';
import { html } from '../lib/preact.js';
import { setQuery } from '../lib/router.js';
import { Badge, Card, DataTable, EmptyState, Facts, Loaded, Notice, PageHeading, Pager, SearchField, Tile } from '../ui/index.js';
import { PauseButton, PauseNotice, TradingBadge } from './pause.js';

const PAGE = 50;

/** Exceptions lead the table. */
const STATES = ['SUSPECT', 'STALE', 'MISSING', 'GOOD'];

function period(seconds) {
  if (seconds >= 3600 && seconds % 3600 === 0) return `${whole(seconds / 3600)} h`;
  return seconds >= 60 && seconds % 60 === 0 ? `${whole(seconds / 60)} min` : `${quantity(seconds)} s`;
}

/** [the market's field, what it guards against, its format] */
const GUARDS = [
  ['maxPriceAgeSeconds', 'Stale if behind the newest by', period],
  ['maxPriceJump', 'Suspect after a jump of', (factor) => `${quantity(factor)}×`],
  ['maxStaleShare', 'All hold if the share in doubt is over', exactPercent],
  ['maxSilenceSeconds', 'All hold after a silence of', period],
  ['maxOrderPriceAgeSeconds', 'No order on a price older than', period],
  ['maxApprovalAgeSeconds', 'Trades expire after', period],
  ['maxApprovalMove', 'Trades expire after a move of', exactPercent],
];

export function MarketPage({ id, query }) {
  const overview = useOverview();
  const market = overview.data?.markets.find((market) => market.marketId === id);
  return html`
    <${PageHeading} title=${id} back=${['#/markets', 'Markets']} badge=${market && html`<${TradingBadge} paused=${market.paused} />`}
      note=${market && [counted(market.assets, 'asset'), market.currency].filter(Boolean).join(' · ')}>
      ${market && html`<a class="button" href=${withQuery('#/accounts', { marketId: id })}>Its accounts</a><${PauseButton} market=${market} />`}
    <//>
    <${Loaded} from=${overview} what="The market">${() =>
      market
        ? html`${market.paused && html`<${PauseNotice} marketId=${id} />`}<${MarketDetail} market=${market} query=${query} />`
        : html`<div class="card"><${EmptyState} icon="markets" title="No such market" text="This page fills in as soon as there is a market of this name." /></div>`}
    <//>`;
}

export function MarketDetail({ market, query }) {
  const quotes = useJson(path`markets/${market.marketId}/prices`, { every: 2000 });
  const tile = (title, state, tone, note) => {
    const count = quotes.data?.items.filter((quote) => quote.state === state).length;
    return html`<${Tile} title=${title} value=${whole(count)} tone=${count > 0 && tone} note=${note} />`;
  };
  return html`
    ${market.warning && html`<${Notice} tone="warning"><p>${market.warning}</p><//>`}
    <div class="tiles">
      <${Tile} title="Newest price" value=${age(market.asOf)} note=${market.asOf ? `ago, at ${time(market.asOf)}` : 'none has come yet'} />
      ${tile('Suspect', 'SUSPECT', 'error', 'jumped too far')}
      ${tile('Stale', 'STALE', 'warning', 'behind the others')}
      ${tile('Missing', 'MISSING', 'warning', 'never priced')}
    </div>
    <div class="columns">
      <${Prices} quotes=${quotes} currency=${market.currency} query=${query} />
      <${Guards} marketId=${market.marketId} />
    </div>`;
}

function Prices({ quotes, currency, query: { search = '', offset: start } }) {
  const all = quotes.data?.items ?? [];
  const rows = all
    .filter((quote) => `${quote.symbol} ${quote.group ?? ''}`.toLowerCase().includes(search.toLowerCase()))
    .sort((a, b) => STATES.indexOf(a.state) - STATES.indexOf(b.state));
  const offset = Math.max(0, Number.parseInt(start, 10) || 0);
  const some = (field) => all.some((quote) => quote[field] != null);
  // An exchange rate, such as EUR/USD, is in no currency.
  const currencyOf = (quote) => quote.currency ?? (/^[A-Z]{3}\/[A-Z]{3}$/.test(quote.symbol) ? null : currency);
  const columns = [
    { title: 'Symbol', cell: (quote) => html`<b>${quote.symbol}</b>` },
    some('group') && { title: 'Group', wide: true, cell: (quote) => html`<span class="muted">${quote.group}</span>` },
    { title: 'State', cell: (quote) => html`<${Badge} tone=${quote.state} />` },
    { title: 'Price', number: true, cell: (quote) => price(quote.price, currencyOf(quote)) },
    some('convertedPrice') && { title: `In ${currency}`, number: true, wide: true, cell: (quote) => price(quote.convertedPrice, currency) },
    some('refusedPrice') && { title: 'Refused', number: true, cell: (quote) => price(quote.refusedPrice, currencyOf(quote)) },
    { title: 'As of', number: true, wide: true, cell: (quote) => html`<span class="muted">${time(quote.timestamp)}</span>` },
    { title: 'Age', number: true, cell: (quote) => age(quote.timestamp) },
  ];
  const field = html`<${SearchField} name="search" aria-label="Search prices" placeholder="Symbol or group" value=${search} onValue=${(text) => setQuery({ search: text, offset: '' })} />`;
  return html`<${Card} title="Prices" note="The last good price of each asset. One that is stale or suspect is not traded." actions=${field}>
    <${Loaded} from=${quotes} what="The prices">${() => html`
      <${DataTable} label="Prices" columns=${columns} rows=${rows.slice(offset, offset + PAGE)} rowKey=${(quote) => quote.symbol} empty="No symbol matches." />
      <${Pager} offset=${offset} limit=${PAGE} total=${rows.length} onOffset=${(next) => setQuery({ offset: next || '' })} />`}
    <//>
  <//>`;
}

/** Read once, since a market's document can be megabytes of covariances. */
function Guards({ marketId }) {
  const guards = useData(
    async (signal) => {
      const [market, { properties }] = await Promise.all([json(path`markets/${marketId}`, { signal }), schema('market', { signal })]);
      return GUARDS.map(([field, name, format]) => {
        const value = market.guards?.[field] ?? properties.guards.properties[field].default;
        return [name, value == null ? 'Off' : format(value)];
      });
    },
    [marketId],
  );
  return html`<${Card} title="Guards"><${Loaded} from=${guards} what="The guards">${(entries) => html`<${Facts} entries=${entries} />`}<//><//>`;
}
