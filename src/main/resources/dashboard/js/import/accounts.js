import { counted, money, NONE, signedMoney, whole } from '../lib/format.js';
import { html, useMemo, useState } from '../lib/preact.js';
import { Badge, Button, Card, DataTable, SearchField, usePaged } from '../ui/index.js';
import { AccountDetail } from './detail.js';

const CHANGES = { NEW: ['info', 'New'], DIFFERS: ['warning', 'Differs'], SAME: ['good', 'Agrees'] };
const WARNINGS = {
  OLDER_FILE: 'Older than the ledger',
  UNDATED_FILE: 'No date',
  OPEN_ORDERS: 'Open orders',
  OTHER_MARKET: 'Other market',
  LOTS_LOST: 'Loses tax lots',
  COST_LOST: 'Loses cost',
  MODEL_FAULT: 'Waits for its model',
};
const FILTERS = [
  ['All', 'info', () => true],
  ...Object.entries(CHANGES).map(([change, [tone, name]]) => [name, tone, (account) => account.change === change]),
  ['With warnings', 'warning', (account) => account.warnings.length > 0],
  ['Not ready', 'error', (account) => !account.subscription],
];

/** `picks` has the user's own choices. Without one, an account is left out if it has a warning or agrees with the ledger. */
export const isPicked = (account, picks) =>
  account.subscription != null && (picks.get(account.investorId) ?? (account.change !== 'SAME' && account.warnings.length === 0));

function holdingsInBrief({ holdings, ledger }) {
  const differing = holdings.filter((holding) => holding.differs.length > 0).length;
  return ledger && differing > 0 ? `${whole(differing)} of ${whole(holdings.length)} differ` : whole(holdings.length);
}

function remarks({ problems, warnings }) {
  if (problems.length > 0) return html`<span class="toned" data-tone="error">${problems[0]}</span>`;
  return html`<div class="row">${warnings.map(({ reason, message }) => html`<${Badge} tone="warning" title=${message}>${WARNINGS[reason]}<//>`)}</div>`;
}

/** `action` is the button that imports. `statedCash` has the cash that the user has typed, by account. */
export function AccountsCard({ accounts, currency, picks, onPicks, statedCash, onCash, action }) {
  const [filter, setFilter] = useState(FILTERS[0]);
  const [search, setSearch] = useState('');
  const [openId, setOpenId] = useState();
  const shown = useMemo(
    () => accounts.filter((account) => filter[2](account) && account.investorId.toLowerCase().includes(search.toLowerCase())),
    [accounts, filter, search],
  );
  const { rows, pager } = usePaged(shown, 10);
  const open = rows.find((account) => account.investorId === openId) ?? rows[0];

  function box(label, covered) {
    const ready = covered.filter((account) => account.subscription);
    const count = ready.filter((account) => isPicked(account, picks)).length;
    const pick = ({ target }) => onPicks(new Map([...picks, ...ready.map((account) => [account.investorId, target.checked])]));
    return html`<input type="checkbox" aria-label=${label} disabled=${ready.length === 0} checked=${count > 0 && count === ready.length}
      indeterminate=${count > 0 && count < ready.length} onChange=${pick} />`;
  }
  function cash({ investorId, cash }) {
    if (cash != null && !statedCash.has(investorId)) return money(cash, currency);
    return html`<input class="cell number" type="number" step="any" placeholder=${currency ?? 'Cash'} aria-label=${`Cash of ${investorId}`}
      aria-invalid=${cash == null || undefined} defaultValue=${statedCash.get(investorId)} onChange=${({ target }) => onCash(investorId, target.valueAsNumber)} />`;
  }
  const columns = [
    {
      title: box(`Select all ${whole(shown.length)} on every page`, shown),
      cell: (account) => box(`Select ${account.investorId}`, [account]),
    },
    {
      title: 'Account',
      cell: (account) =>
        html`<button type="button" class="opener" title=${account.investorId} aria-expanded=${account === open} onClick=${() => setOpenId(account.investorId)}>${account.investorId}</button>`,
    },
    { title: 'Ledger', cell: ({ change }) => html`<${Badge} tone=${CHANGES[change][0]}>${CHANGES[change][1]}<//>` },
    { title: 'Cash', number: true, cell: cash },
    {
      title: 'Change in cash',
      number: true,
      wide: true,
      cell: ({ cash, ledger }) =>
        ledger && cash != null && Math.abs(cash - ledger.cash) >= 0.005 ? signedMoney(cash - ledger.cash, currency) : NONE,
    },
    { title: 'Holdings', number: true, wide: true, cell: holdingsInBrief },
    { title: 'Model', wide: true, cell: ({ modelId, ledger }) => modelId ?? (ledger ? 'Own terms' : NONE) },
    { title: 'Remarks', wrap: true, wide: true, cell: remarks },
  ];
  const chip = (each) => {
    const count = accounts.filter(each[2]).length;
    return (
      (count > 0 || each === filter) &&
      html`<${Button} key=${each[0]} data-tone=${each[1]} aria-pressed=${each === filter} onClick=${() => setFilter(each)}>${each[0]} <b>${whole(count)}</b><//>`
    );
  };
  return html`
    <${Card} title="Accounts" note=${`${counted(accounts.length, 'account')} read. One with a warning, or that agrees with the ledger, is left out until you tick it.`} actions=${action}>
      ${
        accounts.length > 1 &&
        html`<div class="toolbar">
        <div class="filters">${FILTERS.map(chip)}</div>
        <div class="row"><${SearchField} label=${html`<span class="visually-hidden">Search these accounts</span>`} placeholder="Search" value=${search} onValue=${setSearch} /></div>
      </div>`
      }
      <${DataTable} label="Accounts in the files" columns=${columns} rows=${rows} rowKey=${(account) => account.investorId} empty="No account matches." />
      ${pager}
    <//>
    ${open && html`<${AccountDetail} key=${open.investorId} account=${open} asked=${open.investorId === openId} currency=${currency} />`}`;
}
