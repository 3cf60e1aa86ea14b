import { hasTarget } from '../investor/account.js';
import { ruleName, ruleValue } from '../investor/rules.js';
import { json, path, request } from '../lib/api.js';
import { h, patch } from '../lib/dom.js';
import { money } from '../lib/format.js';
import { failure, notice, table } from '../lib/parts.js';
import { deposit, reserveAfter, updates } from './changes.js';

/** Opens a dialog that lists the changes, and saves them if the user confirms. */
export function confirmSave({ id, visit, subscription, changes, outcome, parent, saved }) {
  const amount = deposit(changes);
  // An idempotency key: a retry during the same page visit reuses it, so the cash is booked once.
  const activityId = `dashboard-${visit}-${amount}`;
  const errorBox = h('div');
  const confirm = h('button.primary', { onclick: save }, 'Save and rebalance');
  const dialog = h('dialog.card', { 'aria-labelledby': 'save-title' }, h('div.stack',
    h('h2', { id: 'save-title' }, 'Save to the live subscription?'),
    h('p.muted', 'The service will solve again for ', h('b', id), ', and your systems may trade on what it publishes.'),
    table([
      { title: 'Term', cell: (change) => ruleName(change.parameter) },
      { title: 'Now', number: true, cell: (change) => ruleValue(change.parameter, change.from) },
      { title: 'After', number: true, cell: (change) => h('b', ruleValue(change.parameter, change.to)) },
    ], changes),
    amount !== 0 && h('p', `A ${amount > 0 ? 'deposit' : 'withdrawal'} of ${money(Math.abs(amount))} will be booked.`),
    amount < 0 && subscription.reserve > 0 && h('p', `The reserve will then be ${money(reserveAfter(subscription, changes))}.`),
    !hasTarget(outcome) && notice('warning', 'No allocation was found under these terms'),
    errorBox,
    h('div.row', h('button', { autofocus: true, onclick: () => dialog.close() }, 'Cancel'), confirm)));

  async function save() {
    confirm.disabled = true;
    try {
      const route = path`subscriptions/${id}`;
      const { before, after } = updates(await json(route), changes);
      if (before) await request(route, { method: 'PUT', body: before });
      if (amount !== 0) await request('activity', { method: 'POST', body: { activityId, investorId: id, type: 'CASH', amount } });
      if (after) await request(route, { method: 'PUT', body: after });
      dialog.close();
      saved();
    } catch (error) {
      patch(errorBox, failure('Not everything was saved. It is safe to try again.', error));
      confirm.disabled = false;
    }
  }

  dialog.onclose = () => dialog.remove();
  parent.append(dialog);
  dialog.showModal();
}
