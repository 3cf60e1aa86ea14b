import { s } from '../lib/dom.js';
import { percent } from '../lib/format.js';

const HEIGHT = 300;
const MARGIN = { left: 52, right: 20, top: 26, bottom: 40 };

/** Plots return against volatility. Curves are [tone, points]; marks are [tone, name, point]. */
export function frontierChart(curves, marks, width) {
  const all = [...curves.flatMap(([, points]) => points), ...marks.map(([, , point]) => point)];
  const x = axis(all.map((point) => point.volatility), MARGIN.left, width - MARGIN.right, width / 110);
  const y = axis(all.map((point) => point.netReturn), HEIGHT - MARGIN.bottom, MARGIN.top, 5);
  const place = (point) => [x.at(point.volatility), y.at(point.netReturn)];
  const dot = (tone, r, name, point) => {
    const [cx, cy] = place(point);
    return s('circle', { tone, r, cx, cy }, s('title', `${name}: return ${percent(point.netReturn)}, volatility ${percent(point.volatility)}`));
  };
  return s('svg.frontier', { viewBox: `0 0 ${width} ${HEIGHT}`, role: 'img', 'aria-label': 'Return after charges against volatility' },
    y.ticks.map((tick) => [
      s('line.grid', { x1: MARGIN.left, x2: width - MARGIN.right, y1: y.at(tick), y2: y.at(tick) }),
      s('text', { x: MARGIN.left - 8, y: y.at(tick) + 4, 'text-anchor': 'end' }, y.label(tick))]),
    x.ticks.map((tick) => s('text', { x: x.at(tick), y: HEIGHT - MARGIN.bottom + 17, 'text-anchor': 'middle' }, x.label(tick))),
    s('text', { x: width - MARGIN.right, y: HEIGHT - 4, 'text-anchor': 'end' }, 'Volatility'),
    s('text', { x: 12, y: 11 }, 'Return after charges'),
    curves.map(([tone, points]) => s('polyline.curve', { tone, points: points.map(place).join(' ') })),
    curves.at(-1)[1].map((point) => dot(curves.at(-1)[0], 3.5, 'Reachable', point)),
    // Each mark is smaller than the one before, so that both are visible if they overlap.
    marks.map(([tone, name, point], index) => dot(tone, 9 - 3 * index, name, point)));
}

/** A linear axis that spans the values, with about `wanted` ticks at round numbers. */
function axis(values, from, to, wanted) {
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const rough = Math.max(most - least, 1e-3) / wanted;
  const decade = 10 ** Math.floor(Math.log10(rough));
  const step = decade * [1, 2, 5, 10].find((multiple) => multiple * decade >= rough);
  const first = Math.floor(least / step);
  const steps = Math.max(Math.ceil(most / step) - first, 1);
  return {
    ticks: Array.from({ length: steps + 1 }, (_, index) => (first + index) * step),
    at: (value) => from + ((value / step - first) / steps) * (to - from),
    label: (tick) => percent(tick, Math.max(0, Math.ceil(-Math.log10(100 * step) - 1e-9))),
  };
}
