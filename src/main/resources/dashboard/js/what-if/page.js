import { loadInvestor } from '../investor/account.js';
import { heading, unknownInvestor } from '../investor/heading.js';
import { optional, path } from '../lib/api.js';
import { h, patch } from '../lib/dom.js';
import { poll } from '../lib/live.js';
import { failure, loading } from '../lib/parts.js';
import { workbench } from './workbench.js';

export function whatIfPage({ id, query, signal }) {
  const top = h('div', heading(id, 'What if'));
  const body = h('div', loading());
  let opened = false;

  async function load(attempt) {
    const investor = await loadInvestor(id, attempt);
    patch(top, heading(id, 'What if', investor?.allocation));
    if (opened) return;
    if (!investor) return patch(body, unknownInvestor());
    const quotes = await optional(path`markets/${investor.subscription.marketId}/prices`, { signal: attempt });
    opened = true;
    // The exchange rates follow the assets.
    const assets = quotes?.items.slice(0, investor.market.assets) ?? [];
    body.replaceChildren(workbench({ id, subscription: investor.subscription, assets, remedy: remedyIn(query), signal }));
  }

  poll({ load, fail: (error) => opened || patch(body, failure('The investor could not be loaded', error)), every: 3000, signal });
  return h('div.stack', top, body);
}

function remedyIn(query) {
  const value = query.get('value');
  return query.has('parameter') && { parameter: query.get('parameter'), value: value ? Number(value) : null };
}
