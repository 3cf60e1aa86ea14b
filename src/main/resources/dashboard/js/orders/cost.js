import { money } from '../lib/format.js';
import { html } from '../lib/preact.js';
import { Facts } from '../ui/index.js';

/** All that some trades cost. The tax on their gains is owed later, and is negative for a net loss. */
export const costOf = ({ fees, taxes, gainsTax }) => fees + taxes + (gainsTax ?? 0);

/** The whole cost for a table's cell, which names the gains tax in it. */
export function Cost({ of, currency }) {
  const { gainsTax } = of;
  const note = gainsTax > 0 ? `${money(gainsTax, currency)} is gains tax` : `after ${money(-gainsTax, currency)} of tax saved`;
  return html`<div class="cost">${money(costOf(of), currency)}${Math.abs(gainsTax) >= 0.005 && html`<small>${note}</small>`}</div>`;
}

export function CostFacts({ of, currency }) {
  const parts = { Fees: of.fees, 'Taxes on trades': of.taxes, 'Gains tax': of.gainsTax, 'Total cost': costOf(of) };
  return html`<${Facts} entries=${Object.entries(parts).map(([name, amount]) => amount != null && [name, money(amount, currency)])} />`;
}
