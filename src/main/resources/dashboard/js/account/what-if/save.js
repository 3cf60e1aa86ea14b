import { json, path, request } from '../../lib/api.js';
import { money } from '../../lib/format.js';
import { html } from '../../lib/preact.js';
import { accountLink, navigate } from '../../lib/router.js';
import { ruleName, ruleValue } from '../../terms/fields.js';
import { ConfirmDialog, Notice } from '../../ui/index.js';
import { LocalTable } from '../tables.js';
import { savedTerms, updatesOf } from './plan.js';

const COLUMNS = [
  { title: 'Term', cell: (change) => ruleName(change.parameter) },
  { title: 'Now', wrap: true, cell: (change) => ruleValue(change.parameter, change.from) },
  { title: 'After', wrap: true, cell: (change) => html`<b>${ruleValue(change.parameter, change.to)}</b>` },
];

/** Lists the changes, and saves them if the user confirms. `replan` applies them to the terms as they are by then. */
export function SaveDialog({ account: { id, valuation, currency }, visit, plan, replan, solved, onClose }) {
  const { deposit, changes, overridden, released, reserve } = plan;

  async function save() {
    const route = path`subscriptions/${id}`;
    try {
      const { before, after } = updatesOf(replan(savedTerms(await json(`${route}/valuation?lots=false`))));
      // A retry during the same visit has the same id, so the cash is booked once.
      const booking = { activityId: `dashboard-${visit}-${deposit}`, investorId: id, type: 'CASH', amount: deposit };
      if (before) await request(route, { method: 'PUT', body: before });
      if (deposit !== 0) await request('activity', { method: 'POST', body: booking });
      if (after) await request(route, { method: 'PUT', body: after });
    } catch (error) {
      throw new Error(`Not everything was saved, and it is safe to try again. ${error.message}`);
    }
    navigate(accountLink(id));
  }

  const names = (terms) => html`<b>${terms.map(ruleName).join(', ')}</b>`;
  return html`<${ConfirmDialog} wide title="Save to the live account?" confirm="Save and rebalance" onConfirm=${save} onClose=${onClose}>
    <p class="muted">The service will solve again for <b>${id}</b>, and trades may follow.</p>
    ${changes.length > 0 && html`<div class="card"><${LocalTable} columns=${COLUMNS} rows=${changes} limit=${10} /></div>`}
    ${overridden.length > 0 && html`<p>The account’s own from now on, whatever the model says later: ${names(overridden)}.</p>`}
    ${released.length > 0 && html`<p>From the model from now on: ${names(released)}.</p>`}
    ${deposit !== 0 && html`<p>A ${deposit > 0 ? 'deposit' : 'withdrawal'} of ${money(Math.abs(deposit), currency)} will be booked.</p>`}
    ${deposit < 0 && valuation.reserve > 0 && html`<p>The reserve will then be ${money(reserve, currency)}.</p>`}
    ${!solved && html`<${Notice} tone="warning" title="No allocation was found under these terms" />`}
  <//>`;
}
