import { counted, whole } from '../lib/format.js';
import { html } from '../lib/preact.js';
import { ConfirmDialog, Facts, Notice } from '../ui/index.js';
import { termNames } from './detail.js';

export function ConfirmImport({ accounts, leftOut, marketId, onConfirm, onClose }) {
  const count = (wanted) => accounts.filter(wanted).length;
  const fact = (name, number) => number > 0 && [name, whole(number)];
  const losing = accounts.filter((account) => account.droppedTerms.length > 0);
  const automatic = count((account) => account.orders === 'AUTO');
  const title = `Import ${counted(accounts.length, 'account')}`;
  return html`<${ConfirmDialog} title=${`${title} into market ${marketId}?`} confirm=${title} onConfirm=${onConfirm} onClose=${onClose}>
    <${Facts} entries=${[
      fact(
        'New accounts',
        count((account) => !account.ledger),
      ),
      fact(
        'Cash and holdings replaced',
        count((account) => account.ledger),
      ),
      fact(
        'Moved to another model',
        count(({ ledger, modelId }) => ledger && ledger.modelId !== modelId),
      ),
      fact(
        'With a warning',
        count((account) => account.warnings.length > 0),
      ),
      fact(
        'Trades will wait for approval',
        count((account) => account.orders === 'APPROVE'),
      ),
      fact(
        'Orders are off',
        count((account) => account.orders === 'OFF'),
      ),
      fact('Left out', leftOut),
    ]} />
    ${
      losing.length > 0 &&
      html`<${Notice} tone="warning">
      <p>Own terms are dropped from ${counted(losing.length, 'account')}: ${termNames([...new Set(losing.flatMap((account) => account.droppedTerms))])}.</p>
    <//>`
    }
    ${automatic > 0 && html`<${Notice} tone="warning"><p>Orders go out at once, with no approval, for ${counted(automatic, 'account')}.</p><//>`}
    ${accounts.some((account) => account.ledger) && html`<p class="muted">A replaced account keeps its reserve, its year's totals and its history. This cannot be undone.</p>`}
  <//>`;
}
