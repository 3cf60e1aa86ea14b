import { counted, percent, whole } from '../lib/format.js';
import { html, useState } from '../lib/preact.js';
import { modelLink } from '../lib/router.js';
import { may } from '../lib/session.js';
import { choiceName } from '../terms/fields.js';
import { Card, DataTable, EmptyState, Loaded, PageHeading, SearchField, usePaged } from '../ui/index.js';
import { WeightBar } from './bar.js';
import { useModels } from './catalog.js';
import { ModelPage } from './editor.js';

function name({ modelId, models }) {
  const parts = Object.entries(models).map(([part, weight]) => `${percent(weight, 1)} ${part}`);
  return html`<a href=${modelLink(modelId)}>${modelId}</a>${parts.length > 0 && html`<div><small>Blend of ${parts.join(', ')}</small></div>`}`;
}

function weights({ benchmark = {}, problem }) {
  if (problem) return html`<span class="toned" data-tone="warning">Its accounts wait: ${problem}.</span>`;
  return Object.keys(benchmark).length > 0
    ? html`<${WeightBar} weights=${Object.entries(benchmark)} />`
    : html`<span class="muted">Terms only</span>`;
}

const COLUMNS = [
  { title: 'Model', wrap: true, cell: name },
  { title: 'Weights', wrap: true, cell: weights },
  { title: 'Orders', wide: true, cell: ({ terms }) => choiceName(terms.policy?.orders ?? 'OFF') },
  { title: 'Direct followers', number: true, wide: true, cell: ({ accounts }) => whole(accounts) },
];

export const ModelsPage = ({ query }) => (query.new && may('admin') ? html`<${ModelPage} query=${query} />` : html`<${ModelList} />`);

function ModelList() {
  const models = useModels();
  const [search, setSearch] = useState('');
  const { rows, pager } = usePaged(models.data?.filter(({ modelId }) => modelId.toLowerCase().includes(search.toLowerCase())) ?? [], 25);
  const create = may('admin') && html`<a class="button primary" href="#/models?new=1">New model</a>`;
  const none = html`<section class="card">
    <${EmptyState} icon="models" title="There is no model yet" text="A model states target weights and terms once. A change to it reaches every account that follows it.">${create}<//>
  </section>`;
  const finder = html`<${SearchField} label=${html`<span class="visually-hidden">Search models</span>`} placeholder="Search" value=${search} onValue=${setSearch} />`;
  return html`
    <${PageHeading} title="Models" note="Target weights and terms that accounts share">${models.data?.length > 0 && create}<//>
    <${Loaded} from=${models} what="The models">${(all) =>
      all.length === 0
        ? none
        : html`
      <div class="models"><${Card} title=${counted(all.length, 'model')} actions=${all.length > 10 && finder}>
        <${DataTable} label="Models" columns=${COLUMNS} rows=${rows} rowKey=${(model) => model.modelId} empty="No model matches." />
        ${pager}
      <//></div>`}
    <//>`;
}
