import { money, quantity, words } from '../lib/format.js';
import { html } from '../lib/preact.js';
import { Badge, Card } from '../ui/index.js';
import { gain } from './figures.js';
import { figureColumn, LocalTable, symbolColumn } from './tables.js';

export const sideColumn = { title: 'Side', cell: (row) => html`<${Badge} tone=${row.side} />` };

export function TradeTable({ allocation: { trades, fees, taxes }, currency }) {
  const amount = (value) => money(value, currency);
  const columns = [
    sideColumn,
    symbolColumn,
    trades.some((trade) => trade.lots !== trade.shares) && figureColumn('Lots', 'lots', quantity, { wide: true }),
    figureColumn('Shares', 'shares', quantity),
    figureColumn('Value', 'value', amount),
    fees > 0 && figureColumn('Fee', 'fee', amount, { wide: true }),
    taxes > 0 && figureColumn('Tax', 'tax', amount, { wide: true }),
  ];
  return html`<${LocalTable} columns=${columns} rows=${trades} rowKey=${(trade) => trade.symbol} limit=${10} />`;
}

/** What the sales take from each tax lot, and the tax that they will owe. */
export function SoldLots({ allocation: { trades, realisedGain, gainsTax }, currency, note = '' }) {
  const lots = trades.flatMap(({ symbol, taxLots = [] }) => taxLots.map((lot) => ({ symbol, ...lot })));
  if (lots.length === 0) return null;
  const columns = [
    ...lotColumns('id'),
    figureColumn('Gain', 'gain', (amount) => gain(amount, currency)),
    lots.some((lot) => lot.disallowedLoss) &&
      figureColumn('Disallowed loss', 'disallowedLoss', (amount) => money(amount, currency), { wide: true }),
  ];
  return html`<${Card} title="Lots that the trades sell" note=${`Realised gain ${money(realisedGain, currency)}, gains tax ${money(gainsTax, currency)}${note}`}>
    <${LocalTable} columns=${columns} rows=${lots} limit=${10} />
  <//>`;
}

/** The columns that name a tax lot. */
export function lotColumns(idField) {
  const term = (lot) =>
    html`${words(lot.term)}${lot.longTermFrom && html`<small class="wide-only">, long from ${lot.longTermFrom}</small>`}`;
  return [
    symbolColumn,
    { title: 'Lot', wide: true, cell: (lot) => html`<span class="muted" title=${lot[idField]}>${lot[idField]}</span>` },
    { title: 'Acquired', sort: 'acquired', by: (lot) => lot.acquired, cell: (lot) => lot.acquired ?? 'unknown' },
    { title: 'Term', wide: true, cell: term },
    figureColumn('Shares', 'shares', quantity, { wide: true }),
  ];
}
