import { newId, path, request, withQuery } from '../lib/api.js';
import { useJson } from '../lib/data.js';
import { counted, whole } from '../lib/format.js';
import { dropLeaveWarning } from '../lib/leave.js';
import { html, useState } from '../lib/preact.js';
import { navigate } from '../lib/router.js';
import { ConfirmDialog, Loaded, Notice } from '../ui/index.js';
import { awaitSaved } from './catalog.js';

export function DeleteDialog({ modelId, models, onClose }) {
  const [idempotencyKey] = useState(newId);
  const followers = useJson(withQuery('desk/accounts', { modelId, limit: 5 }));
  const blends = models.filter((model) => Object.hasOwn(model.models, modelId)).map((model) => model.modelId);
  async function remove() {
    await request(path`models/${modelId}`, { method: 'DELETE', idempotencyKey });
    await awaitSaved(modelId, null);
    dropLeaveWarning();
    navigate('#/models');
  }
  const waiting = ({ items, total }) => html`<${Notice} tone="warning" title=${`${counted(total, 'account')} would wait`}>
    <p>${items.map((account) => account.investorId).join(', ')}${total > items.length && ` and ${whole(total - items.length)} more`}.</p>
    <p>An account that waits gets no trades until it has a model again. Its fills and payments are still booked.</p>
  <//>`;
  return html`<${ConfirmDialog} title=${`Delete ${modelId}?`} confirm="Delete" kind="danger" disabled=${!followers.data} onConfirm=${remove} onClose=${onClose}>
    <${Loaded} from=${followers} what="The accounts that follow it">${(page) => (page.total > 0 ? waiting(page) : html`<p>No account follows it.</p>`)}<//>
    ${blends.length > 0 && html`<p>It is a part of ${blends.join(', ')}, which would have no weights.</p>`}
  <//>`;
}
