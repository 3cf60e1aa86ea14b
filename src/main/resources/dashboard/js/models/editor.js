import { withQuery } from '../lib/api.js';
import { useData } from '../lib/data.js';
import { useLeaveWarning } from '../lib/leave.js';
import { useOverview } from '../lib/overview.js';
import { html, useLayoutEffect, useState } from '../lib/preact.js';
import { modelLink, navigate } from '../lib/router.js';
import { may } from '../lib/session.js';
import { useSymbols } from '../lib/symbols.js';
import { loadFields } from '../terms/index.js';
import { Badge, Button, Card, EmptyState, Failure, Field, Loaded, Notice, PageHeading } from '../ui/index.js';
import { fetchModel, isSameModel, useModels } from './catalog.js';
import { DeleteDialog } from './delete.js';
import { draftOf, modelOf, startingTerms } from './draft.js';
import { FollowersCard } from './followers.js';
import { ReviewDialog } from './review.js';
import { TermsCard } from './terms.js';
import { BlendCard, ResultCard, WeightsCard } from './weights.js';

const BACK = ['#/models', 'Models'];

/** Without an id it is a new model, for which the address may give a `name`. */
export function ModelPage({ id, query }) {
  const overview = useOverview();
  const models = useModels();
  const opened = useData(async (signal) => (await Promise.all([id ? fetchModel(id, signal) : null, loadFields(signal)]))[0], [id]);
  const unknown = html`
    <${PageHeading} title=${id} back=${BACK} />
    <section class="card"><${EmptyState} icon="models" title="There is no such model" text="An account that names it waits until there is.">
      ${may('admin') && html`<a class="button primary" href=${withQuery('#/models', { new: 1, name: id })}>Create it</a>`}
    <//></section>`;
  return html`<${Loaded} from=${opened} what="The model">${(model) =>
    id && !model
      ? unknown
      : html`
    <${Loaded} from=${overview} what="The markets">${({ markets }) => html`
      <${Loaded} from=${models} what="The models">${(list) => html`<${Editor} key="editor" opened=${model} name=${query.name} markets=${markets} models=${list} />`}<//>`}
    <//>`}
  <//>`;
}

function isEdited(draft, base) {
  try {
    return !isSameModel(modelOf(draft), base);
  } catch {
    return true;
  }
}

function Editor({ opened, name, markets, models }) {
  const [base, setBase] = useState(opened);
  const [draft, setDraft] = useState(() => draftOf(opened ?? { modelId: name, terms: startingTerms(markets) }));
  const [blank] = useState(draft);
  const [error, setError] = useState();
  const [reviewed, setReviewed] = useState();
  const [deleting, setDeleting] = useState(false);
  const [justSaved, setJustSaved] = useState(false);
  const symbols = useSymbols(markets);
  const latest = useData(async (signal) => base && fetchModel(base.modelId, signal), [base], { every: 3000 }).data;
  const edited = isEdited(draft, base);
  const overtaken = latest !== undefined && !isSameModel(latest, base) && !reviewed && !deleting;
  const problem = models.find((model) => model.modelId === base?.modelId)?.problem;
  useLeaveWarning((base ? edited : draft !== blank) && 'Your changes to the model are not saved, and will be lost.');
  useLayoutEffect(() => {
    if (overtaken && latest && !edited) open(latest);
  }, [latest]);

  function change(changes) {
    setDraft((last) => ({ ...last, ...changes }));
    setError(undefined);
  }
  function open(model) {
    setBase(model);
    setDraft(draftOf(model));
    setError(undefined);
    setJustSaved(false);
  }
  function review() {
    try {
      setReviewed(modelOf(draft));
      setError(undefined);
    } catch (unreadable) {
      setError(unreadable);
    }
  }
  function refuse(refusal) {
    setReviewed(undefined);
    setError(refusal);
  }
  function saved(model) {
    if (!base) navigate(modelLink(model.modelId));
    open(model);
    setJustSaved(true);
  }
  const badge = base && (edited ? html`<${Badge} tone="info">Unsaved changes<//>` : justSaved && html`<${Badge} tone="good">Saved<//>`);
  const note = may('admin')
    ? 'You see what a change would trade before it is saved.'
    : 'You may try a change, but only an admin can save it.';
  return html`
    <${PageHeading} title=${base?.modelId ?? 'New model'} back=${BACK} badge=${badge} note=${note}>
      ${base && may('admin') && html`<${Button} onClick=${() => setDeleting(true)}>Delete…<//>`}
      ${base && html`<${Button} disabled=${!edited} onClick=${() => open(latest ?? base)}>Discard changes<//>`}
      <${Button} kind="primary" disabled=${base && !edited && !overtaken} onClick=${review}>${may('admin') ? 'Review and save…' : 'Try the change…'}<//>
    <//>
    ${error && html`<${Failure} title="The model is not valid" error=${error} />`}
    ${
      overtaken &&
      html`<${Notice} tone="warning" title=${`Someone else has ${latest ? 'saved' : 'deleted'} this model since you opened it`}
      actions=${latest && html`<${Button} onClick=${() => open(latest)}>Load their version<//>`}><p>Saving yours would undo their change.</p><//>`
    }
    ${problem && html`<${Notice} tone="warning" title="Its accounts wait"><p>The saved model gives no weights: ${problem}.</p><//>`}
    <div class="columns model">
      <div class="stack">
        ${!base && html`<${Card} title="Name" padded><${Field} label="Accounts and blends refer to the model by it" name="modelId" autocomplete="off" defaultValue=${name} onValue=${(id) => change({ id: id.trim() })} /><//>`}
        <${WeightsCard} draft=${draft} onChange=${change} symbols=${symbols} />
        <${BlendCard} draft=${draft} onChange=${change} models=${models} />
        <${ResultCard} draft=${draft} models=${models} />
        ${base && html`<${FollowersCard} modelId=${base.modelId} />`}
      </div>
      <${TermsCard} draft=${draft} onChange=${change} symbols=${symbols} error=${error} />
    </div>
    ${reviewed && html`<${ReviewDialog} model=${reviewed} base=${base} onRefused=${refuse} onSaved=${saved} onClose=${() => setReviewed(undefined)} />`}
    ${deleting && html`<${DeleteDialog} modelId=${base.modelId} models=${models} onClose=${() => setDeleting(false)} />`}`;
}
