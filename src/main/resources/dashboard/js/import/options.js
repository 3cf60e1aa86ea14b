import { useAction } from '../lib/data.js';
import { html } from '../lib/preact.js';
import { Card, Checkbox, Failure, Field, Select } from '../ui/index.js';
import { upload } from './files.js';

const EXISTING = [
  ['KEEP', 'Keep their model and terms'],
  ['MOVE', 'Move to this model, and keep their own terms'],
  ['RESET', 'Move to this model, and drop their own terms'],
];
const DATE_ORDERS = [
  ['', 'Detect'],
  ['DMY', 'Day first'],
  ['MDY', 'Month first'],
  ['YMD', 'Year first'],
];
const DECIMAL_MARKS = [
  ['', 'Detect'],
  ['POINT', '1,234.56'],
  ['COMMA', '1.234,56'],
];
const SECTIONS = [
  ['', 'Detect'],
  ['ACCOUNTS', 'Accounts'],
  ['GROUPS', "Groups of one account's holdings"],
];
const TIME_ZONES = Intl.supportedValuesOf('timeZone').map((zone) => html`<option value=${zone} />`);

const lines = (text) =>
  text
    .split('\n')
    .map((line) => line.trim())
    .filter(Boolean);

function pairs(text) {
  return Object.fromEntries(
    lines(text).map((line) => {
      const pair = /^(.+?)\s*=\s*(.+)$/.exec(line);
      if (!pair) throw new Error(`"${line}" must be two names with = between them.`);
      return pair.slice(1);
    }),
  );
}

/** The body of a preview. It throws if a typed option cannot be read. */
export function requestOf(
  files,
  { symbolFile, leaveOut = '', cashSymbols = '', accounts = '', columns = '', symbols, cashByAccount, ...choices },
) {
  const sent = ({ name, content }) => ({ name, content });
  return {
    ...Object.fromEntries(Object.entries(choices).filter(([, value]) => value)),
    existing: choices.modelId ? choices.existing : 'KEEP',
    faceValue: choices.faceValue ? Number(choices.faceValue) : undefined,
    files: files.map(sent),
    symbolFile: symbolFile && sent(symbolFile),
    symbols: Object.fromEntries(symbols),
    cashByAccount: Object.fromEntries(cashByAccount),
    leaveOut: lines(leaveOut),
    cashSymbols: lines(cashSymbols),
    accounts: pairs(accounts),
    columns: pairs(columns),
  };
}

/** Each change reads the files again, so typed options count once their field is left. */
export function OptionsCard({ options, onChange, markets, models, hasExisting }) {
  const choice = (name) => ({ name, value: options[name], onValue: (value) => onChange({ [name]: value }) });
  const typed = (name) => ({ name, defaultValue: options[name], onChange: ({ target }) => onChange({ [name]: target.value.trim() }) });
  const area = (name, label, placeholder) =>
    html`<label><span>${label}</span><textarea rows="2" placeholder=${placeholder} ...${typed(name)} /></label>`;
  const mapping = useAction(async ({ target }) => onChange({ symbolFile: target.files[0] && (await upload(target.files[0])) }));
  return html`<${Card} title="Market and model" note="Where the accounts trade, and what they follow" padded>
    <fieldset>
      <${Select} label="Market" ...${choice('marketId')}
        options=${[...(options.marketId ? [] : [['', 'Choose a market']]), ...markets.map(({ marketId, currency }) => [marketId, currency ? `${marketId} (${currency})` : marketId])]} />
      <${Select} label=${options.existing === 'KEEP' ? 'Model for new accounts' : 'Model'} ...${choice('modelId')} options=${[['', 'None'], ...models.map((model) => model.modelId)]} />
      ${hasExisting && options.modelId && html`<div class="whole-row"><${Select} label="Accounts that are already in the ledger" ...${choice('existing')} options=${EXISTING} /></div>`}
    </fieldset>
    ${models.length === 0 && html`<small>A new account needs a model, and there is none yet. <a href="#/models?new=1">Create a model</a> first.</small>`}
    <details>
      <summary>How to read the files</summary>
      <fieldset>
        <${Field} label="Time zone" placeholder="The market's" list="time-zones" autocomplete="off" ...${typed('timeZone')} />
        <${Field} label="Encoding" placeholder="Detect" autocomplete="off" ...${typed('encoding')} />
        <${Select} label="Dates" ...${choice('dateOrder')} options=${DATE_ORDERS} />
        <${Select} label="Numbers" ...${choice('decimalMark')} options=${DECIMAL_MARKS} />
        <${Select} label="Sections" ...${choice('sections')} options=${SECTIONS} />
        <${Field} label="Face value that a bond's price is for" type="number" step="any" placeholder="No bonds" ...${typed('faceValue')} />
        ${area('leaveOut', 'Rows to leave out', 'One symbol a line')}
        ${area('cashSymbols', 'Funds that are cash', 'One symbol a line')}
        ${area('accounts', 'Account names', 'As printed = in the ledger')}
        ${area('columns', 'Columns', 'shares = Units')}
        <${Field} label="Currency" placeholder="The market's" autocomplete="off" ...${typed('currency')} />
        <${Checkbox} name="ignoreTotals" label="Ignore totals" checked=${options.ignoreTotals} onValue=${(ignoreTotals) => onChange({ ignoreTotals })} />
        <div class="whole-row"><${Field} label="Symbol map: a CSV of the broker's names and the market's" type="file" name="symbolFile" onChange=${mapping.run} /></div>
      </fieldset>
      <datalist id="time-zones">${TIME_ZONES}</datalist>
    </details>
    ${mapping.error && html`<${Failure} error=${mapping.error} />`}
  <//>`;
}
