import { money, time } from '../lib/format.js';
import { plainly } from '../lib/messages.js';
import { html } from '../lib/preact.js';
import { CostFacts } from '../orders/cost.js';
import { ruleName } from '../terms/fields.js';
import { Card, Facts } from '../ui/index.js';
import { Bar } from './figures.js';
import { hasFigures } from './measures.js';

/** Why an allocation trades or holds: its gain beside its cost, in money. */
export function Explanation({ allocation, currency }) {
  if (!hasFigures(allocation)) return null;
  const { explanation, diagnosis, trades, asOf } = allocation;
  const plain =
    trades.length > 0
      ? 'With no objective, it trades to the least risk that its rules allow, without weighing the cost.'
      : 'No trade lowers the risk within the rules.';
  return html`<${Card} padded title=${trades.length > 0 ? 'Why it trades' : 'Why it holds'} note=${asOf && `At the prices of ${time(asOf)}`}>
    <p class="sentence">${explanation?.summary ?? (allocation.status === 'HOLD' ? plainly(diagnosis.message) : plain)}</p>
    ${explanation && html`<${Balance} allocation=${allocation} currency=${currency} />`}
    ${!explanation && trades.length > 0 && html`<${CostFacts} of=${allocation} currency=${currency} />`}
  <//>`;
}

function Balance({ allocation: { explanation, trades }, currency }) {
  const { forcedBy, riskGain, returnGain, feeCost, taxCost, benefit, requiredBenefit, maxBenefit } = explanation;
  const needed = forcedBy.length === 0 ? requiredBenefit : null;
  const trading = trades.length > 0;
  // The most that trades could gain is a bound, so it is rounded up, as in the sentence.
  const sides = (
    trading
      ? [
          {
            name: 'Benefit',
            amount: riskGain + returnGain,
            sign: 1,
            parts: { [riskGain < 0 ? 'for added risk' : 'for lower risk']: riskGain, 'in expected return': returnGain },
          },
          { name: 'Cost', amount: feeCost + taxCost, sign: -1, parts: { 'of fees': feeCost, 'of taxes': taxCost } },
        ]
      : [
          { name: 'Most that trades could gain', amount: maxBenefit && Math.ceil(100 * maxBenefit) / 100, sign: 1 },
          { name: 'Benefit needed', amount: needed, sign: 0 },
        ]
  ).filter((side) => side.amount != null);
  const scale = Math.max(...sides.map((side) => Math.abs(side.amount)));
  const amounts = { 'Net benefit': benefit, 'Benefit needed': needed };
  const entries = Object.entries(amounts).map(([name, amount]) => amount != null && [name, money(amount, currency)]);
  return html`
    ${sides.map(
      ({ name, amount, sign, parts = {} }) => html`<div>
      <div class="row spread"><span>${name}</span><b class="number">${money(amount, currency)}</b></div>
      <${Bar} size=${Math.abs(amount) / scale} tone=${sign === 0 ? 'HOLD' : sign * amount >= 0 ? 'good' : 'error'} />
      <small>${Object.entries(parts)
        .filter(([, part]) => Math.abs(part) >= 0.005)
        .map(([source, part]) => `${money(part, currency)} ${source}`)
        .join(', ')}</small>
    </div>`,
    )}
    ${trading && html`<${Facts} entries=${[forcedBy.length > 0 && ['Forced by', forcedBy.map(ruleName).join('; ')], ...entries]} />`}
    ${trading && html`<small>The benefit is what the objective says the better portfolio is worth. It is not cash.</small>`}`;
}
