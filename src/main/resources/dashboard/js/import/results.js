import { useAction } from '../lib/data.js';
import { counted, whole } from '../lib/format.js';
import { useLeaveWarning } from '../lib/leave.js';
import { html, useLayoutEffect, useReducer, useRef } from '../lib/preact.js';
import { AccountLink, Badge, Button, Card, DataTable, Notice, usePaged } from '../ui/index.js';
import { sendAll } from './send.js';

/** In the order of the table, which leads with the failures. */
const STATES = {
  REJECTED: ['error', 'Rejected'],
  FAILED: ['error', 'Failed'],
  CHANGED: ['warning', 'Not sent'],
  UNANSWERED: ['warning', 'Not confirmed'],
  ACCEPTED: ['good', 'Accepted'],
  SENT: ['info', 'Sent'],
  QUEUED: ['HOLD', 'Queued'],
};
const COLUMNS = [
  {
    title: 'Account',
    cell: ({ account: { investorId, ledger }, state }) =>
      ledger || state === 'ACCEPTED' ? html`<${AccountLink} id=${investorId} />` : investorId,
  },
  { title: 'Result', cell: ({ state }) => html`<${Badge} tone=${STATES[state][0]}>${STATES[state][1]}<//>` },
  {
    title: 'Detail',
    wrap: true,
    cell: ({ reason, state, account }) => reason ?? (state === 'ACCEPTED' ? (account.ledger ? 'Replaced' : 'Opened') : ''),
  },
];

/** Sends the writes, and shows what becomes of each. */
export function ImportResults({ writes, since, onBack, onRestart }) {
  const [, changed] = useReducer((count) => count + 1, 0);
  const having = (...states) => states.flatMap((state) => writes.filter((write) => write.state === state));
  const sending = useAction((which) => sendAll(which, since, changed));
  const summary = useRef();
  useLayoutEffect(() => {
    summary.current.focus();
    sending.run(having('QUEUED'));
  }, []);
  const unfinished = having('QUEUED', 'SENT').length;
  useLeaveWarning(unfinished > 0 && 'The import is not finished. Some accounts may not be sent, and you will not see which.');
  const { rows, pager } = usePaged(having(...Object.keys(STATES)), 25);
  const accepted = having('ACCEPTED');
  const repeatable = having('FAILED', 'UNANSWERED');
  const all = counted(writes.length, 'account');

  const next = html`
    ${repeatable.length > 0 && html`<${Button} onClick=${() => sending.run(repeatable)}>Send ${whole(repeatable.length)} again<//>`}
    <${Button} onClick=${onBack}>Compare again<//>
    <${Button} onClick=${onRestart}>Import other files<//>
    ${accepted.some(({ account }) => account.orders === 'APPROVE') && html`<a class="button primary" href="#/orders">Review trades</a>`}`;
  return html`
    <div class="summary" tabindex="-1" ref=${summary}>
      ${
        unfinished > 0
          ? html`<${Notice} title=${`Importing ${all}`}>
            <progress aria-label="Accounts sent" max=${writes.length} value=${writes.length - having('QUEUED').length} />
            <p>The books have accepted ${whole(accepted.length)} so far. Keep this page open.</p>
          <//>`
          : html`<${Notice} tone=${accepted.length === writes.length ? 'good' : 'warning'} title=${`The books accepted ${whole(accepted.length)} of ${all}`} actions=${next}>
            ${repeatable.length > 0 && html`<p>It is safe to send an account again: it counts once.</p>`}
          <//>`
      }
    </div>
    <${Card} title="Results"><${DataTable} label="Results" columns=${COLUMNS} rows=${rows} rowKey=${({ account }) => account.investorId} />${pager}<//>`;
}
