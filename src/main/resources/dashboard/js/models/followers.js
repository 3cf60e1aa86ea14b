import { StageBadge } from '../accounts/stage.js';
import { withQuery } from '../lib/api.js';
import { useJson } from '../lib/data.js';
import { unsignedPoints, wholeMoney } from '../lib/format.js';
import { html, useState } from '../lib/preact.js';
import { may } from '../lib/session.js';
import { AccountLink, Card, DataTable, EmptyState, Loaded, ModelLink, Pager } from '../ui/index.js';

const LIMIT = 10;

export function FollowersCard({ modelId }) {
  const [offset, setOffset] = useState(0);
  const followers = useJson(withQuery('desk/accounts', { modelId, limit: LIMIT, offset }), { every: 5000, keep: true });
  const columns = [
    { title: 'Account', cell: ({ investorId }) => html`<${AccountLink} id=${investorId} />` },
    {
      title: 'Follows',
      wide: true,
      cell: (account) => (account.modelId === modelId ? 'Directly' : html`<${ModelLink} id=${account.modelId} />`),
    },
    { title: 'Status', cell: ({ stage }) => html`<${StageBadge} stage=${stage} />` },
    { title: 'Value', number: true, wide: true, cell: ({ value, currency }) => wholeMoney(value, currency) },
    { title: 'Drift', number: true, cell: ({ drift }) => unsignedPoints(drift) },
  ];
  const nobody = html`<${EmptyState} text="No account follows this model yet.">
    ${may('admin') && html`<a class="button" href=${withQuery('#/import', { model: modelId })}>Import accounts</a>`}
  <//>`;
  return html`<${Card} title="Accounts that follow" note="Directly or through a blend, at current prices">
    <${Loaded} from=${followers} what="The accounts">${({ items, total }) => html`
      <${DataTable} label="Accounts that follow" columns=${columns} rows=${items} rowKey=${(account) => account.investorId} empty=${total === 0 && nobody} />
      <${Pager} offset=${offset} limit=${LIMIT} total=${total} onOffset=${setOffset} />`}
    <//>
  <//>`;
}
