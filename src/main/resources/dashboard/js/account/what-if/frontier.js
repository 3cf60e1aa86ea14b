import { percent } from '../../lib/format.js';
import { html, useLayoutEffect, useRef, useState } from '../../lib/preact.js';
import { Legend } from '../../ui/index.js';

const HEIGHT = 300;
const MARGIN = { left: 52, right: 20, top: 26, bottom: 40 };

/** Plots return against the risk of the given name. Marks are [tone, name, point]. */
export function FrontierChart({ reachable, classical, marks, risk }) {
  const host = useRef();
  const [width, setWidth] = useState(600);
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([{ contentRect }]) => setWidth(Math.max(contentRect.width, 200)));
    observer.observe(host.current);
    return () => observer.disconnect();
  }, []);

  const all = [...reachable, ...classical, ...marks.map(([, , point]) => point)];
  const x = axis(
    all.map((point) => point.volatility),
    MARGIN.left,
    width - MARGIN.right,
    width / 110,
  );
  const y = axis(
    all.map((point) => point.netReturn),
    HEIGHT - MARGIN.bottom,
    MARGIN.top,
    5,
  );
  const curve = (tone, points) =>
    html`<polyline class="curve" data-tone=${tone} points=${points.map((point) => [x.at(point.volatility), y.at(point.netReturn)]).join(' ')} />`;
  const dot = (
    tone,
    radius,
    name,
    { volatility, netReturn },
  ) => html`<circle data-tone=${tone} r=${radius} cx=${x.at(volatility)} cy=${y.at(netReturn)}>
    <title>${name}: return ${percent(netReturn)}, ${risk.toLowerCase()} ${percent(volatility)}</title>
  </circle>`;
  // Each mark is smaller than the one before, so that both are visible if they overlap.
  const markDots = marks.map(([tone, name, point], index) => dot(tone, 9 - 3 * index, name, point));
  return html`<div class="stack padded" ref=${host}>
    <svg class="frontier" height=${HEIGHT} viewBox=${`0 0 ${width} ${HEIGHT}`} role="img" aria-label=${`Return after charges against ${risk.toLowerCase()}`}>
      ${y.ticks.map(
        (tick) => html`
        <line class="grid" x1=${MARGIN.left} x2=${width - MARGIN.right} y1=${y.at(tick)} y2=${y.at(tick)} />
        <text x=${MARGIN.left - 8} y=${y.at(tick) + 4} text-anchor="end">${y.label(tick)}</text>`,
      )}
      ${x.ticks.map((tick) => html`<text x=${x.at(tick)} y=${HEIGHT - MARGIN.bottom + 17} text-anchor="middle">${x.label(tick)}</text>`)}
      <text x=${width - MARGIN.right} y=${HEIGHT - 4} text-anchor="end">${risk}</text>
      <text x="12" y="11">Return after charges</text>
      ${curve('before', classical)}
      ${curve('info', reachable)}
      ${reachable.map((point) => dot('info', 3.5, 'Reachable', point))}
      ${markDots}
    </svg>
    <${Legend} entries=${[['info', 'In whole lots'], ['before', 'Classical'], ...marks]} />
  </div>`;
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
