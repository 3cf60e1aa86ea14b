import { json, newId, path, request } from '../lib/api.js';
import { useData } from '../lib/data.js';
import { exactPercent } from '../lib/format.js';
import { html, useState } from '../lib/preact.js';
import { may } from '../lib/session.js';
import { differences, ruleName, ruleValue } from '../terms/index.js';
import { ConfirmDialog, DataTable, Failure, Loading, Notice, usePaged } from '../ui/index.js';
import { awaitSaved, fetchModel, isSameModel } from './catalog.js';
import { DryRun } from './dry-run.js';

/** Each change as [what, from, to]. */
function changesOf(before, after) {
  function weights(field, prefix) {
    const [from, to] = [before, after].map((model) => new Map(Object.entries(model?.[field] ?? {})));
    return [...new Set([...to.keys(), ...from.keys()])]
      .filter((name) => from.get(name) !== to.get(name))
      .map((name) => [prefix + name, exactPercent(from.get(name)), exactPercent(to.get(name))]);
  }
  const terms = differences(before?.terms ?? {}, after.terms).map(({ parameter, from, to }) => [
    ruleName(parameter),
    ruleValue(parameter, from),
    ruleValue(parameter, to),
  ]);
  return [...terms, ...weights('models', 'Model '), ...weights('weights', '')];
}

function Changes({ before, after }) {
  const { rows, pager } = usePaged(changesOf(before, after), 6);
  const columns = [
    { title: 'Change', cell: ([what]) => what },
    before && { title: 'Saved', number: true, wrap: true, cell: ([, from]) => html`<span class="muted">${from}</span>` },
    { title: 'New', number: true, wrap: true, cell: ([, , to]) => to },
  ];
  return html`<div class="framed"><${DataTable} label="Changes" columns=${columns} rows=${rows} empty="Nothing differs from the saved model." />${pager}</div>`;
}

/** Shows what the model would change and trade, and saves it. `base` is the version that the edit began from, or null. */
export function ReviewDialog({ model, base, onRefused, onSaved, onClose }) {
  const { modelId } = model;
  const [idempotencyKey] = useState(newId);
  const saved = useData((signal) => fetchModel(modelId, signal), []);
  const dryRun = useData(
    (signal) =>
      json(path`models/${modelId}/dry-run`, { method: 'POST', body: model, signal }).catch((error) =>
        error.status === 400 ? onRefused(error) : Promise.reject(error),
      ),
    [JSON.stringify(saved.data === undefined ? base : saved.data)],
    { timeout: 60_000 },
  );
  // Terms that were typed as JSON may have any shape, so they are described only once the service has read them.
  const ready = saved.data !== undefined && !dryRun.loading;
  const overtaken = saved.data !== undefined && !isSameModel(saved.data, base);
  async function save() {
    const latest = await fetchModel(modelId);
    if (!isSameModel(latest, saved.data) && !isSameModel(latest, model)) {
      saved.reload();
      throw new Error('Someone else has just changed this model, so nothing was saved. Look at the changes again.');
    }
    await request(path`models/${modelId}`, { method: 'PUT', body: model, idempotencyKey });
    onSaved(await awaitSaved(modelId, model));
  }
  const overtaking = base
    ? `Someone else has ${saved.data ? 'saved' : 'deleted'} this model since you opened it`
    : `A model named ${modelId} already exists`;
  return html`<${ConfirmDialog} wide title=${may('admin') ? `Save ${modelId}?` : `What this change to ${modelId} would trade`} onClose=${onClose}
    confirm=${overtaken && saved.data ? 'Replace their version' : dryRun.error ? 'Save without a dry run' : 'Save'} kind=${overtaken ? 'danger' : 'primary'}
    disabled=${!ready} onConfirm=${may('admin') ? save : undefined}>
    ${overtaken && html`<${Notice} tone="warning" title=${overtaking}><p>The changes below are against what is saved now.</p><//>`}
    ${saved.error && html`<${Failure} title="The saved model could not be loaded" error=${saved.error} />`}
    ${dryRun.loading && html`<${Loading} text="Solving the accounts that follow" />`}
    ${dryRun.error && html`<${Failure} title="The dry run failed" error=${dryRun.error} />`}
    ${dryRun.data && html`<${DryRun} run=${dryRun.data} />`}
    ${model.terms.policy?.orders === 'AUTO' && html`<${Notice} tone="warning"><p>This model's orders are automatic, so its accounts trade as soon as it is saved.</p><//>`}
    ${ready && html`<${Changes} before=${saved.data} after=${model} />`}
  <//>`;
}
