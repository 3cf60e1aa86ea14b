import { download, json, path } from '../lib/api.js';
import { h } from '../lib/dom.js';
import { counted, quantity, time, whole, words } from '../lib/format.js';
import { poll } from '../lib/live.js';
import { badge, card, failure, nothing, notice, table } from '../lib/parts.js';
import { may } from '../lib/session.js';

const RECENT = 5;
const MOST_OPEN = 200;

/** The newest batch first, with its sales before its purchases. */
const byBatch = (a, b) => Date.parse(b.timestamp) - Date.parse(a.timestamp) || b.side.localeCompare(a.side) || a.symbol.localeCompare(b.symbol);

/**
 * The card of an investor's orders and decisions. It polls the record by itself, so that the rest of the page does not wait for that,
 * and calls `changed` when it must be drawn again. Returns the function that draws it for an investor.
 */
export function ordersCard(id, signal, changed) {
  let record = { orders: [], decisions: [], note: 'Loading' };
  let approving = false;
  let answer = null;

  async function load(signal) {
    const [open, newest, decisions] = await Promise.all([
      path`orders?investorId=${id}&state=OPEN&limit=${MOST_OPEN}`,
      path`orders?investorId=${id}&order=desc&limit=${RECENT}`,
      path`subscriptions/${id}/decisions?order=desc&limit=${RECENT}`,
    ].map((route) => json(route, { signal })));
    const orders = new Map([...open.items, ...newest.items].map((order) => [order.orderId, order]));
    const note = orders.size === 0 ? 'No order has gone out yet.' : open.total > MOST_OPEN && `Only ${MOST_OPEN} of ${whole(open.total)} open orders are shown.`;
    record = { orders: [...orders.values()].sort(byBatch), decisions: decisions.items, note };
    changed();
  }

  function fail(error) {
    record = { orders: [], decisions: [], note: `The record cannot be read. ${error.message}` };
    changed();
  }

  const reload = poll({ load, fail, every: 3000, signal });

  async function approve(sequence) {
    approving = true;
    answer = null;
    changed();
    try {
      const { orderIds, cutSymbols } = await json(path`allocations/${id}/approve`, { method: 'POST', body: { sequence } });
      const cut = cutSymbols.length > 0 ? ` Cut to fit the cash: ${cutSymbols.join(', ')}.` : '';
      answer = () => notice('info', `Allocation ${sequence} is approved`, h('p', `${counted(orderIds.length, 'order')} went out.${cut}`));
    } catch (error) {
      // Without an answer from the book, the orders may have gone out.
      answer = () => failure(error.status >= 400 && error.status < 500 ? 'The approval was refused' : 'The approval is not confirmed', error);
    }
    approving = false;
    changed();
    reload();
  }

  function saveProblem(sequence) {
    download(path`subscriptions/${id}/decisions/${sequence}/problem`, `problem-${id}-${sequence}.json`).catch((error) => {
      answer = () => failure('The problem could not be downloaded', error);
      changed();
    });
  }

  return ({ allocation, subscription, market }) => {
    const mode = subscription.policy?.orders ?? 'OFF';
    const { orders, decisions, note } = record;
    if (mode === 'OFF' && orders.length === 0) return null;
    const action = mode === 'APPROVE' && allocation.trades.length > 0 && may('trader')
      ? h('button.primary', { disabled: approving, onclick: () => approve(allocation.sequence) }, `Approve allocation ${allocation.sequence}`)
      : h('small', { OFF: 'Off', AUTO: 'Sent automatically', APPROVE: 'Sent when a trader approves' }[mode]);
    return card('Orders', action,
      market.paused && h('div.padded', notice('warning', 'The market is paused', h('p', 'No orders go out until a trader resumes it.'))),
      answer && h('div.padded', answer()),
      orders.length > 0 && orderTable(orders),
      note && nothing(note),
      decisions.length > 0 && decisionTable(decisions, saveProblem));
  };
}

function orderTable(orders) {
  return table([
    { title: 'Order', wide: true, cell: (order) => h('small', order.orderId) },
    { title: 'Side', cell: (order) => badge(order.side) },
    { title: 'Symbol', cell: (order) => h('b', order.symbol) },
    { title: 'Filled', number: true, cell: (order) => `${quantity(order.filledShares)} of ${quantity(order.shares)}` },
    { title: 'State', cell: (order) => badge(order.state) },
    { title: 'Reason', cell: (order) => h('span', { title: order.reason }, order.reason) },
  ], orders, { tall: true });
}

function decisionTable(decisions, saveProblem) {
  return table([
    { title: 'Decision', cell: (decision) => whole(decision.sequence) },
    { title: 'Sent', cell: (decision) => time(decision.timestamp) },
    { title: 'Cause', wide: true, cell: (decision) => words(decision.cause.type) },
    { title: 'Approved by', cell: (decision) => decision.approvedBy },
    { title: 'Problem', cell: (decision) => h('button.quiet', { onclick: () => saveProblem(decision.sequence) }, 'Download') },
  ], decisions);
}
