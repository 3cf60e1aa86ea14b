import { h, patch } from '../lib/dom.js';
import { counted } from '../lib/format.js';
import { loading } from '../lib/parts.js';
import { investorsCard } from './investors.js';
import { guardedPrices, markets, rejections } from './panels.js';
import { tiles } from './tiles.js';

export function overviewPage({ signal, onOverview }) {
  const scope = h('small');
  const figures = h('div', h('div.card', loading()));
  const side = h('div.stack');
  const investors = investorsCard(signal);
  onOverview((overview) => {
    patch(scope, [counted(overview.markets.length, 'market'), counted(overview.instances, 'instance')].join(' · '));
    patch(figures, tiles(overview));
    patch(side, guardedPrices(overview.guardedPrices, overview.markets), rejections(overview.rejections), markets(overview.markets));
    investors.showCounts(overview.investors);
  });
  return h('div.stack', h('div.row.spread', h('h1', 'Overview'), scope), figures, h('div.columns', investors.element, side));
}
