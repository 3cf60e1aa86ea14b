import { json } from '../lib/api.js';
import { h, patch } from '../lib/dom.js';
import { gap, percent, time, whole, words } from '../lib/format.js';
import { poll } from '../lib/live.js';
import { badge, card, failure, loading, state, swatch, table } from '../lib/parts.js';
import { investorLink } from '../lib/routes.js';

const PAGE = 25;

/** The plain markets are those without a risk model, whose allocations have no volatility to show. */
const columns = (plainMarkets) => [
  { key: 'investorId', title: 'Investor', cell: (row) => h('a', { href: investorLink(row.investorId), title: row.investorId }, row.investorId) },
  { key: 'marketId', title: 'Market', wide: true, cell: (row) => h('span.muted', row.marketId) },
  { key: 'status', title: 'Status', cell: (row) => badge(row.status) },
  { key: 'capital', title: 'Capital', number: true, cell: (row) => whole(row.capital) },
  { key: 'expectedReturn', title: 'Return', number: true, wide: true, cell: (row) => percent(row.expectedReturn) },
  { key: 'volatility', title: 'Volatility', number: true, wide: true, cell: (row) => percent(plainMarkets.includes(row.marketId) ? null : row.volatility) },
  { key: 'gap', title: 'Gap', number: true, wide: true, cell: (row) => gap(row.gap) },
  { key: 'asOf', title: 'Prices as of', number: true, wide: true, cell: (row) => h('span.muted', time(row.asOf)) },
];

// Kept at module level, so that the table is as the user left it when they return from an investor's page.
const query = { search: '', status: '', sort: 'investorId', order: 'ascending', offset: 0, limit: PAGE };

/** The table of investors. The service searches, sorts and pages, so it costs the same for any number of investors. */
export function investorsCard(signal) {
  const counts = h('div.stack.padded');
  const rows = h('div', loading());
  let totals = {};
  let loaded = false;

  const refresh = poll({
    async load(signal) {
      const [page, { markets }] = await Promise.all([json(`investors?${new URLSearchParams(query)}`, { signal }), json('overview', { signal })]);
      if (!page.items.length && query.offset > 0) return change({});
      loaded = true;
      const plainMarkets = markets.filter((market) => !market.hasRiskModel).map((market) => market.marketId);
      patch(rows, page.total ? [table(columns(plainMarkets).map(sortable), page.items), pager(page)] : empty());
    },
    fail: (error) => loaded || patch(rows, h('div.padded', failure('The investors could not be loaded', error))),
    every: 1500,
    signal,
  });

  function change(fields) {
    Object.assign(query, { offset: 0 }, fields);
    showCounts(totals);
    refresh();
  }

  function sortable(column) {
    const sorted = query.sort === column.key && query.order;
    const first = column.number ? 'descending' : 'ascending';
    const order = sorted ? { ascending: 'descending', descending: 'ascending' }[sorted] : first;
    return { ...column, sorted, title: h('button', { onclick: () => change({ sort: column.key, order }) }, column.title) };
  }

  function pager({ items, total }) {
    // Uses aria-disabled, because a disabled button would lose the keyboard focus on the last page.
    const turn = (name, offset, possible) => h('button', { 'aria-disabled': `${!possible}`, onclick: () => possible && change({ offset }) }, name);
    const last = query.offset + items.length;
    return h('div.row.spread.pager',
      h('small', `${whole(query.offset + 1)}–${whole(last)} of ${whole(total)}`),
      h('div.row', turn('Previous', query.offset - PAGE, query.offset > 0), turn('Next', last, last < total)));
  }

  function showCounts(byStatus) {
    totals = byStatus;
    const entries = Object.entries(byStatus);
    const filter = ([status, count]) => {
      const pressed = query.status === status;
      return h('button', { tone: status, 'aria-pressed': `${pressed}`, onclick: () => change({ status: pressed ? '' : status }) },
        swatch(status), words(status), h('b', whole(count)));
    };
    patch(counts,
      h('div.shares', entries.map(([tone, size]) => size > 0 && h('span', { tone, size }))),
      h('div.filters', { role: 'group', 'aria-label': 'Filter by status' }, entries.map(filter)));
  }

  const search = h('input', {
    type: 'search', placeholder: 'Search investors or markets', 'aria-label': 'Search investors', value: query.search,
    oninput: (event) => change({ search: event.target.value }),
  });
  return { element: card('Investors', search, counts, rows), showCounts };
}

function empty() {
  return query.search || query.status
    ? state('No investor matches', 'Clear the search or the status filter to see everyone.')
    : state('No investors yet', 'Send a market, a subscription and prices, to the topics or the API. Allocations appear here as they are made.');
}
