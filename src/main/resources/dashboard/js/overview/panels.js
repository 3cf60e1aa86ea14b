import { h } from '../lib/dom.js';
import { counted, price, time, whole } from '../lib/format.js';
import { badge, card, list } from '../lib/parts.js';

export function guardedPrices({ total, items }, markets) {
  const item = (quote) => [
    h('div.row.spread', h('span', h('b', quote.symbol), ' ', h('small', quote.marketId)), badge(quote.state)),
    h('small', quote.refusedPrice != null && `Quoted at ${price(quote.refusedPrice)}. `, `Held at ${price(quote.price)} from ${time(quote.timestamp)}.`),
  ];
  const byClock = markets.filter((market) => market.warning).map((market) => [h('b', market.marketId), h('small', market.warning)]);
  return card('Stale or suspect prices', h('small', whole(total + byClock.length)), list([...byClock, ...items.map(item)], 'No price is stale or suspect.'));
}

export function rejections(records) {
  const item = (record) => [
    h('p', record.error),
    h('small', [time(record.time), record.topic, record.key].filter(Boolean).join(' · ')),
  ];
  return card('Recent rejections', null, list(records.map(item), 'No record has been rejected.'));
}

export function markets(summaries) {
  const item = (market) => [
    h('div.row.spread', h('b', market.marketId), h('small', market.currency)),
    h('small', `${whole(market.priced)} of ${counted(market.assets, 'asset')} priced`, market.asOf && ` · newest ${time(market.asOf)}`),
  ];
  return card('Markets', null, list(summaries.map(item), 'No market yet.'));
}
