import { useData } from '../../lib/data.js';
import { money, percent, points, signed, signedMoney, time, whole } from '../../lib/format.js';
import { html, useMemo } from '../../lib/preact.js';
import { Card, DataTable, Loaded, StatusBadge } from '../../ui/index.js';
import { Diagnosis } from '../diagnosis.js';
import { Explanation } from '../explanation.js';
import { Divergence, digitsFor, scaleOf } from '../figures.js';
import { hasFigures, riskName } from '../measures.js';
import { Tolerated } from '../rules.js';
import { figureColumn, LocalTable, symbolColumn } from '../tables.js';
import { SoldLots, TradeTable } from '../trades.js';
import { FrontierChart } from './frontier.js';

export function Results({ account: { terms, market, currency }, plan, comparison, ask, onRemedy }) {
  const { current, proposed } = comparison;
  const risks = [riskName(terms, market), riskName(plan.terms, market)];
  const sameBenchmark = !plan.changes.some((change) => change.parameter === 'benchmark');
  return html`
    <${Diagnosis} allocation=${proposed} onRemedy=${onRemedy} />
    <div class="halves">
      <${SideBySide} comparison=${comparison} risks=${risks} currency=${currency} />
      <${Explanation} allocation=${proposed} currency=${currency} />
    </div>
    ${
      market.hasRiskModel &&
      market.hasExpectedReturns &&
      html`<${Frontier} ask=${ask} risk=${risks[1]} current=${sameBenchmark && current} proposed=${proposed} />`
    }
    ${proposed.trades.length > 0 && html`<${Card} title="Trades"><${TradeTable} allocation=${proposed} currency=${currency} /><//>`}
    <${SoldLots} allocation=${proposed} currency=${currency} />
    <${Weights} comparison=${comparison} />
    <${Tolerated} allocation=${proposed} />`;
}

function SideBySide({ comparison: { current, proposed, asOf }, risks, currency }) {
  const both = (figure) => [current, proposed].map((allocation) => (hasFigures(allocation) ? figure(allocation) : null));
  const fractions = [percent, points];
  const amounts = [(amount) => money(amount, currency), (amount) => signedMoney(amount, currency)];
  const counts = [whole, (count) => signed(count, 0)];
  const volatilities = both((allocation) => allocation.volatility);
  const measures = [
    ['Expected return', both((allocation) => allocation.expectedReturn), fractions],
    // A benchmark changes what the risk measures, so the two may have a row each.
    ...[...new Set(risks)].map((name) => [name, volatilities.map((risk, side) => (risks[side] === name ? risk : null)), fractions]),
    ['Capital', [current.capital, proposed.capital], amounts],
    ['Cash left', both((allocation) => allocation.cash), amounts],
    ['Fees and taxes on trades', both((allocation) => allocation.fees + allocation.taxes), amounts],
    ['Realised gain', both((allocation) => allocation.realisedGain), amounts],
    ['Gains tax', both((allocation) => allocation.gainsTax), amounts],
    ['Positions', both((allocation) => allocation.positions.length), counts],
    ['Trades', both((allocation) => allocation.trades.length), counts],
  ];
  const rows = measures
    .filter(([, [before, after]]) => (before ?? after) != null)
    .map(([name, [before, after], [show, showChange]]) => {
      const changed = before != null && after != null && show(before) !== show(after);
      return [name, show(before), html`<b>${show(after)}</b>`, changed && showChange(after - before)];
    });
  const statuses = ['Status', ...[current, proposed].map(({ status }) => html`<${StatusBadge} status=${status} />`)];
  const columns = ['Measure', 'Current terms', 'What if', 'Change'].map((title, index) => ({
    title,
    number: index > 0,
    wide: index === 3,
    cell: (row) => row[index],
  }));
  return html`<${Card} title="Side by side" note=${`Both solved at the prices of ${time(asOf)}`}><${DataTable} columns=${columns} rows=${[statuses, ...rows]} /><//>`;
}

function Weights({ comparison }) {
  const rows = useMemo(() => {
    const [before, after] = [comparison.current, comparison.proposed].map(
      (allocation) => hasFigures(allocation) && new Map(allocation.positions.map((position) => [position.symbol, position])),
    );
    const weightIn = (positions, symbol) => (positions ? (positions.get(symbol)?.weight ?? 0) : null);
    return [...new Map([...(before || []), ...(after || [])]).keys()].map((symbol) => {
      const row = { symbol, before: weightIn(before, symbol), after: weightIn(after, symbol) };
      return { ...row, change: before && after ? row.after - row.before : null };
    });
  }, [comparison]);
  const scale = scaleOf(rows.map((row) => row.change));
  const digits = digitsFor(rows);
  const weight = (fraction) => percent(fraction, digits);
  const cash = (allocation) => weight(hasFigures(allocation) ? allocation.cash / allocation.capital : null);
  const columns = [
    { ...symbolColumn, total: 'Cash' },
    figureColumn('Current terms', 'before', weight, { total: cash(comparison.current) }),
    figureColumn('What if', 'after', weight, { total: cash(comparison.proposed) }),
    figureColumn('Change', 'change', (fraction) => html`<${Divergence} fraction=${fraction} scale=${scale} digits=${digits} />`, {
      by: (row) => Math.abs(row.change),
    }),
  ];
  return (
    rows.length > 0 &&
    html`<${Card} title="Weights after the trades"><${LocalTable} columns=${columns} rows=${rows} sorted=${{ sort: 'after', order: 'descending' }} /><//>`
  );
}

/** `current` is false where its risk is measured against another benchmark, and so has no place on this chart. */
function Frontier({ ask, risk, current, proposed }) {
  const frontier = useData((signal) => ask('frontier', signal), [proposed], { timeout: 60000 });
  const point = ({ expectedReturn, fees, taxes, capital, volatility }) => ({
    netReturn: expectedReturn - (fees + taxes) / capital,
    volatility,
  });
  const marks = [
    ['HOLD', 'Current terms', point(current)],
    ['good', 'What if', point(proposed)],
  ].filter(([, , mark]) => mark.volatility != null);
  const chart = (curves) =>
    curves.reachable.length + curves.classical.length > 0
      ? html`<${FrontierChart} ...${curves} marks=${marks} risk=${risk} />`
      : html`<p class="nothing">No target return can be reached under these terms.</p>`;
  return html`<${Card} title="Frontier" note=${frontier.data && `The curves are at the prices of ${time(frontier.data.asOf)}`}>
    <${Loaded} from=${frontier} what="The frontier">${chart}<//>
  <//>`;
}
