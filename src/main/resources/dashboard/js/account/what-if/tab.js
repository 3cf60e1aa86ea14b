import { json, newId, path, withQuery } from '../../lib/api.js';
import { useData, useJson } from '../../lib/data.js';
import { html, useEffect, useMemo, useRef, useState } from '../../lib/preact.js';
import { may } from '../../lib/session.js';
import { withRemedy } from '../../terms/draft.js';
import { TermsForm } from '../../terms/form.js';
import { Button, Card, Failure, Loaded, Loading } from '../../ui/index.js';
import { hasFigures } from '../measures.js';
import { ModelChoice } from './model.js';
import { baseOf, NO_CHANGE, planOf, savedTerms, toMoney } from './plan.js';
import { Results } from './results.js';
import { SaveDialog } from './save.js';

export function WhatIfTab({ account, query }) {
  const models = useJson('models', { every: 30000 });
  // The list needs every book, and an account without a model can do without it.
  const known = models.error && !models.data && !account.valuation.ownTerms ? { data: { items: [] } } : models;
  const remedy = query.parameter && { parameter: query.parameter, value: query.value ? Number(query.value) : null };
  return html`<${Loaded} from=${known} what="The models">${({ items }) => html`<${Workbench} key=${JSON.stringify(remedy)} account=${account} models=${items} remedy=${remedy} />`}<//>`;
}

/** The form beside the result of its last solve. Only terms that have been solved can be saved. */
function Workbench({ account, models, remedy }) {
  const { id, valuation, market } = account;
  const saved = savedTerms(valuation);

  function withRemedyTried(before, { parameter, value }) {
    const change = parameter === 'cash' ? { parameter: 'deposit', value: toMoney(value - valuation.cash) } : { parameter, value };
    return { ...before, draft: withRemedy(before.draft, change, account.terms) };
  }

  const [choice, setChoice] = useState(() => (remedy ? withRemedyTried(NO_CHANGE, remedy) : NO_CHANGE));
  const [asked, setAsked] = useState({ choice });
  const [saving, setSaving] = useState(false);
  const visit = useMemo(newId, []);
  const quotes = useJson(path`markets/${valuation.marketId}/prices`);
  // The exchange rates follow the assets.
  const assets = useMemo(() => quotes.data?.items.slice(0, market.assets) ?? [], [quotes.data, market.assets]);

  const { plan, fault } = useMemo(() => {
    try {
      return { plan: planOf(saved, asked.choice, models) };
    } catch (fault) {
      return { fault };
    }
  }, [asked]);
  const ask = (route, signal) =>
    json(withQuery(path`subscriptions/${id}/${route}`, { deposit: plan.deposit.toFixed(8) }), { method: 'POST', body: plan.body, signal });
  const comparison = useData(async (signal) => plan && ask('comparison', signal), [asked], { timeout: 60000 });
  const error = fault ?? comparison.error;

  // On a narrow screen the result is below the long form.
  const result = useRef();
  useEffect(() => {
    const { current } = result;
    if (asked.byUser && comparison.data && current.offsetLeft === current.previousElementSibling.offsetLeft) current.scrollIntoView();
  }, [comparison.data]);

  function solve(next) {
    setChoice(next);
    setAsked({ choice: next, byUser: true });
  }

  function submit(event) {
    event.preventDefault();
    solve(choice);
  }

  // A 409 means that the market or a price has not come, which should not keep an account from getting its terms.
  const checked = comparison.data != null || error?.status === 409;
  const savable = checked && asked.choice === choice && (plan.changesTerms || plan.deposit !== 0);
  const { own, inherited } = baseOf(saved, choice, models);
  const outcome = error
    ? html`<${Failure} title="This could not be solved" error=${error} />`
    : comparison.data
      ? html`<${Results} account=${account} plan=${plan} comparison=${comparison.data} ask=${ask} onRemedy=${(next) => solve(withRemedyTried(choice, next))} />`
      : html`<div class="card"><${Loading} text="Solving" /></div>`;
  return html`<div class="columns form-first">
    <${Card} title="Terms" note="Solving changes nothing. Saving asks first.">
      <form class="stack padded" onSubmit=${submit}>
        <${ModelChoice} saved=${saved} models=${models} choice=${choice} onChoice=${setChoice} />
        <${TermsForm} account own=${own} inherited=${inherited} assets=${assets} error=${error} draft=${choice.draft} onDraft=${(draft) => setChoice({ ...choice, draft })} />
        <div class="row actions">
          <${Button} type="submit" kind="primary">Solve<//>
          ${may('admin') && html`<${Button} disabled=${!savable} onClick=${() => setSaving(true)}>Save…<//>`}
          <${Button} kind="quiet" onClick=${() => solve(NO_CHANGE)}>Reset<//>
        </div>
      </form>
    <//>
    <div class="stack what-if-result" ref=${result}>${outcome}</div>
    ${
      saving &&
      html`<${SaveDialog} account=${account} visit=${visit} plan=${plan} replan=${(fresh) => planOf(fresh, choice, models)}
      solved=${comparison.data != null && hasFigures(comparison.data.proposed)} onClose=${() => setSaving(false)} />`
    }
  </div>`;
}
