import { percent, whole } from '../lib/format.js';
import { html } from '../lib/preact.js';

/** One for each colour in models.css, apart from that of the rest. */
const NAMED = 5;

export const largestFirst = (weights) => weights.toSorted(([, one], [, other]) => other - one);

/** What the weights, each [symbol, weight], leave for cash. */
export const cashOf = (weights) => Math.max(0, Number((1 - weights.reduce((sum, [, weight]) => sum + weight, 0)).toFixed(9)));

/** The largest weights, the rest and the cash, as one bar with a legend. */
export function WeightBar({ weights }) {
  const sorted = largestFirst(weights);
  const rest = sorted.slice(NAMED);
  const slices = [
    ...sorted.slice(0, NAMED).map(([symbol, weight], index) => [String(index), symbol, weight]),
    ['rest', `${whole(rest.length)} more`, 1 - cashOf(rest)],
    ['cash', 'Cash', cashOf(weights)],
  ].filter(([, , weight]) => weight > 0);
  return html`<div class="weight-bar">
    <div aria-hidden="true">${slices.map(([slice, , weight]) => html`<span data-slice=${slice} style=${{ flexGrow: String(100 * weight) }} />`)}</div>
    <ul>${slices.map(([slice, name, weight]) => html`<li><span class="swatch" data-slice=${slice} /> ${name} <span class="muted">${percent(weight, 1).replace('.0%', '%')}</span></li>`)}</ul>
  </div>`;
}
