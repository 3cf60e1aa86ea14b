import { html, useId, useLayoutEffect, useRef, useState } from '../lib/preact.js';
import { Button, Checkbox, Field } from '../ui/index.js';
import { hasObjective, withoutEmptied, withText } from './draft.js';
import { TermField } from './field.js';
import { bandOf, fieldsOf, valueAt } from './fields.js';
import { inForce } from './inheritance.js';

/**
 * The fields of a model's or an account's terms, for use inside a <form>. Await loadFields() first.
 *
 * `own` is the saved document, and `inherited` what its model gives. `draft` starts as an empty Map, `onDraft` gets the next one, and
 * edited(own, draft, inherited) is the result. `error` is the last one of that or of the API, whose field gets the focus.
 * `assets`, each {symbol, group}, are offered for limits. `account` adds the deposit, the reserve and the year's totals.
 */
export function TermsForm({ own, inherited = {}, draft, onDraft, error, assets = [], account }) {
  const host = useRef();
  const invalid = error?.field?.replace(/^(subscription|model\.terms)\./, '');
  useLayoutEffect(() => {
    const input = host.current.querySelector('[aria-invalid]');
    input?.closest('details')?.setAttribute('open', '');
    input?.focus();
  }, [error]);

  const form = { own, remaining: withoutEmptied(own, draft), inherited, draft, onDraft, invalid };
  const terms = inForce(own, inherited);
  const objective = hasObjective(own, inherited, draft);
  // Without an objective, charges need caps, and the search a target.
  const required = (needed) => (needed && !objective ? 'required' : undefined);
  const whenEmpty = {
    'objective.riskAversion': 'required',
    'objective.returnWeight': 'automatic',
    targetReturn: required(account && !terms.benchmark),
    feeCap: required(terms.fees?.length),
    taxCap: required(terms.taxes?.length),
  };
  const fields = (parameters) =>
    parameters.map(
      (parameter) => html`<${TermField} key=${parameter} parameter=${parameter} form=${form} whenEmpty=${whenEmpty[parameter]} />`,
    );
  const edits = (parameters) => parameters.some((parameter) => draft.has(parameter));
  const folded = (title, parameters, open) => html`<${Folded} title=${title} open=${open || edits(parameters)}>${fields(parameters)}<//>`;
  const budgets = fieldsOf('limits.perYear').flatMap((budget) =>
    account ? [budget, budget.replace('limits.perYear', 'yearToDate')] : budget,
  );
  const switchObjective = (on) => onDraft(withText(draft, 'objective', on ? 'on' : 'off', own.objective ? 'on' : 'off'));

  return html`<div class="stack terms" ref=${host}>
    ${account && html`<fieldset><legend>Cash</legend>${fields(['deposit', 'reserve'])}</fieldset>`}
    <fieldset>
      <legend>Objective</legend>
      <div class="row whole-row">
        <${Checkbox} name="objective" label="Trade only when it pays" checked=${objective} disabled=${inherited.objective != null} onValue=${switchObjective} />
        ${inherited.objective != null && html`<i class="inherited">model</i>`}
      </div>
      ${objective && fields(fieldsOf('objective'))}
      ${fields(['targetReturn', 'feeCap', 'taxCap'])}
      ${objective && html`<small class="whole-row">Risk aversion is about 1 to 5 for a whole portfolio, and 25 to 100 for tracking a benchmark.</small>`}
    </fieldset>
    <fieldset><legend>Limits</legend>${fields(fieldsOf('limits'))}</fieldset>
    <div>
      <${Bands} kind="groups" title="Group limits" noun="Group" terms=${terms} draft=${draft} fields=${fields} offered=${assets.map((asset) => asset.group)} />
      <${Bands} kind="assets" title="Limits on single assets" noun="Asset" terms=${terms} draft=${draft} fields=${fields} offered=${assets.map((asset) => asset.symbol)} />
      ${folded('Yearly budgets', [...budgets, 'yearStart'], terms.limits.perYear != null)}
      ${folded('Tolerance', fieldsOf('tolerance'))}
      ${folded('Orders and drift band', [...fieldsOf('policy'), 'unlisted'])}
      ${folded('Fees and taxes', ['fees', 'taxes', ...fieldsOf('gainsTax')])}
      ${folded('Precision', [objective ? 'solver.absoluteGap' : 'solver.relativeGap'])}
    </div>
  </div>`;
}

/** It opens when `open` turns true, and only the user closes it. */
function Folded({ title, open, children }) {
  const details = useRef();
  useLayoutEffect(() => {
    if (open) details.current.open = true;
  }, [open]);
  return html`<details ref=${details}><summary>${title}</summary><fieldset aria-label=${title}>${children}</fieldset></details>`;
}

/** A market may have thousands of assets, so only those that have a limit or that the user picks get fields. Groups work alike. */
function Bands({ kind, title, noun, terms, draft, fields, offered }) {
  const [added, setAdded] = useState([]);
  const [name, setName] = useState('');
  const list = useId();
  const drafted = [...draft.keys()].map(bandOf).filter((band) => band?.kind === kind);
  const names = [...new Set([...Object.keys(valueAt(terms, `limits.${kind}`) ?? {}), ...added, ...drafted.map((band) => band.name)])];
  function add(event) {
    event.preventDefault();
    if (name.trim()) setAdded([...added, name.trim()]);
    setName('');
  }
  return html`<${Folded} title=${title} open=${names.length > 0}>
    ${fields(names.flatMap((each) => [`limits.${kind}.${each}.min`, `limits.${kind}.${each}.max`]))}
    <div class="picker whole-row">
      <${Field} label=${noun} name=${kind} list=${list} autocomplete="off" value=${name} onValue=${setName} onKeyDown=${(event) => event.key === 'Enter' && add(event)} />
      <${Button} disabled=${!name.trim()} onClick=${add}>Add limits<//>
    </div>
    <datalist id=${list}>${[...new Set(offered)].filter(Boolean).map((option) => html`<option value=${option} />`)}</datalist>
  <//>`;
}
