import { html } from '../lib/preact.js';

const HEIGHT = 40;

/** A small line chart of recent values, with its baseline at zero. The line skips missing values. */
export function Sparkline({ values }) {
  const width = Math.max(values.length - 1, 1);
  const top = Math.max(...values.map((value) => value ?? 0)) || 1;
  const points = values.flatMap((value, x) => (value == null ? [] : [[x, HEIGHT - 1 - (value / top) * (HEIGHT - 6)]]));
  const outline = points.length ? [[points[0][0], HEIGHT], ...points, [points.at(-1)[0], HEIGHT]] : [];
  return html`<svg class="sparkline" viewBox=${`0 0 ${width} ${HEIGHT}`} preserveAspectRatio="none" aria-hidden="true">
    <polygon class="area" points=${outline.join(' ')} />
    <polyline class="line" points=${points.join(' ')} />
  </svg>`;
}
