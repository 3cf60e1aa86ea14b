import { Sparkline } from '../charts/sparkline.js';
import { counted, duration, price, rate, time, whole } from '../lib/format.js';
import { useOverview } from '../lib/overview.js';
import { html } from '../lib/preact.js';
import { marketLink } from '../lib/router.js';
import { Badge, Card, List, Loaded, PageHeading, Tile } from '../ui/index.js';
import { Allocations } from './allocations.js';

export function OperationsPage({ query }) {
  const overview = useOverview();
  const scope = overview.data && `${counted(overview.data.instances, 'instance')} · ${counted(overview.data.markets.length, 'market')}`;
  return html`
    <${PageHeading} title="Operations" note=${scope} />
    <${Loaded} from=${overview} what="The service's figures">${(data) => html`
      <${Load} ...${data} />
      <div class="columns">
        <${Allocations} query=${query} counts=${data.investors} markets=${data.markets} />
        <div class="stack">
          <${GuardedPrices} ...${data} />
          <${Rejections} ...${data} />
          <${Markets} ...${data} />
        </div>
      </div>`}
    <//>`;
}

function Load({ load, history }) {
  const trend = (name) => html`<${Sparkline} values=${history.map((sample) => sample[name])} />`;
  // Latency is measured only on published allocations, and accounts that hold publish none. So use the newest sample that has it.
  const timed = [...history, load].findLast((sample) => sample.tickToAllocationP99Ms != null);
  const spread = timed === load ? `p99 ${duration(load.tickToAllocationP99Ms)}` : `at ${time(timed?.time)}`;
  return html`<div class="tiles">
    <${Tile} title="Price events" value=${rate(load.priceEventsPerSecond)} note="a second">${trend('priceEventsPerSecond')}<//>
    <${Tile} title="Solves" value=${rate(load.solvesPerSecond)} note="a second">${trend('solvesPerSecond')}<//>
    <${Tile} title="Tick to allocation" value=${duration(timed?.tickToAllocationP50Ms)} note=${timed ? `median · ${spread}` : 'nothing published lately'}>
      ${trend('tickToAllocationP50Ms')}
    <//>
    <${Tile} title="Backlog" value=${whole(load.backlog)} note=${`accounts due · lag ${whole(load.consumerLag)}`}>${trend('backlog')}<//>
  </div>`;
}

function GuardedPrices({ guardedPrices: { total, items }, markets }) {
  const late = markets.filter((market) => market.warning).map((market) => html`<b>${market.marketId}</b><small>${market.warning}</small>`);
  const guarded = items.map(
    (quote) => html`
    <div class="row spread"><span><b>${quote.symbol}</b> <small>${quote.marketId}</small></span><${Badge} tone=${quote.state} /></div>
    <small>${quote.refusedPrice != null && `Quoted at ${price(quote.refusedPrice)}. `}Held at ${price(quote.price)} from ${time(quote.timestamp)}.</small>`,
  );
  return html`<${Card} title="Stale or suspect prices" actions=${html`<small>${whole(total + late.length)}</small>`}>
    <${List} items=${[...late, ...guarded]} empty="No price is stale or suspect." />
  <//>`;
}

function Rejections({ rejections }) {
  const item = (record) =>
    html`<p>${record.error}</p><small>${[time(record.time), record.topic, record.key].filter(Boolean).join(' · ')}</small>`;
  return html`<${Card} title="Recent rejections"><${List} items=${rejections.map(item)} empty="No record has been rejected." /><//>`;
}

function Markets({ markets }) {
  const item = (market) => html`
    <div class="row spread"><a href=${marketLink(market.marketId)}><b>${market.marketId}</b></a><small>${market.currency}</small></div>
    <small>${whole(market.priced)} of ${counted(market.assets, 'asset')} priced${market.asOf && ` · newest ${time(market.asOf)}`}</small>`;
  return html`<${Card} title="Markets"><${List} items=${markets.map(item)} empty="No market yet." /><//>`;
}
