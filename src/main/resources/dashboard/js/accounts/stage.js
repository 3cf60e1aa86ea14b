import { withQuery } from '../lib/api.js';
import { useJson } from '../lib/data.js';
import { words } from '../lib/format.js';
import { html } from '../lib/preact.js';
import { Badge } from '../ui/index.js';

/** Where an account's trading stands: [name, tone]. */
export const STAGES = {
  TO_APPROVE: ['To approve', 'info'],
  ORDERS_OPEN: ['Orders open', 'HOLD'],
  TRADES_PROPOSED: ['Trades proposed', 'info'],
  NO_TRADE_NEEDED: ['No trade needed', 'good'],
  HOLDING: ['Holding'],
  WAITING: ['Waiting', 'warning'],
  BLOCKED: ['Blocked', 'error'],
};

export function StageBadge({ stage }) {
  if (!stage) return null;
  const [name, tone] = STAGES[stage] ?? [words(stage)];
  return html`<${Badge} tone=${tone}>${name}<//>`;
}

/** The desk's rows of these accounts, as a result of useData with `rowOf(id)`. */
export function useDeskRows(ids) {
  const route = withQuery('desk/accounts', { investorIds: JSON.stringify(ids.toSorted()), limit: ids.length });
  const rows = useJson(ids.length > 0 ? route : null, { every: 3000, keep: true });
  return { ...rows, rowOf: (id) => (rows.error ? undefined : rows.data?.items.find((row) => row.investorId === id)) };
}
