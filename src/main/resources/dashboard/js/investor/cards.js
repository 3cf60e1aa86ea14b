import { h } from '../lib/dom.js';
import { counted, duration, gap, money, percent, quantity, time, whole, words } from '../lib/format.js';
import { badge, card, facts, nothing, table, tile } from '../lib/parts.js';
import { ruleName, ruleValue, valueAt } from './rules.js';

export function figures({ allocation, subscription }, currency) {
  const { targetReturn, benchmark = {} } = subscription;
  const { solver } = allocation;
  return h('div.tiles',
    tile('Capital', [whole(allocation.capital), ' ', h('small', currency)], `cash now ${money(subscription.cash)}`),
    tile('Expected return', percent(allocation.expectedReturn), targetReturn == null ? 'no target' : `target ${percent(targetReturn)}`),
    tile('Risk', percent(allocation.volatility), Object.keys(benchmark).length ? 'tracking error against the benchmark' : 'volatility'),
    tile('Gap', gap(solver?.gap), gapNote(allocation)));
}

function gapNote({ status, solver }) {
  if (solver?.gap == null) return 'nothing to measure';
  return status === 'HOLD' ? 'of the optimum, not of what is held' : 'the most that variance could fall';
}

export function trades(rows, action) {
  const columns = [
    { title: 'Side', cell: (trade) => badge(trade.side) },
    { title: 'Symbol', cell: (trade) => h('b', trade.symbol) },
    { title: 'Lots', number: true, wide: true, cell: (trade) => quantity(trade.lots) },
    { title: 'Shares', number: true, cell: (trade) => quantity(trade.shares) },
    { title: 'Value', number: true, cell: (trade) => money(trade.value) },
    { title: 'Fee', number: true, wide: true, cell: (trade) => money(trade.fee) },
    { title: 'Tax', number: true, wide: true, cell: (trade) => money(trade.tax) },
  ];
  return card('Trades', action, rows.length ? table(columns, rows, { tall: true }) : nothing('There is nothing to trade.'));
}

export function budgets({ allocation, subscription }) {
  const budget = (name, spent, cap) => {
    const allowed = (cap ?? 0) * Math.max(allocation.capital ?? 0, 0);
    const used = allowed > 0 ? (spent ?? 0) / allowed : 0;
    return h('div',
      h('div.row.spread', h('span', name), h('b.number', allowed > 0 && percent(used, 0))),
      h('div.meter', { role: 'meter', 'aria-label': `${name} budget used`, 'aria-valuenow': Math.round(100 * used) },
        h('span', { size: used, tone: used > 0.95 ? 'warning' : 'info' })),
      h('small', cap > 0 ? `${money(spent ?? 0)} of ${money(allowed)} (${percent(cap)} of capital)` : 'Nothing is set aside.'));
  };
  return card('Budgets used', null,
    h('div.stack.padded', budget('Fees', allocation.fees, subscription.feeCap), budget('Taxes', allocation.taxes, subscription.taxCap)));
}

export function binding({ allocation, subscription }) {
  const rules = (allocation.binding ?? []).map((rule) => [ruleName(rule), rule === 'budget' ? 'fully invested' : ruleValue(rule, valueAt(subscription, rule))]);
  const solved = ['OPTIMAL', 'FEASIBLE'].includes(allocation.status);
  return card('Rules that bind', null, rules.length ? facts(rules) : nothing(solved ? 'No rule binds.' : 'Shown when the status is Optimal or Feasible.'));
}

export function details({ solver, accountVersion, lastActivityId }) {
  const search = solver ? [
    ['Method', words(solver.method)],
    ['Search', `${counted(solver.nodes, 'node')} in ${duration(solver.millis)}`],
    ['Start', solver.warmStarted ? 'warm' : 'cold'],
  ] : [];
  return card('Details', null, facts([...search, ['Account version', whole(accountVersion)], ['Last activity', lastActivityId ?? 'none']]));
}

export function recent(rows) {
  return card('Recent allocations', null, table([
    { title: 'No.', cell: (row) => whole(row.sequence) },
    { title: 'Prices as of', wide: true, cell: (row) => time(row.asOf) },
    { title: 'Status', cell: (row) => badge(row.status) },
    { title: 'Capital', number: true, wide: true, cell: (row) => whole(row.capital) },
    { title: 'Return', number: true, cell: (row) => percent(row.expectedReturn) },
    { title: 'Volatility', number: true, cell: (row) => percent(row.volatility) },
    { title: 'Gap', number: true, wide: true, cell: (row) => gap(row.gap) },
  ], rows));
}
