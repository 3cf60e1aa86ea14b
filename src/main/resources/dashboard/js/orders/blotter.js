import { withQuery } from '../lib/api.js';
import { useJson } from '../lib/data.js';
import { counted, money, price, quantity, time, whole } from '../lib/format.js';
import { html, useState } from '../lib/preact.js';
import { setQuery } from '../lib/router.js';
import { may } from '../lib/session.js';
import {
  AccountLink,
  Badge,
  Button,
  DataTable,
  DownloadButton,
  EmptyState,
  Field,
  Loaded,
  MarketFilter,
  Notice,
  SearchField,
  Select,
} from '../ui/index.js';
import { EndOrderDialog } from './end.js';

const PAGE = 50;
const FILTERS = ['investorId', 'symbol', 'marketId', 'side', 'state', 'from', 'to'];
const STATES = [
  ['', 'Any state'],
  ['OPEN', 'Open'],
  ['FILLED', 'Filled'],
  ['ENDED', 'Ended'],
];
const SIDES = [
  ['', 'Both sides'],
  ['BUY', 'Buy'],
  ['SELL', 'Sell'],
];

export const orderFilters = (query) => Object.fromEntries(FILTERS.filter((name) => query[name]).map((name) => [name, query[name]]));

/** The service reads a date as a day in UTC, but the table shows local times. It is left to refuse what is no date. */
function localTime(date, clock) {
  const instant = new Date(`${date}T${clock}`);
  return Number.isNaN(instant.getTime()) ? date : instant.toISOString();
}

const side = { title: 'Side', cell: (row) => html`<${Badge} tone=${row.side} />` };

const orderColumns = (onEnd) => [
  { title: 'Sent', wide: true, cell: (order) => html`<span class="muted">${time(order.timestamp)}</span>` },
  { title: 'Account', cell: (order) => html`<${AccountLink} id=${order.investorId} />` },
  side,
  { title: 'Symbol', cell: (order) => html`<b>${order.symbol}</b>` },
  { title: 'Shares', number: true, cell: (order) => quantity(order.shares) },
  { title: 'Filled', number: true, wide: true, cell: (order) => quantity(order.filledShares) },
  { title: 'Price', number: true, wide: true, cell: (order) => price(order.referencePrice, order.currency) },
  { title: 'Value', number: true, wide: true, cell: (order) => money(order.shares * order.referencePrice, order.currency) },
  {
    title: 'State',
    cell: (order) => html`<${Badge} tone=${order.state} /> <small class="wide-only" title=${order.reason}>${order.reason}</small>`,
  },
  { title: 'Order', wide: true, cell: (order) => html`<code>${order.orderId}</code>` },
  may('trader') && {
    title: html`<span class="visually-hidden">Action</span>`,
    number: true,
    cell: (order) =>
      order.state === 'OPEN' &&
      html`<${Button} aria-label=${`End the order of ${order.investorId} for ${order.symbol}`} onClick=${() => onEnd(order)}>End…<//>`,
  },
];

const blockColumns = (filters) => [
  {
    title: 'Symbol',
    cell: ({ marketId, symbol, side }) =>
      html`<a href=${withQuery('#/orders', { by: 'account', ...filters, marketId, symbol, side })}>${symbol}</a>`,
  },
  side,
  { title: 'Market', wide: true, cell: (block) => html`<span class="muted">${block.marketId}</span>` },
  { title: 'Orders', number: true, wide: true, cell: (block) => whole(block.orders) },
  { title: 'Shares', number: true, cell: (block) => quantity(block.shares) },
  { title: 'Filled', number: true, wide: true, cell: (block) => quantity(block.filledShares) },
  { title: 'Still open', number: true, wide: true, cell: (block) => quantity(block.openShares) },
  { title: 'Value', number: true, cell: (block) => money(block.value, block.currency) },
];

/** The record pages by cursor, so going back needs the pages that led here. Other filters start again at the first. */
function usePages(first, every) {
  const [walk, setWalk] = useState({});
  const pages = walk.first === first ? walk.pages : [first];
  const result = useJson(pages.at(-1), { every, keep: true });
  const next = !result.loading && result.data?.next?.replace('/api/v1/', '');
  return {
    ...result,
    back: pages.length > 1 && (() => setWalk({ first, pages: pages.slice(0, -1) })),
    forward: next && (() => setWalk({ first, pages: [...pages, next] })),
  };
}

/** The record's orders, one by one or summed into blocks. */
export function Blotter({ query, byBlock }) {
  const filters = orderFilters(query);
  const selection = { ...filters, from: localTime(query.from, '00:00'), to: localTime(query.to, '23:59:59.999') };
  const route = byBlock ? 'orders/blocks' : 'orders';
  const noun = byBlock ? 'block' : 'order';
  // Blocks are summed afresh from their whole selection, so they are asked for less often.
  const page = usePages(withQuery(route, { ...selection, order: byBlock ? '' : 'desc', limit: PAGE }), byBlock ? 10000 : 3000);
  const [ending, setEnding] = useState(null);
  const [ended, setEnded] = useState(null);
  const bind = (name) => ({ name, value: query[name] ?? '', onValue: (value) => setQuery({ [name]: value }) });
  const empty =
    Object.keys(filters).length > 0
      ? html`<${EmptyState} icon="search" title="No order matches" text="Try fewer filters. An account or a symbol must be written in full." />`
      : html`<${EmptyState} icon="orders" title="No orders yet" text="Orders appear here once trades are approved, or sent automatically." />`;

  function onEndSent() {
    setEnded(ending);
    page.reload();
  }

  return html`<section class="card" aria-label=${byBlock ? 'Blocks' : 'Orders'}>
    <div class="toolbar">
      <${SearchField} label="Account" ...${bind('investorId')} />
      <${SearchField} label="Symbol" ...${bind('symbol')} />
      <${MarketFilter} ...${bind('marketId')} />
      <${Select} label="Side" options=${SIDES} ...${bind('side')} />
      <${Select} label="State" options=${STATES} ...${bind('state')} />
      <${Field} label="From" type="date" ...${bind('from')} />
      <${Field} label="To" type="date" ...${bind('to')} />
      <div class="row"><${DownloadButton} route=${withQuery(`${route}.csv`, selection)} file=${`${noun}s.csv`} aria-label="Download CSV">CSV<//></div>
    </div>
    ${
      ended &&
      html`<${Notice} title="The order's end is reported" actions=${html`<${Button} kind="quiet" onClick=${() => setEnded(null)}>Dismiss<//>`}>
      <p>The order of ${ended.investorId} for ${ended.symbol} shows as ended once the fills that you stated are booked.</p>
    <//>`
    }
    <${Loaded} from=${page} what="The record of orders">${({ items, total }) => html`
      <${DataTable} label=${byBlock ? 'Blocks' : 'Orders'} columns=${byBlock ? blockColumns(filters) : orderColumns(setEnding)} rows=${items} empty=${empty}
        rowKey=${(row) => row.orderId ?? JSON.stringify([row.marketId, row.symbol, row.side, row.currency])} />
      ${
        (total > 0 || page.back) &&
        html`<div class="row spread pager">
        <small>${counted(total, noun)}, valued at the prices at which they were sent</small>
        ${
          (page.back || total > items.length) &&
          html`<div class="row">
          <${Button} disabled=${!page.back} onClick=${page.back}>Previous<//>
          <${Button} disabled=${!page.forward} onClick=${page.forward}>Next<//>
        </div>`
        }
      </div>`
      }`}
    <//>
    ${ending && html`<${EndOrderDialog} order=${ending} onSent=${onEndSent} onClose=${() => setEnding(null)} />`}
  </section>`;
}
