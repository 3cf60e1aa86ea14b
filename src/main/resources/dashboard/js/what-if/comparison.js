import { frontierChart } from '../charts/frontier.js';
import { hasTarget, riskMeasure } from '../investor/account.js';
import { h } from '../lib/dom.js';
import { gap, money, percent, points, signed, whole } from '../lib/format.js';
import { badge, card, legend, nothing, table } from '../lib/parts.js';

const solved = (measure) => (allocation) => (hasTarget(allocation) ? measure(allocation) : null);
const count = (value) => signed(value, 0);

const measures = (investor) => [
  ['Expected return', (allocation) => allocation.expectedReturn, percent, points],
  [riskMeasure(investor).name, (allocation) => allocation.volatility, percent, points],
  ['Capital', (allocation) => allocation.capital, money, signed],
  ['Cash left', (allocation) => allocation.cash, money, signed],
  ['Fees and taxes', solved((allocation) => allocation.fees + allocation.taxes), money, signed],
  ['Realised gain', (allocation) => allocation.realisedGain, money, signed],
  ['Gains tax', (allocation) => allocation.gainsTax, money, signed],
  ['Positions', solved((allocation) => allocation.positions.length), whole, count],
  ['Trades', solved((allocation) => allocation.trades.length), whole, count],
  ['Gap', (allocation) => allocation.solver?.gap, gap],
];

export function comparison(investor, proposed) {
  const current = investor.allocation;
  const known = measures(investor).filter(([, measure]) => (measure(current) ?? measure(proposed)) != null);
  const rows = known.map(([name, measure, show, showChange]) => {
    const [before, after] = [measure(current), measure(proposed)];
    return [name, show(before), h('b', show(after)), before != null && after != null && show(before) !== show(after) && showChange?.(after - before)];
  });
  const columns = ['Measure', 'Current', 'What if', 'Change'].map((title, index) =>
    ({ title, number: index > 0, wide: index === 3, cell: (row) => row[index] }));
  return card('Side by side', null, table(columns, [['Status', badge(current.status), badge(proposed.status)], ...rows]));
}

export function frontier({ reachable, classical }, current, proposed, width) {
  if (!reachable.length && !classical.length) return nothing('No target return can be reached under these terms.');
  const point = ({ expectedReturn, fees, taxes, capital, volatility }) => ({ netReturn: expectedReturn - (fees + taxes) / capital, volatility });
  const marks = [['HOLD', 'Current', point(current)], ['OPTIMAL', 'What if', point(proposed)]].filter(([, , mark]) => mark.volatility != null);
  return h('div.stack.padded',
    frontierChart([['before', classical], ['info', reachable]], marks, width),
    legend([['info', 'In lots'], ['before', 'Classical'], ...marks]));
}
