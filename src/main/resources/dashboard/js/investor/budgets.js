import { h } from '../lib/dom.js';
import { money, percent } from '../lib/format.js';
import { card, nothing } from '../lib/parts.js';

function meter(name, spent, allowed, note) {
  // A budget of 0 is used up from the start, unless losses have made room in it.
  const used = allowed > 0 ? Math.max(0, spent) / allowed : Number(spent >= 0);
  return h('div',
    h('div.row.spread', h('span', name), h('b.number', percent(used, 0))),
    h('div.meter', { role: 'meter', 'aria-label': `${name} budget used`, 'aria-valuenow': Math.round(100 * Math.min(used, 1)) },
      h('span', { size: Math.min(used, 1), tone: used > 0.95 ? 'warning' : 'info' })),
    h('small', `${money(spent)} of ${money(allowed)}${note}`));
}

/** What this allocation uses of the caps on one solve, and what the account's fills have used of its yearly budgets. */
export function budgets({ allocation, subscription }) {
  const { feeCap, taxCap, limits, yearToDate } = subscription;
  const capital = Math.max(allocation.capital ?? 0, 0);
  const capped = (name, spent, cap) => cap > 0 && capital > 0 && meter(name, spent ?? 0, cap * capital, ` (${percent(cap)} of capital)`);
  const yearly = (name, key, planned) => limits?.perYear?.[key] != null
    && meter(name, yearToDate?.[key] ?? 0, limits.perYear[key], planned > 0 ? `, and these trades add ${money(planned)}` : '');
  const meters = [
    capped('Fees', allocation.fees, feeCap),
    capped('Taxes', allocation.taxes, taxCap),
    yearly('Fees this year', 'fees', allocation.fees),
    yearly('Taxes this year', 'taxes', allocation.taxes),
    yearly('Turnover this year', 'turnover', allocation.trades.reduce((sum, trade) => sum + trade.value, 0)),
    yearly('Gains this year', 'realisedGain', allocation.realisedGain),
  ].filter(Boolean);
  return card('Budgets used', null, meters.length ? h('div.stack.padded', meters) : nothing('No cap or yearly budget to show.'));
}
