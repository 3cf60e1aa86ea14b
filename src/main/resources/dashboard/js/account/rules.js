import { counted, duration, gap, money, percent, time, whole } from '../lib/format.js';
import { html } from '../lib/preact.js';
import { accountLink, modelLink } from '../lib/router.js';
import { bandOf, choiceName, isDefault, ruleName, ruleValue, valueAt } from '../terms/fields.js';
import { fieldValues, statedTerms, termOf } from '../terms/inheritance.js';
import { Badge, Card, Facts, Notice, statusName } from '../ui/index.js';
import { LocalTable } from './tables.js';

export function RulesTab({ account }) {
  return html`<div class="columns">
    <${Terms} account=${account} />
    <div class="stack">
      <${BindingRules} account=${account} />
      <${Tolerated} allocation=${account.allocation} />
      <${Details} account=${account} />
    </div>
  </div>`;
}

function Terms({ account: { id, valuation } }) {
  const { ownTerms, modelFault, terms = ownTerms } = valuation;
  const [shown, own] = [statedTerms(terms), statedTerms(ownTerms ?? terms)];
  const rows = [...fieldValues(terms)].filter(
    ([parameter, value]) =>
      shown.includes(termOf(parameter)) && (!isDefault(parameter, value) || (ownTerms && valueAt(ownTerms, parameter) != null)),
  );
  const source = ([parameter]) =>
    own.includes(termOf(parameter)) ? html`<${Badge} tone="info">Own<//>` : html`<${Badge} tone="HOLD">Model<//>`;
  const columns = [
    { title: 'Term', cell: ([parameter]) => ruleName(parameter) },
    { title: 'Value', wrap: true, cell: ([parameter, value]) => ruleValue(parameter, value) },
    ownTerms && { title: 'From', cell: source },
  ];
  const note = ownTerms
    ? html`It follows <a href=${modelLink(ownTerms.modelId)}>${ownTerms.modelId}</a>. Its own terms win over the model’s.`
    : 'It follows no model. Terms at their defaults are left out.';
  return html`<${Card} title="Terms in force" note=${note} actions=${html`<a class="button" href=${accountLink(id, 'what-if')}>Try other terms</a>`}>
    ${modelFault && html`<${Notice} tone="warning" title="The model gives no terms"><p>${modelFault}</p><//>`}
    <${LocalTable} columns=${columns} rows=${rows} empty="The account has no terms of its own." />
  <//>`;
}

function BindingRules({ account: { allocation, terms } }) {
  const limit = (rule) => (rule === 'budget' ? 'fully invested' : ruleValue(rule, valueAt(terms, rule)));
  const rules = (allocation.binding ?? []).map((rule) => [ruleName(rule), limit(rule)]);
  const solved = ['OPTIMAL', 'FEASIBLE'].includes(allocation.status);
  return html`<${Card} title="Rules that bind" note="They leave no room for one more lot">
    ${rules.length > 0 ? html`<${Facts} entries=${rules} />` : html`<p class="nothing">${solved ? 'No rule binds.' : 'Shown once the account is optimised.'}</p>`}
  <//>`;
}

export function Tolerated({ allocation: { tolerated = [] } }) {
  const entry = ({ rule, symbol, limit, movedTo }) => [
    symbol == null || bandOf(rule) ? ruleName(rule) : `${ruleName(rule)}, ${symbol}`,
    `${percent(movedTo)} for ${percent(limit)}`,
  ];
  return (
    tolerated.length > 0 &&
    html`<${Card} title="Tolerated" note="Missed, but within the tolerance"><${Facts} entries=${tolerated.map(entry)} /><//>`
  );
}

function Details({ account: { allocation, valuation } }) {
  const { solver, sequence, asOf, loss } = allocation;
  const search = solver && [
    ['Method', choiceName(solver.method)],
    ['Search', `${counted(solver.nodes, 'node')} in ${duration(solver.millis)}, ${solver.warmStarted ? 'warm' : 'cold'}`],
    ['Optimality gap', gap(solver.gap)],
  ];
  const entries = [
    ['Allocation', `${whole(sequence)}, at ${time(asOf)}`],
    ['Solver’s status', statusName(allocation.status)],
    loss != null && ['Objective, the lower the better', money(loss, valuation.currency)],
    ...(search ?? []),
    ['Account version', whole(valuation.accountVersion)],
    ['Last activity', valuation.lastActivityId ?? 'none'],
  ];
  return html`<${Card} title="Details"><${Facts} entries=${entries} /><//>`;
}
