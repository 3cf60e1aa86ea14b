import { AttentionBadge, reasonName, reasonTone } from '../accounts/attention.js';
import { useJson } from '../lib/data.js';
import { age, counted, NONE, quantity, whole, wholeMoney, words } from '../lib/format.js';
import { plainly } from '../lib/messages.js';
import { html } from '../lib/preact.js';
import { AccountLink, Card, DataTable, EmptyState, Facts, List, Loaded } from '../ui/index.js';

const ROWS = 6;

export const SeeAll = ({ href, list: { data } }) => data?.total > 0 && html`<a class="more" href=${href}>See all</a>`;

const ATTENTION_COLUMNS = [
  { title: 'Account', cell: (row) => html`<${AccountLink} id=${row.investorId} />` },
  { title: 'Reason', cell: (row) => html`<${AttentionBadge} attention=${row.attention} />` },
  {
    title: 'Detail',
    wide: true,
    wrap: true,
    cell: (row) => html`<span class="muted">${plainly(row.attention[0].message)}</span>`,
  },
  { title: 'Value', number: true, cell: (row) => wholeMoney(row.value, row.currency) },
];

/** `counts` has the number of accounts for each reason. */
export function Attention({ counts }) {
  const accounts = useJson(`desk/accounts?attention=ANY&limit=${ROWS}`, { every: 3000 });
  const empty = html`<${EmptyState} icon="check" title="No account needs you" text="One appears here when its rules conflict, its orders stall, or a price or a model is missing." />`;
  return html`<${Card} title="Needs attention" note="Most serious first" actions=${html`<${SeeAll} href="#/accounts?attention=ANY" list=${accounts} />`}>
    ${
      accounts.data?.total > ROWS &&
      html`<nav class="filters padded" aria-label="Reasons">
      ${Object.entries(counts).map(
        ([reason, count]) => html`
        <a key=${reason} class="button" data-tone=${reasonTone(reason)} href=${`#/accounts?attention=${reason}`}><span class="swatch" />${reasonName(reason)}<b>${whole(count)}</b></a>`,
      )}
    </nav>`
    }
    <${Loaded} from=${accounts} what="The accounts">${({ items }) => html`
      <${DataTable} label="Accounts that need attention" columns=${ATTENTION_COLUMNS} rows=${items} rowKey=${(row) => row.investorId} empty=${empty} />`}
    <//>
  <//>`;
}

export function ThisYear({ totals }) {
  const figures = ({ currency, accounts, turnover, fees, taxes, realisedGain, accountsWithGainsTax: taxed }) => html`
    ${totals.length > 1 && html`<h3>${currency ?? 'No currency stated'} <small>${counted(accounts, 'account')}</small></h3>`}
    <${Facts} entries=${[
      ['Turnover', wholeMoney(turnover, currency)],
      ['Fees', wholeMoney(fees, currency)],
      ['Taxes on trades', wholeMoney(taxes, currency)],
      ['Realised gains, net', taxed > 0 ? wholeMoney(realisedGain, currency) : NONE],
    ]} />
    ${taxed < accounts && html`<small>Only accounts with a gains tax record their gains: ${whole(taxed)} of these ${whole(accounts)}.</small>`}`;
  return html`<${Card} title="So far this year" note="By each account's own year">
    <${List} items=${totals.map(figures)} empty="No account has a market yet." />
  <//>`;
}

/** A service may run without its record for good, so its absence is no alarm here. */
export function OpenOrders() {
  const orders = useJson(`orders?state=OPEN&limit=${ROWS}`, { every: 3000 });
  const item = (order) => html`
    <div class="row spread"><${AccountLink} id=${order.investorId} /><small>${age(order.timestamp)}</small></div>
    <small>${words(order.side)} ${quantity(order.shares)} ${order.symbol} · ${quantity(order.filledShares)} filled</small>`;
  return html`<${Card} title="Open orders" note=${orders.data?.total > ROWS ? `The oldest of ${whole(orders.data.total)}` : 'Oldest first'} actions=${html`<${SeeAll} href="#/orders?by=account&state=OPEN" list=${orders} />`}>
    ${
      orders.error
        ? html`<p class="nothing">The record of orders cannot be read. ${orders.error.message}</p>`
        : html`<${Loaded} from=${orders}>${({ items }) => html`<${List} items=${items.map(item)} empty="No order is open." />`}<//>`
    }
  <//>`;
}
