import { path } from '../lib/api.js';
import { useJson } from '../lib/data.js';
import { age, quantity, whole } from '../lib/format.js';
import { html, useEffect } from '../lib/preact.js';
import { Badge, Card } from '../ui/index.js';
import { LocalTable, symbolColumn } from './tables.js';
import { sideColumn } from './trades.js';

export function OrderTable({ orders }) {
  const columns = [
    sideColumn,
    symbolColumn,
    { title: 'Filled', number: true, cell: (order) => `${quantity(order.filledShares)} of ${quantity(order.shares)}` },
    { title: 'State', cell: (order) => html`<${Badge} tone=${order.state} />` },
    orders.some((order) => order.reason) && { title: 'Reason', wrap: true, cell: (order) => order.reason },
    { title: 'Order', wide: true, cell: (order) => html`<small>${order.orderId}</small>` },
  ];
  return html`<${LocalTable} columns=${columns} rows=${orders} rowKey=${(order) => order.orderId} limit=${10} />`;
}

/** It reads the record by itself, so that the rest of the page works while that is off or down. */
export function OpenOrders({ account: { id, terms, allocation } }) {
  const { data, error, reload } = useJson(path`orders?investorId=${id}&state=OPEN&limit=1000`, { every: 3000 });
  useEffect(reload, [allocation.status]);
  if (error && (terms.policy?.orders ?? 'OFF') !== 'OFF') {
    return html`<${Card} title="Open orders"><p class="nothing">The record cannot be read. ${error.message}</p><//>`;
  }
  if (error || !data?.total) return null;
  const cut = data.total > data.items.length ? ` Only ${whole(data.items.length)} of ${whole(data.total)} are shown.` : '';
  return html`<${Card} title="Open orders" note=${`Sent ${age(data.items[0].timestamp)} ago.${cut}`}><${OrderTable} orders=${data.items} /><//>`;
}
