import { weightsChart } from '../charts/weights.js';
import { loadInvestor, targetWeights } from '../investor/account.js';
import { localPrices, soldLots, trades } from '../investor/cards.js';
import { diagnosis } from '../investor/diagnosis.js';
import { explanation, tolerated } from '../investor/explanation.js';
import { json, path } from '../lib/api.js';
import { h, patch } from '../lib/dom.js';
import { card, failure, loading } from '../lib/parts.js';
import { investorLink } from '../lib/routes.js';
import { may } from '../lib/session.js';
import { proposal } from './changes.js';
import { comparison, frontier } from './comparison.js';
import { termsForm } from './form.js';
import { confirmSave } from './save.js';

const CARD_PADDING = 32;

/** The what-if form beside the result of its last solve. Only terms that have been solved can be saved. */
export function workbench({ id, subscription, assets, remedy, signal }) {
  const terms = termsForm(subscription, assets);
  const results = h('div.stack');
  const save = h('button', { type: 'button', disabled: true }, 'Save…');
  const visit = crypto.getRandomValues(new BigUint64Array(1))[0].toString(36);
  let attempt = new AbortController();
  let edits = 0;

  async function run() {
    attempt.abort();
    attempt = new AbortController();
    const running = AbortSignal.any([signal, attempt.signal]);
    const editsAtStart = edits;
    save.disabled = true;
    patch(results, h('div.card', loading('Solving')));
    try {
      const changes = terms.changes();
      const investor = await loadInvestor(id, running);
      if (!investor) throw new Error('This investor is no longer subscribed.');
      const options = { method: 'POST', body: proposal(investor.subscription, changes), signal: running };
      const outcome = await json(path`subscriptions/${id}/what-if`, options);
      save.disabled = !changes.length || edits !== editsAtStart;
      save.onclick = () => confirmSave({ id, visit, subscription: investor.subscription, changes, outcome, parent: element, saved: () => (location.hash = investorLink(id)) });
      const charted = investor.market.hasRiskModel && investor.market.hasExpectedReturns;
      show(investor, outcome, charted && loading('Tracing the frontier'));
      if (!charted) return;
      const chart = await json(path`subscriptions/${id}/frontier`, options).then(
        (curves) => frontier(curves, investor.allocation, outcome, results.querySelector('.halves > *').clientWidth - CARD_PADDING),
        (error) => h('div.padded', failure('The frontier could not be traced', error)));
      if (!running.aborted) show(investor, outcome, chart);
    } catch (error) {
      if (running.aborted) return;
      patch(results, failure('This could not be solved', error));
      terms.markInvalid(error.field?.replace(/^subscription\./, ''));
    }
  }

  function show(investor, proposed, chart) {
    patch(results,
      diagnosis(proposed, tryRemedy),
      h('div.halves', comparison(investor, proposed), chart && card('Frontier', null, chart)),
      explanation(proposed),
      tolerated(proposed),
      weightsChart('Target weights', ['Current', targetWeights(investor.allocation)], ['What if', targetWeights(proposed)]),
      trades(proposed.trades),
      soldLots(proposed),
      localPrices(proposed));
  }

  function tryRemedy(change) {
    terms.set(change);
    run();
  }

  const form = h('form.stack.padded', {
    onsubmit(event) {
      event.preventDefault();
      run();
    },
    oninput() {
      edits++;
      save.disabled = true;
    },
  },
  terms.sections,
  h('div.row.actions', h('button.primary', 'Solve'), may('admin') && save, h('button.quiet', { type: 'button', onclick: () => { terms.reset(); run(); } }, 'Reset')),
  h('small', 'Solving changes nothing. Saving asks first.'));
  const element = h('div.columns.form-first', card('Terms', null, form), results);
  if (remedy) terms.set(remedy);
  run();
  return element;
}
