import { money, percent, price, quantity, time } from '../lib/format.js';
import { html, useMemo, useState } from '../lib/preact.js';
import { Badge, Card, SearchField } from '../ui/index.js';
import { Divergence, digitsFor, gain, scaleOf } from './figures.js';
import { figureColumn, LocalTable, symbolColumn } from './tables.js';

const PAGE = 25;
const DOUBTS = { STALE: 'Stale', SUSPECT: 'Suspect', MISSING: 'No price', UNLISTED: 'Unlisted' };

/** The rows whose symbol has the text that the user typed, and the field for it, which a short list does without. */
export function useSymbolSearch(rows) {
  const [text, setText] = useState('');
  const found = useMemo(() => rows.filter((row) => row.symbol.toLowerCase().includes(text.trim().toLowerCase())), [rows, text]);
  return [
    found,
    (text || rows.length > PAGE) &&
      html`<${SearchField} name="symbol" aria-label="Find a symbol" placeholder="Find a symbol" value=${text} onValue=${setText} />`,
  ];
}

function symbolCell({ symbol, priceState, priceAsOf }) {
  const title = priceAsOf && `The last good price is from ${time(priceAsOf)}`;
  return html`<b title=${symbol}>${symbol}</b>
    ${DOUBTS[priceState] && html`${' '}<${Badge} tone=${priceState === 'SUSPECT' ? 'error' : 'warning'} title=${title}>${DOUBTS[priceState]}<//>`}`;
}

export function Holdings({ valuation, targets }) {
  const { currency, cash, reserve, cashWeight } = valuation;
  const [rows, search] = useSymbolSearch(targets.holdings);
  const scale = scaleOf(targets.holdings.map((holding) => holding.drift));
  const digits = digitsFor(targets.holdings);
  const weight = (fraction) => percent(fraction, digits);
  const priceCell = (row) =>
    html`${price(row.price == null ? null : Number(row.price.toPrecision(7)), currency)}${row.localPrice != null && html`<small class="below">${price(row.localPrice)} ${row.localCurrency}</small>`}`;
  const columns = [
    { ...symbolColumn, cell: symbolCell, total: reserve > 0 ? 'Cash less reserve' : 'Cash' },
    figureColumn('Shares', 'shares', quantity, { wide: true }),
    { title: 'Price', number: true, wide: true, cell: priceCell },
    figureColumn('Value', 'value', (value) => money(value, currency), {
      wide: targets.name != null,
      total: money(cash - reserve, currency),
    }),
    figureColumn('Gain', 'unrealisedGain', null, { wide: true, cell: (row) => gain(row.shares > 0 ? row.unrealisedGain : null, currency) }),
    figureColumn('Weight', 'weight', weight, { total: weight(cashWeight) }),
    targets.name && figureColumn(targets.name, 'targetWeight', weight, { total: weight(targets.cashTarget) }),
    targets.name &&
      figureColumn('Drift', 'drift', (fraction) => html`<${Divergence} fraction=${fraction} scale=${scale} digits=${digits} />`, {
        by: (row) => row.drift && Math.abs(row.drift),
      }),
  ];
  return html`<${Card} title="Holdings" note=${targets.note} actions=${search}>
    <${LocalTable} columns=${columns} rows=${rows} rowKey=${(row) => row.symbol} limit=${PAGE} sorted=${{ sort: 'value', order: 'descending' }}
      empty=${search ? 'No symbol matches.' : 'The account holds only cash.'} />
  <//>`;
}
