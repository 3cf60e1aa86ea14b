import { json } from '../lib/api.js';
import { useData } from '../lib/data.js';
import { counted } from '../lib/format.js';
import { useOverview } from '../lib/overview.js';
import { html, useRef, useState } from '../lib/preact.js';
import { useModels } from '../models/catalog.js';
import { loadFields } from '../terms/index.js';
import { Button, Card, EmptyState, Failure, Loaded, Loading, PageHeading } from '../ui/index.js';
import { AccountsCard, isPicked } from './accounts.js';
import { ConfirmImport } from './confirm.js';
import { FilesCard } from './files.js';
import { NotesCard } from './notes.js';
import { OptionsCard, requestOf } from './options.js';
import { ImportResults } from './results.js';
import { writesOf } from './send.js';
import { SymbolsCard } from './symbols.js';

const PATIENCE_MS = 120_000;

export function ImportPage({ query }) {
  const overview = useOverview();
  const models = useModels();
  const [round, setRound] = useState(0);
  const noMarket = html`<section class="card">
    <${EmptyState} icon="markets" title="There is no market yet" text="An account trades in a market, which lists its symbols. Add one, and come back."><a class="button" href="#/markets">Markets</a><//>
  </section>`;
  return html`
    <${PageHeading} title="Import" note="Compare a broker's file with the ledger. Nothing is replaced until you confirm." />
    <${Loaded} from=${overview} what="The markets">${({ markets }) =>
      markets.length === 0
        ? noMarket
        : html`
      <${Loaded} from=${models} what="The models">${(list) => html`
        <${Import} key=${round} markets=${markets} models=${list} modelId=${query.model} onRestart=${() => setRound(round + 1)} />`}
      <//>`}
    <//>`;
}

function Import({ markets, models, modelId, onRestart }) {
  const [files, setFiles] = useState([]);
  const [options, setOptions] = useState({
    marketId: markets.length === 1 ? markets[0].marketId : '',
    modelId,
    existing: 'KEEP',
    symbols: new Map(),
    cashByAccount: new Map(),
  });
  const [picks, setPicks] = useState(new Map());
  const [confirming, setConfirming] = useState(false);
  const [run, setRun] = useState();
  const market = markets.find(({ marketId }) => marketId === options.marketId);
  const running = useRef();
  /** The service would finish an abandoned preview, so a new one waits its turn, and is dropped if a newer one comes. */
  async function ask(signal) {
    await Promise.all([running.current, loadFields(signal)]);
    signal?.throwIfAborted();
    const answer = json('imports/preview', { method: 'POST', body: requestOf(files, options), signal: AbortSignal.timeout(PATIENCE_MS) });
    running.current = Promise.allSettled([answer]).then(() => {});
    return answer;
  }
  const preview = useData(async (signal) => (files.length > 0 && market && !run ? ask(signal) : null), [files, options, run], {
    keep: true,
    timeout: PATIENCE_MS,
  });
  const change = (changes) => setOptions((last) => ({ ...last, ...('accounts' in changes && { cashByAccount: new Map() }), ...changes }));

  /** What the user has said of an account does not carry over to other files. */
  function changeFiles(next) {
    setFiles(next);
    setPicks(new Map());
    change({ cashByAccount: new Map() });
  }
  function stateCash(investorId, amount) {
    const cashByAccount = new Map(options.cashByAccount).set(investorId, amount);
    if (!Number.isFinite(amount)) cashByAccount.delete(investorId);
    change({ cashByAccount });
  }
  function compareAgain() {
    setPicks(new Map());
    setRun(undefined);
  }
  if (run) return html`<${ImportResults} ...${run} onBack=${compareAgain} onRestart=${onRestart} />`;

  const { accounts = [], notes = [], refusals = [] } = (market && preview.data) || {};
  const picked = accounts.filter((account) => isPicked(account, picks));
  async function confirm() {
    const fresh = await ask();
    setConfirming(false);
    setRun({ writes: writesOf(picked, fresh), since: fresh.time });
  }
  const action = html`<${Button} kind="primary" disabled=${picked.length === 0 || preview.loading} onClick=${() => setConfirming(true)}>
    ${preview.loading ? 'Comparing…' : `Import ${counted(picked.length, 'account')}…`}
  <//>`;
  return html`
    <div class="halves even">
      <${FilesCard} files=${files} onFiles=${changeFiles} />
      <${OptionsCard} options=${options} onChange=${change} markets=${markets} models=${models} hasExisting=${options.existing !== 'KEEP' || accounts.some((account) => account.ledger)} />
    </div>
    ${files.length > 0 && !market && html`<${Card} title="Accounts"><p class="nothing">Choose a market to see what the files hold.</p><//>`}
    ${files.length > 0 && market && preview.loading && accounts.length === 0 && html`<${Loading} text="Reading the files" />`}
    ${preview.error && html`<${Failure} title="The files could not be compared" error=${preview.error} />`}
    <${NotesCard} title="Refused" tone="error" note="None of this is imported. The choices under “How to read the files” may settle it." notes=${refusals} />
    ${market && html`<${SymbolsCard} accounts=${accounts} market=${market} options=${options} onChange=${change} />`}
    ${
      accounts.length > 0 &&
      html`<${AccountsCard} accounts=${accounts} currency=${market.currency} picks=${picks} onPicks=${setPicks}
      statedCash=${options.cashByAccount} onCash=${stateCash} action=${action} />`
    }
    <${NotesCard} title="Notes on reading" note="Every row that was left out, every assumption, and the totals that were checked" notes=${notes} />
    ${confirming && html`<${ConfirmImport} accounts=${picked} leftOut=${accounts.length - picked.length} marketId=${options.marketId} onConfirm=${confirm} onClose=${() => setConfirming(false)} />`}`;
}
