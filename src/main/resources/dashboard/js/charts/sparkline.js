import { s } from '../lib/dom.js';

const HEIGHT = 40;

/** A small line chart of recent values, with its baseline at zero. The line skips missing values. */
export function sparkline(values) {
  const width = Math.max(values.length - 1, 1);
  const top = Math.max(...values.map((value) => value ?? 0)) || 1;
  const points = values.flatMap((value, x) => (value == null ? [] : [[x, HEIGHT - 1 - (value / top) * (HEIGHT - 6)]]));
  const outline = points.length ? [[points[0][0], HEIGHT], ...points, [points.at(-1)[0], HEIGHT]] : [];
  return s('svg.sparkline', { viewBox: `0 0 ${width} ${HEIGHT}`, preserveAspectRatio: 'none', 'aria-hidden': 'true' },
    s('polygon.area', { points: outline.join(' ') }),
    s('polyline.line', { points: points.join(' ') }));
}
