import { h } from '../lib/dom.js';
import { time } from '../lib/format.js';
import { badge, state } from '../lib/parts.js';
import { investorLink, whatIfLink } from '../lib/routes.js';

export function heading(id, tab, allocation) {
  const link = (name, href) => h('a', { href, 'aria-current': name === tab && 'page' }, name);
  const stamp = allocation && [allocation.marketId, `allocation ${allocation.sequence}`, allocation.asOf && `prices as of ${time(allocation.asOf)}`];
  return h('div.stack',
    h('div.row.spread',
      h('div.row', h('a', { href: '#/' }, 'Investors'), h('span.muted', '/'), h('h1', id), allocation && badge(allocation.status)),
      h('small', stamp?.filter(Boolean).join(' · '))),
    h('nav.tabs', { 'aria-label': 'Investor' }, link('Allocation', investorLink(id)), link('What if', whatIfLink(id))));
}

export const unknownInvestor = () =>
  h('div.card', state('No such investor', 'Nobody of this name is subscribed. This page fills in as soon as someone is.', h('a', { href: '#/' }, 'Back to the overview')));
