import { counted, money, shortMoney, whole, wholeMoney } from '../lib/format.js';
import { plainly } from '../lib/messages.js';
import { html } from '../lib/preact.js';
import { accountLink } from '../lib/router.js';
import { Cost, costOf } from '../orders/cost.js';
import { DataTable, Notice, Tile } from '../ui/index.js';

const COLUMNS = [
  { title: 'Largest trades', cell: ({ investorId }) => html`<a href=${accountLink(investorId)} target="_blank">${investorId}</a>` },
  { title: 'Orders', number: true, cell: (item) => whole(item.orders) },
  { title: 'Turnover', number: true, cell: (item) => wholeMoney(item.turnover, item.currency) },
  { title: 'Total cost', number: true, wide: true, cell: (item) => html`<${Cost} of=${item} currency=${item.currency} />` },
];

export function DryRun({ run }) {
  if (run.accounts === 0) return html`<p class="muted">No account follows this model, so nothing would trade.</p>`;
  const about = run.estimated ? '≈ ' : '';
  const inEachCurrency = (amount, format) =>
    run.totals.length === 0 ? 'None' : run.totals.map((total) => html`<div>${about}${format(amount(total), total.currency)}</div>`);
  const stuck = [
    [run.waiting, 'would wait'],
    [run.infeasible, 'would have rules that conflict'],
    [run.unknown, 'could not be solved in time'],
  ]
    .filter(([count]) => count > 0)
    .map(([count, fate]) => `${about}${counted(count, 'account')} ${fate}`);
  const trading = run.items.filter((item) => item.orders > 0).slice(0, 3);
  const example = run.items.find((item) => item.message && item.orders === 0);
  return html`
    ${run.estimated && html`<${Notice} title="This is an estimate"><p>A sample of ${whole(run.solved)} of the ${whole(run.accounts)} accounts was solved, and the figures are scaled up.</p><//>`}
    <div class="tiles dry-run">
      <${Tile} title="Would trade" value=${about + whole(run.trading)} note=${`of ${counted(run.accounts, 'account')}; ${about}${whole(run.tradingNow)} without the change`} />
      <${Tile} title="Turnover" value=${inEachCurrency((total) => total.turnover, shortMoney)} note=${`${about}${counted(run.orders, 'order')}, at current prices`} />
      <${Tile} title="Cost" value=${inEachCurrency(costOf, (cost, currency) => (cost < 1000 ? money : shortMoney)(cost, currency))} note="in fees and all taxes" />
      ${run.totals.some((total) => total.gainsTax !== 0) && html`<${Tile} title="Tax on gains" value=${inEachCurrency((total) => total.gainsTax, shortMoney)} note="part of the cost, owed later" />`}
    </div>
    ${stuck.length > 0 && html`<${Notice} tone="warning" title=${stuck.join(', and ')}>${example && html`<p>${example.investorId}: ${plainly(example.message)}</p>`}<//>`}
    ${trading.length > 0 && html`<div class="framed"><${DataTable} label="Largest trades" columns=${COLUMNS} rows=${trading} /></div>`}`;
}
