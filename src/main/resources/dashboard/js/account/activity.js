import { optional, path } from '../lib/api.js';
import { useData } from '../lib/data.js';
import { percent, time, whole, wholeMoney } from '../lib/format.js';
import { html } from '../lib/preact.js';
import { Card, DataTable, Loaded, StatusBadge } from '../ui/index.js';
import { riskName } from './measures.js';
import { Timeline } from './timeline.js';

export function ActivityTab({ account }) {
  return html`<${Timeline} id=${account.id} currency=${account.currency} /><${RecentAllocations} account=${account} />`;
}

function RecentAllocations({ account: { id, terms, market, currency } }) {
  const history = useData((signal) => optional(path`allocations/${id}/history`, { signal }), [id], { every: 3000 });
  const columns = [
    { title: 'No.', cell: (row) => whole(row.sequence) },
    { title: 'Prices as of', cell: (row) => time(row.asOf) },
    { title: 'Status', cell: (row) => html`<${StatusBadge} status=${row.status} />` },
    { title: 'Capital', number: true, cell: (row) => wholeMoney(row.capital, currency) },
    market.hasExpectedReturns && { title: 'Expected return', number: true, wide: true, cell: (row) => percent(row.expectedReturn) },
    { title: riskName(terms, market), number: true, wide: true, cell: (row) => percent(row.volatility) },
  ];
  return html`<${Card} title="Recent allocations" note="The last ten, whether or not they became orders">
    <${Loaded} from=${history} what="The allocations">${(page) => html`<${DataTable} columns=${columns} rows=${page?.items ?? []} empty="None yet." />`}<//>
  <//>`;
}
