import { h } from '../lib/dom.js';
import { percent, points } from '../lib/format.js';
import { card, legend, nothing } from '../lib/parts.js';

const MIN_SHOWN_CHANGE = 0.0005;

/** Two sets of weights, each a Map from symbol to fraction, as paired bars with cash last. */
export function weightsChart(title, [beforeName, before], [afterName, after]) {
  const rows = [...new Set([...(after?.keys() ?? []), ...(before?.keys() ?? [])])]
    .map((name) => ({ name, before: before && (before.get(name) ?? 0), after: after && (after.get(name) ?? 0) }))
    .sort((a, b) => b.after - a.after || b.before - a.before);
  if (!before && !after) return card(title, null, nothing('No weights to show yet.'));
  const rest = (weights) => weights && 1 - [...weights.values()].reduce((sum, weight) => sum + weight, 0);
  const top = Math.max(...rows.flatMap((row) => [row.before ?? 0, row.after ?? 0])) || 1;
  // Cash gets no bar, because it would often dwarf every asset's.
  rows.push({ name: 'Cash', before: rest(before), after: rest(after), cash: true });
  const bar = (tone, weight) => h('span', { tone, size: (weight ?? 0) / top });
  return card(title, legend([['before', beforeName], ['info', afterName]]),
    h('ul.weights', { tabindex: 0, 'aria-label': `${beforeName} and ${afterName} weights` }, rows.map((row) =>
      h('li',
        h(row.cash ? 'b.muted' : 'b', { title: row.name }, row.name),
        row.cash ? h('div') : h('div.pair', bar('before', row.before), bar('info', row.after)),
        h('span.number.muted', percent(row.before, 1)),
        h('span.number', percent(row.after, 1)),
        change(row)))));
}

function change({ before, after }) {
  const moved = before != null && after != null && Math.abs(after - before) >= MIN_SHOWN_CHANGE;
  return h('span.number.toned.wide-only', { tone: after > before ? 'BUY' : 'SELL' }, moved && points(after - before, 1));
}
