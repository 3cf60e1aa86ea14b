import { weightsChart } from '../charts/weights.js';
import { download, optional, path } from '../lib/api.js';
import { h, patch } from '../lib/dom.js';
import { poll, watch } from '../lib/live.js';
import { failure, loading } from '../lib/parts.js';
import { whatIfLink } from '../lib/routes.js';
import { heldWeights, loadInvestor, targetWeights } from './account.js';
import { budgets } from './budgets.js';
import { binding, figures, details, localPrices, recent, soldLots, trades } from './cards.js';
import { diagnosis } from './diagnosis.js';
import { explanation, tolerated } from './explanation.js';
import { heading, unknownInvestor } from './heading.js';
import { ordersCard } from './orders.js';

export function investorPage({ id, signal }) {
  const content = h('div.stack', heading(id, 'Allocation'), loading());
  const errorBox = h('div');
  let loaded = false;
  let draw = () => {};
  const orders = ordersCard(id, signal, () => draw());

  const saveCsv = () => download(path`allocations/${id}/trades.csv`, `trades-${id}.csv`)
    .then(() => patch(errorBox), (error) => patch(errorBox, failure('The trades could not be downloaded', error)));

  async function load(signal) {
    const [investor, history] = await Promise.all([loadInvestor(id, signal), optional(path`allocations/${id}/history`, { signal })]);
    loaded = true;
    const held = investor && (await heldWeights(investor, signal));
    draw = () => show(investor, held, history);
    draw();
  }

  function show(investor, held, history) {
    if (!investor) return patch(content, heading(id, 'Allocation'), unknownInvestor());
    const { allocation } = investor;
    patch(content,
      heading(id, 'Allocation', allocation),
      h('div.stack', diagnosis(allocation, (remedy) => (location.hash = whatIfLink(id, remedy)))),
      figures(investor),
      h('div.columns',
        h('div.stack',
          explanation(allocation),
          weightsChart('Held and target weights', ['Held', held], ['Target', targetWeights(allocation)]),
          trades(allocation.trades, h('button', { onclick: saveCsv }, 'Download CSV')),
          soldLots(allocation),
          orders(investor),
          recent(history?.items ?? [], investor)),
        h('div.stack', budgets(investor), binding(investor), tolerated(allocation), localPrices(allocation), details(allocation))));
  }

  const fail = (error) => loaded || patch(content, heading(id, 'Allocation'), failure('The investor could not be loaded', error));
  watch(path`events?investorId=${id}`, poll({ load, fail, every: 3000, signal }), signal);
  return h('div.stack', errorBox, content);
}
