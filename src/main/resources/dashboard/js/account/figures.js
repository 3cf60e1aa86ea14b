import { percent, points, signedMoney } from '../lib/format.js';
import { html } from '../lib/preact.js';

export const gainTone = (amount) => (amount >= 0.005 ? 'good' : amount <= -0.005 ? 'error' : undefined);

export const gain = (amount, currency) => html`<span class="toned" data-tone=${gainTone(amount)}>${signedMoney(amount, currency)}</span>`;

/** The decimals of weights in percent. Those of many holdings are small. */
export const digitsFor = (holdings) => (holdings.length > 30 ? 2 : 1);

/** A bar whose length is a fraction of its track. */
export const Bar = ({ size, tone }) =>
  html`<div class="meter"><span data-tone=${tone} style=${{ '--size': Math.min(Math.max(size, 0), 1) || 0 }} /></div>`;

/** A difference of weights, with a bar to either side of zero. `scale` is the difference that fills one side. */
export function Divergence({ fraction, scale, digits }) {
  if (fraction == null) return percent(null);
  return html`<span class="divergence">
    <span class="track wide-only"><span data-side=${fraction < 0 ? 'under' : 'over'} style=${{ '--size': Math.min(Math.abs(fraction) / scale, 1) }} /></span>
    <span>${points(fraction, digits)}</span>
  </span>`;
}

/** At least one point, so that a tiny difference is not drawn as a large one. */
export const scaleOf = (fractions) => fractions.reduce((most, fraction) => Math.max(most, Math.abs(fraction ?? 0)), 0.01);
