import { useJson } from '../lib/data.js';
import { counted, NONE, shortMoney, whole } from '../lib/format.js';
import { useOverview } from '../lib/overview.js';
import { html } from '../lib/preact.js';
import { PausedMarkets } from '../markets/pause.js';
import { Approvals } from '../orders/approvals.js';
import { Card, Loaded, PageHeading, Tile } from '../ui/index.js';
import { Attention, OpenOrders, SeeAll, ThisYear } from './cards.js';
import { Welcome } from './welcome.js';

const APPROVALS = 8;

/** Amounts in different currencies cannot be compared, so the currency of the most accounts leads. */
const byAccounts = (totals) => totals.toSorted((a, b) => b.accounts - a.accounts);

export function TodayPage() {
  const desk = useJson('desk', { every: 3000 });
  const markets = useOverview().data?.markets;
  const date = new Date().toLocaleDateString('en-GB', { dateStyle: 'full' });
  return html`
    <${PageHeading} title="Today" note=${date} />
    <${PausedMarkets} />
    <${Loaded} from=${desk} what="The desk">${(figures) =>
      figures.accounts === 0
        ? html`<${Welcome} hasMarket=${markets?.length > 0} />`
        : html`
        <${Headlines} ...${figures} />
        <div class="columns">
          <div class="stack">
            <${Attention} counts=${figures.attention} />
            <${Waiting} onApproved=${desk.reload} />
          </div>
          <div class="stack">
            <${ThisYear} totals=${byAccounts(figures.totals)} />
            <${OpenOrders} />
          </div>
        </div>`}
    <//>`;
}

function Headlines({ accounts, unvalued, totals, needingAttention, awaitingApproval, accountsWithOpenOrders }) {
  const values = byAccounts(totals).map((total) => html`<span>${shortMoney(total.value, total.currency)}</span>`);
  const ofAll = `of ${counted(accounts, 'account')}`;
  return html`<div class="tiles headlines">
    <${Tile} title="Assets under management" href="#/accounts" value=${values.length > 0 ? values : NONE}>
      <small>${counted(accounts, 'account')}, at current prices${unvalued > 0 && ` · leaves out ${whole(unvalued)} that cannot be valued`}</small>
    <//>
    <${Tile} title="Need attention" href="#/accounts?attention=ANY" value=${whole(needingAttention)} tone=${needingAttention > 0 && 'warning'} note=${ofAll} />
    <${Tile} title="To approve" href="#/orders" value=${whole(awaitingApproval)} tone=${awaitingApproval > 0 && 'info'} note=${ofAll} />
    <${Tile} title="Orders open" href="#/orders?by=account&state=OPEN" value=${whole(accountsWithOpenOrders)} note=${ofAll} />
  </div>`;
}

function Waiting({ onApproved }) {
  const approvals = useJson(`desk/approvals?limit=${APPROVALS}`, { every: 3000 });
  return html`<${Card} title="Awaiting approval" note="Largest benefit first, after costs" actions=${html`<${SeeAll} href="#/orders" list=${approvals} />`}>
    <${Approvals} compact from=${approvals} onApproved=${onApproved} />
  <//>`;
}
