import { counted } from '../lib/format.js';
import { html, useMemo, useState } from '../lib/preact.js';
import { useSymbols } from '../lib/symbols.js';
import { Badge, Card, Checkbox, DataTable, Suggestions, usePaged } from '../ui/index.js';

/** The number of accounts that hold each symbol that the market lacks. A mapped symbol stays in the list, so that it can be changed. */
function unknownSymbols(accounts, mapped) {
  const counts = new Map([...mapped.keys()].map((symbol) => [symbol, 0]));
  for (const symbol of accounts.flatMap((account) => account.unlisted)) counts.set(symbol, (counts.get(symbol) ?? 0) + 1);
  return [...counts].sort(([one], [other]) => one.localeCompare(other));
}

export function SymbolsCard({ accounts, market, options, onChange }) {
  const listed = useSymbols([market]);
  const unknown = useMemo(() => unknownSymbols(accounts, options.symbols), [accounts, options.symbols]);
  const { rows, pager } = usePaged(unknown, 8);
  const [mistyped, setMistyped] = useState();
  if (unknown.length === 0) return null;

  function map(symbol, target) {
    const symbols = new Map(options.symbols);
    const isListed = listed?.has(target) ?? target !== '';
    if (isListed) symbols.set(symbol, target);
    else symbols.delete(symbol);
    setMistyped(target && !isListed ? symbol : undefined);
    onChange({ symbols });
  }
  function state([symbol, holders]) {
    if (mistyped === symbol) return html`<${Badge} tone="error">Not in the market<//>`;
    return options.symbols.has(symbol) ? html`<${Badge} tone="good">Mapped<//>` : `Held in ${counted(holders, 'account')}`;
  }
  const columns = [
    { title: 'In the file', cell: ([symbol]) => html`<b title=${symbol}>${symbol}</b>` },
    {
      title: 'In the market',
      cell: ([
        symbol,
      ]) => html`<input class="cell" list="listed" autocomplete="off" aria-label=${`Map ${symbol}`} aria-invalid=${mistyped === symbol || undefined}
        defaultValue=${options.symbols.get(symbol)} onChange=${({ target }) => map(symbol, target.value.trim())} />`,
    },
    { title: 'State', cell: state },
  ];
  const ignore = html`<${Checkbox} name="unlisted" label="Hold the unmapped ones outside the portfolio" checked=${options.unlisted === 'IGNORE'}
    onValue=${(on) => onChange({ unlisted: on ? 'IGNORE' : '' })} />`;
  return html`<${Card} title="Unknown symbols" note=${`Market ${market.marketId} lacks these. A holding outside the portfolio is neither valued nor traded.`} actions=${ignore}>
    <${DataTable} label="Unknown symbols" columns=${columns} rows=${rows} rowKey=${([symbol]) => symbol} />
    ${pager}
    <${Suggestions} id="listed" values=${listed} />
  <//>`;
}
