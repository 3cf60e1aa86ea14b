import { money, percent, signedMoney, time, unsignedPoints, wholeMoney } from '../lib/format.js';
import { html } from '../lib/preact.js';
import { accountLink, navigate } from '../lib/router.js';
import { Tile } from '../ui/index.js';
import { Budgets } from './budgets.js';
import { Diagnosis } from './diagnosis.js';
import { Explanation } from './explanation.js';
import { digitsFor, gainTone } from './figures.js';
import { Holdings } from './holdings.js';
import { hasFigures, riskName } from './measures.js';
import { OpenOrders } from './orders.js';
import { Proposal } from './proposal.js';
import { useTargets } from './targets.js';

export function OverviewTab({ account }) {
  const { id, allocation, currency } = account;
  const targets = useTargets(account);
  return html`
    <${Diagnosis} allocation=${allocation} onRemedy=${(remedy) => navigate(accountLink(id, 'what-if', remedy))} />
    <${Headlines} account=${account} targets=${targets} />
    <div class="columns account">
      <div class="stack">
        <${Proposal} account=${account} />
        <${OpenOrders} account=${account} />
        <${Holdings} valuation=${account.valuation} targets=${targets} />
      </div>
      <div class="stack">
        <${Explanation} allocation=${allocation} currency=${currency} />
        <${Budgets} account=${account} />
      </div>
    </div>`;
}

/** The first three are at the page's prices. The others are the allocation's, and say so. */
function Headlines({ account: { valuation, allocation, terms, market, currency }, targets }) {
  const { value, cash, reserve, unrealisedGain } = valuation;
  const digits = digitsFor(targets.holdings);
  const solved = hasFigures(allocation);
  const when = `${allocation.trades.length > 0 ? 'after the trades' : 'as held'}, at ${time(allocation.asOf)}`;
  const furthest = targets.holdings.find((holding) => holding.drift != null && Math.abs(holding.drift) >= targets.drift - 1e-12);
  const driftNote =
    furthest && 100 * targets.drift >= 0.5 / 10 ** digits
      ? `${furthest.symbol} is ${furthest.drift > 0 ? 'over' : 'under'} its ${targets.name.toLowerCase()}`
      : 'on target';
  return html`<div class="tiles">
    <${Tile} title="Value" value=${wholeMoney(value, currency)} note=${`cash ${money(cash, currency)}${reserve > 0 ? `, reserve ${money(reserve, currency)}` : ''}`} />
    <${Tile} title="Drift" value=${unsignedPoints(targets.drift, digits)}
      note=${targets.drift != null ? driftNote : targets.name ? 'the weights are not known' : 'no target'} />
    <${Tile} title="Unrealised gain" value=${signedMoney(unrealisedGain, currency)} tone=${gainTone(unrealisedGain)} note="over the holdings’ cost" />
    ${solved && html`<${Tile} title=${riskName(terms, market)} value=${percent(allocation.volatility)} note=${when} />`}
    ${allocation.expectedReturn != null && html`<${Tile} title="Expected return" value=${percent(allocation.expectedReturn)} note=${when} />`}
  </div>`;
}
