import { h } from '../lib/dom.js';
import { counted, duration, gap, money, percent, price, quantity, time, whole, words } from '../lib/format.js';
import { badge, card, facts, nothing, table, tile } from '../lib/parts.js';
import { riskMeasure } from './account.js';
import { ruleName, ruleValue, valueAt } from './rules.js';

export function figures(investor) {
  const { allocation, subscription, market } = investor;
  const { cash, reserve, targetReturn } = subscription;
  const risk = riskMeasure(investor);
  return h('div.tiles',
    tile('Capital', [whole(allocation.capital), ' ', h('small', market.currency)], [`cash now ${money(cash)}`, reserve > 0 && `, reserve ${money(reserve)}`]),
    market.hasExpectedReturns && tile('Expected return', percent(allocation.expectedReturn), targetReturn == null ? 'no target' : `target ${percent(targetReturn)}`),
    tile(risk.name, percent(allocation.volatility), risk.note),
    tile('Gap', gap(allocation.solver?.gap), gapNote(allocation)));
}

function gapNote({ status, solver, loss }) {
  if (solver?.gap == null) return 'nothing to measure';
  if (status === 'HOLD') return 'of the optimum, not of what is held';
  return loss == null ? 'the most that variance could fall' : 'of capital, the most that the loss could fall';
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

/** What the sales take from each tax lot, and the tax that they will owe. */
export function soldLots({ trades, realisedGain, gainsTax }) {
  const lots = trades.flatMap(({ symbol, taxLots = [] }) => taxLots.map((lot) => ({ symbol, ...lot })));
  const columns = [
    { title: 'Symbol', cell: (lot) => h('b', lot.symbol) },
    { title: 'Lot', wide: true, cell: (lot) => lot.id },
    { title: 'Acquired', cell: (lot) => lot.acquired ?? 'unknown' },
    { title: 'Term', wide: true, cell: (lot) => words(lot.term) },
    { title: 'Shares', number: true, cell: (lot) => quantity(lot.shares) },
    { title: 'Gain', number: true, cell: (lot) => money(lot.gain) },
    lots.some((lot) => lot.disallowedLoss) && { title: 'Disallowed loss', number: true, wide: true, cell: (lot) => money(lot.disallowedLoss) },
  ];
  return lots.length > 0 && card('Tax lots sold', h('small', `Realised gain ${money(realisedGain)}, gains tax ${money(gainsTax)}`),
    table(columns.filter(Boolean), lots, { tall: true }));
}

/** The positions that are priced in another currency than the market's. */
export function localPrices({ positions }) {
  const foreign = positions.filter((position) => position.localPrice != null);
  return foreign.length > 0 && card('Local prices', null, table([
    { title: 'Symbol', cell: (position) => h('b', position.symbol) },
    { title: 'Local', number: true, cell: (position) => price(position.localPrice) },
    { title: 'Converted', number: true, cell: (position) => price(position.price) },
  ], foreign, { tall: true }));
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

export function recent(rows, investor) {
  return card('Recent allocations', null, table([
    { title: 'No.', cell: (row) => whole(row.sequence) },
    { title: 'Prices as of', wide: true, cell: (row) => time(row.asOf) },
    { title: 'Status', cell: (row) => badge(row.status) },
    { title: 'Capital', number: true, wide: true, cell: (row) => whole(row.capital) },
    investor.market.hasExpectedReturns && { title: 'Return', number: true, cell: (row) => percent(row.expectedReturn) },
    { title: riskMeasure(investor).name, number: true, cell: (row) => percent(row.volatility) },
    { title: 'Gap', number: true, wide: true, cell: (row) => gap(row.gap) },
  ].filter(Boolean), rows));
}
