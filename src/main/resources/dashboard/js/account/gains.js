import { path, withQuery } from '../lib/api.js';
import { useJson } from '../lib/data.js';
import { counted, money, signedMoney } from '../lib/format.js';
import { html, useState } from '../lib/preact.js';
import { Card, DataTable, DownloadButton, Loaded, Select } from '../ui/index.js';
import { gain } from './figures.js';
import { figureColumn, routeOf, StepPager } from './tables.js';
import { lotColumns } from './trades.js';

const YEARS = 7;

export function RealisedGains({ account: { id, valuation, terms, currency } }) {
  const { yearStart = '01-01' } = terms;
  const thisYear = Number(valuation.date.slice(0, 4)) - (valuation.date.slice(5) < yearStart ? 1 : 0);
  const [year, setYear] = useState(String(thisYear));
  const [walked, setWalked] = useState([]);
  const gains = useJson(walked.at(-1) ?? withQuery(path`subscriptions/${id}/gains`, { year, limit: 25 }), { every: 10000, keep: true });
  const years = Array.from({ length: YEARS }, (_, back) => thisYear - back).map((each) => [
    String(each),
    yearStart === '01-01' ? each : `From ${each}-${yearStart}`,
  ]);

  function choose(next) {
    setYear(next);
    setWalked([]);
  }

  const amount = (value) => money(value, currency);
  const content = ({ items, total, next }) => html`
    <${DataTable} rows=${items} empty="Nothing was sold in this period." columns=${[
      { title: 'Sold', cell: (row) => row.sold },
      ...lotColumns('lotId').map((column) => ({ ...column, wide: column.sort !== 'symbol' })),
      figureColumn('Proceeds', 'proceeds', amount, { wide: true }),
      figureColumn('Cost', 'basis', amount, { wide: true }),
      items.some((row) => row.disallowedLoss > 0) && figureColumn('Disallowed loss', 'disallowedLoss', amount, { wide: true }),
      figureColumn('Gain', 'gain', (value) => gain(value, currency)),
    ]} />
    ${
      total > 0 &&
      html`<${StepPager} text=${counted(total, 'lot')} names=${['Previous', 'Next']}
      onBack=${walked.length > 0 && (() => setWalked(walked.slice(0, -1)))} onForward=${next && (() => gains.loading || setWalked([...walked, routeOf(next)]))} />`
    }`;
  const totals = gains.data?.totals;
  const total = (term) => signedMoney(totals[term].gain, currency);
  return html`<${Card} title="Realised gains" note=${totals && `${total('all')}: ${total('shortTerm')} short-term and ${total('longTerm')} long-term`}
    actions=${html`
      <${Select} name="year" aria-label="Year" options=${[...years, ['', 'All years']]} value=${year} onValue=${choose} />
      <${DownloadButton} route=${withQuery(path`subscriptions/${id}/gains.csv`, { year })} file=${`gains-${id}.csv`}>CSV<//>`}>
    <${Loaded} from=${gains} what="The gains">${content}<//>
  <//>`;
}
