import { h } from '../lib/dom.js';
import { money, percent } from '../lib/format.js';
import { card, facts } from '../lib/parts.js';
import { bandOf, ruleName } from './rules.js';

/** Why an allocation with an objective trades or holds: its gain beside its cost, in money. */
export function explanation({ explanation, loss, lossIfHeld, trades }) {
  if (!explanation) return null;
  const { summary, forcedBy, riskGain, returnGain, feeCost, taxCost, benefit, requiredBenefit, maxBenefit } = explanation;
  const amounts = (...rows) => facts(rows.filter(([, amount]) => amount != null).map(([name, amount]) => [name, money(amount)]));
  const losses = amounts(['Loss', loss], ['Loss if held', lossIfHeld]);
  const needed = forcedBy.length === 0 ? requiredBenefit : null;
  return card(trades.length ? 'Why it trades' : 'Why it holds',
    forcedBy.length > 0 && h('small', `Forced by: ${forcedBy.map(ruleName).join('; ')}`),
    h('p.padded.sentence', summary),
    h('div.amounts', trades.length
      ? [
        amounts(['Gain in risk', riskGain], ['Gain in return', returnGain]),
        amounts(['Cost of fees', feeCost], ['Cost of taxes', taxCost]),
        amounts(['Benefit', benefit], ['Benefit needed', needed]),
      ]
      : amounts(['Most that trades could gain', maxBenefit], ['Benefit needed', needed]),
    losses));
}

/** The limits that the account misses within its tolerance. */
export function tolerated({ tolerated = [] }) {
  const row = ({ rule, symbol, limit, movedTo }) =>
    [symbol == null || bandOf(rule) ? ruleName(rule) : `${ruleName(rule)}, ${symbol}`, `${percent(movedTo)} for ${percent(limit)}`];
  return tolerated.length > 0 && card('Tolerated', h('small', 'missed, but within the tolerance'), facts(tolerated.map(row)));
}
