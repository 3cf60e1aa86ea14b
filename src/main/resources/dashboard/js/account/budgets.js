import { money, percent } from '../lib/format.js';
import { html } from '../lib/preact.js';
import { Card } from '../ui/index.js';
import { Bar } from './figures.js';
import { sum } from './measures.js';

/** What the allocation uses of the caps on one solve, and what the account's fills have used of its yearly budgets. */
export function Budgets({ account: { allocation, terms, currency } }) {
  const { feeCap, taxCap, limits, yearToDate } = terms;
  const { capital, fees, taxes, trades, realisedGain } = allocation;

  function meter(name, spent, allowed, note) {
    // A budget of 0 is used up from the start, unless losses have made room in it.
    const used = allowed > 0 ? Math.max(0, spent) / allowed : Number(spent >= 0);
    return html`<div>
      <div class="row spread"><span>${name}</span><b class="number">${percent(used, 0)}</b></div>
      <${Bar} size=${used} tone=${used > 0.95 ? 'warning' : 'info'} />
      <small>${money(spent, currency)} of ${money(allowed, currency)}${note}</small>
    </div>`;
  }

  const capped = (name, spent, cap) => cap > 0 && capital > 0 && meter(name, spent ?? 0, cap * capital, ` (${percent(cap)} of capital)`);
  const yearly = (name, key, planned) =>
    limits?.perYear?.[key] != null &&
    meter(name, yearToDate?.[key] ?? 0, limits.perYear[key], planned > 0 ? `, and these trades add ${money(planned, currency)}` : '');
  const meters = [
    capped('Fees of this allocation', fees, feeCap),
    capped('Taxes of this allocation', taxes, taxCap),
    yearly('Fees this year', 'fees', fees),
    yearly('Taxes this year', 'taxes', taxes),
    yearly(
      'Turnover this year',
      'turnover',
      sum(trades, (trade) => trade.value),
    ),
    yearly('Gains this year', 'realisedGain', realisedGain),
  ].filter(Boolean);
  return meters.length > 0 && html`<${Card} padded title="Budgets used">${meters}<//>`;
}
