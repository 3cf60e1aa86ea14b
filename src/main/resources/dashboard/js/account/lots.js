import { counted, money, signedMoney, time } from '../lib/format.js';
import { html, useMemo } from '../lib/preact.js';
import { Card, Loading, Tile } from '../ui/index.js';
import { gain, gainTone } from './figures.js';
import { RealisedGains } from './gains.js';
import { useSymbolSearch } from './holdings.js';
import { sum } from './measures.js';
import { figureColumn, LocalTable } from './tables.js';
import { lotColumns, SoldLots } from './trades.js';

export function LotsTab({ account }) {
  const { valuation, allocation, currency } = account;
  const lots = useMemo(
    () => valuation.holdings.flatMap(({ symbol, taxLots = [] }) => taxLots.map((lot) => ({ symbol, ...lot }))),
    [valuation],
  );
  const [rows, search] = useSymbolSearch(lots);
  if (!account.withLots) return html`<${Loading} />`;

  function tile(title, chosen) {
    const valued = lots.filter((lot) => lot.unrealisedGain != null && chosen(lot));
    const total = sum(valued, (lot) => lot.unrealisedGain);
    return html`<${Tile} title=${title} value=${signedMoney(total, currency)} tone=${gainTone(total)} note=${`unrealised, in ${counted(valued.length, 'lot')}`} />`;
  }

  const unvalued = lots.filter((lot) => lot.unrealisedGain == null).length;
  const columns = [
    ...lotColumns('id'),
    figureColumn('Cost', 'cost', (amount) => money(amount, currency), { wide: true }),
    figureColumn('Value', 'value', (amount) => money(amount, currency), { wide: true }),
    figureColumn('Gain', 'unrealisedGain', (amount) => gain(amount, currency)),
  ];
  return html`
    <div class="tiles">
      ${tile('Short-term', (lot) => lot.term === 'SHORT')}
      ${tile('Long-term', (lot) => lot.term === 'LONG')}
      ${tile('Lots at a loss', (lot) => lot.unrealisedGain < 0)}
    </div>
    <${SoldLots} allocation=${allocation} currency=${currency} note=${`, at the prices of ${time(allocation.asOf)}`} />
    <${Card} title="Open lots" actions=${search} note=${unvalued > 0 && `The totals leave out ${counted(unvalued, 'lot')} with no price or cost.`}>
      <${LocalTable} columns=${columns} rows=${rows} empty=${search ? 'No symbol matches.' : 'The account holds only cash.'} />
    <//>
    <${RealisedGains} account=${account} />`;
}
