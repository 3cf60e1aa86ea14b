import { money, NONE, price, quantity, time, whole } from '../lib/format.js';
import { html, useLayoutEffect, useRef } from '../lib/preact.js';
import { accountLink } from '../lib/router.js';
import { ruleName } from '../terms/index.js';
import { Card, DataTable, Notice, usePaged } from '../ui/index.js';

export const termNames = (terms) => terms.map((term) => ruleName(term).toLowerCase()).join(', ');

function termsInWords({ ledger, modelId, ownTerms, droppedTerms }) {
  const verb = !ledger ? 'will follow' : ledger.modelId === modelId ? 'stays with' : 'moves to';
  return [
    modelId && `It ${verb} model ${modelId}.`,
    ownTerms.length > 0 &&
      `${modelId ? "These terms of its own win over the model's" : 'It has these terms of its own'}: ${termNames(ownTerms)}.`,
    droppedTerms.length > 0 && `It loses its own ${termNames(droppedTerms)}.`,
  ]
    .filter(Boolean)
    .join(' ');
}

/** One account, holding by holding, in the file and in the ledger. It scrolls into view if the user `asked` for it. */
export function AccountDetail({ account, asked, currency }) {
  const { investorId, ledger, problems, warnings } = account;
  const holdings = account.holdings.toSorted((one, other) => (other.differs.length > 0) - (one.differs.length > 0));
  const { rows, pager } = usePaged(holdings, 12);
  const host = useRef();
  useLayoutEffect(() => {
    if (asked) host.current.scrollIntoView({ block: 'nearest' });
  }, [asked]);
  const figure = (title, aspect, format, wide) =>
    [ledger && 'ledger', 'file'].map(
      (side) =>
        side && {
          title: ledger ? `${title}, ${side}` : title,
          number: true,
          wide,
          cell(row) {
            const text = row[side] ? format(row[side]) : NONE;
            if (side === 'ledger') return html`<span class="muted">${text}</span>`;
            return ledger && row.differs.includes(aspect) ? html`<mark>${text}</mark>` : text;
          },
        },
    );
  const columns = [
    {
      title: 'Symbol',
      cell: ({ symbol }) => html`<b>${symbol}</b> ${account.unlisted.includes(symbol) && html`<small>not in the market</small>`}`,
    },
    ...figure('Shares', 'SHARES', (held) => quantity(held.shares)),
    ...figure('Cost a share', 'COST', (held) => price(held.costBasis && Number(held.costBasis.toFixed(4)), currency), ledger != null),
    ...figure('Tax lots', 'LOTS', (held) => (held.lots ? whole(held.lots) : NONE), true),
  ];
  const balance = (name, { cash, accountAsOf }) =>
    `${name}: ${cash == null ? 'no cash stated' : `${money(cash, currency)} in cash`}, ${accountAsOf ? `as of ${time(accountAsOf)}` : 'undated'}.`;
  const terms = termsInWords(account);
  return html`<div class="account-detail" ref=${host}><${Card} title=${`Account ${investorId}`} note=${[balance(account.files.join(', '), account), ledger && balance('The ledger', ledger)].filter(Boolean).join(' ')}
    actions=${ledger && html`<a class="button" href=${accountLink(investorId)} target="_blank">Open in a new tab</a>`}>
    ${problems.length > 0 && html`<${Notice} tone="error" title="It cannot be imported yet">${problems.map((problem) => html`<p>${problem}</p>`)}<//>`}
    ${warnings.length > 0 && html`<${Notice} tone="warning">${warnings.map(({ message }) => html`<p>${message}</p>`)}<//>`}
    ${terms && html`<p class="nothing">${terms}</p>`}
    <${DataTable} label="Holdings" columns=${columns} rows=${rows} rowKey=${(row) => row.symbol} empty="It has no holdings." />
    ${pager}
  <//></div>`;
}
