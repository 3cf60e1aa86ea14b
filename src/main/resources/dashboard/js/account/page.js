import { StageBadge, useDeskRows } from '../accounts/stage.js';
import { optional, path } from '../lib/api.js';
import { useData } from '../lib/data.js';
import { time } from '../lib/format.js';
import { watch } from '../lib/live.js';
import { useOverview } from '../lib/overview.js';
import { html, useEffect } from '../lib/preact.js';
import { accountLink, marketLink, modelLink } from '../lib/router.js';
import { loadFields } from '../terms/fields.js';
import { EmptyState, Loaded, PageHeading, Tabs } from '../ui/index.js';
import { ActivityTab } from './activity.js';
import { LotsTab } from './lots.js';
import { OverviewTab } from './overview.js';
import { RulesTab } from './rules.js';
import { Timeline } from './timeline.js';
import { WhatIfTab } from './what-if/tab.js';

const TABS = [
  { tab: undefined, title: 'Overview', Content: OverviewTab },
  { tab: 'lots', title: 'Tax lots', Content: LotsTab },
  { tab: 'rules', title: 'Rules', Content: RulesTab },
  { tab: 'activity', title: 'Activity', Content: ActivityTab },
  { tab: 'what-if', title: 'What if', Content: WhatIfTab },
];

/** Stands for a market that has not come yet. */
const UNKNOWN_MARKET = { hasRiskModel: true };

/** The valuation and the newest allocation, or null if there is no such account. An account may have 20,000 lots, so few tabs ask for them. */
function useAccount(id, withLots) {
  async function load(signal) {
    const [valuation, allocation] = await Promise.all([
      optional(path`subscriptions/${id}/valuation?lots=${withLots}`, { signal }),
      optional(path`allocations/${id}`, { signal }),
      loadFields(signal),
    ]);
    return valuation && { valuation, allocation: allocation ?? { status: 'WAITING', positions: [], trades: [], warnings: [] }, withLots };
  }
  const account = useData(load, [id, withLots], { every: withLots ? 10000 : 3000, keep: true });
  useEffect(() => {
    const stop = new AbortController();
    if (!withLots) watch(path`events?investorId=${id}`, account.reload, stop.signal);
    return () => stop.abort();
  }, [id, withLots]);
  return account;
}

export function AccountPage({ id, tab, query }) {
  const current = TABS.find((each) => each.tab === tab) ?? TABS[0];
  const loaded = useAccount(id, current.tab === 'lots');
  const { valuation, allocation } = loaded.data ?? {};
  const desk = useDeskRows([id]);
  useEffect(desk.reload, [allocation?.sequence]);
  const market = useOverview().data?.markets.find(({ marketId }) => marketId === valuation?.marketId) ?? UNKNOWN_MARKET;
  const tabs = TABS.map((each) => ({ title: each.title, href: accountLink(id, each.tab), current: each === current }));
  const content = (data) =>
    data
      ? html`<${current.Content} account=${{ id, market, ...data, terms: valuation.terms ?? {}, currency: valuation.currency }} query=${query} />`
      : html`<${NoAccount} id=${id} withHistory=${current.tab === 'activity'} />`;
  return html`
    <${PageHeading} title=${id} back=${['#/accounts', 'Accounts']}
      badge=${html`<${StageBadge} stage=${desk.rowOf(id)?.stage} />`} note=${valuation && html`<${Context} valuation=${valuation} />`} />
    <${Tabs} label="Account" tabs=${tabs} />
    <${Loaded} from=${loaded} what="The account">${content}<//>`;
}

function Context({ valuation: { ownTerms, marketId, asOf } }) {
  return html`
    ${ownTerms && html`Follows <a href=${modelLink(ownTerms.modelId)}>${ownTerms.modelId}</a>${' · '}`}
    Market <a href=${marketLink(marketId)}>${marketId}</a> · ${asOf ? `Prices as of ${time(asOf)}` : 'No prices yet'}`;
}

/** The record outlasts a subscription. */
function NoAccount({ id, withHistory }) {
  return html`
    <div class="card">
      <${EmptyState} icon="accounts" title="No such account" text="No account of this name is subscribed. This page fills in as soon as one is.">
        <a class="button" href="#/accounts">See all accounts</a>
      <//>
    </div>
    ${withHistory && html`<${Timeline} id=${id} />`}`;
}
