import { html, useMemo, useState } from '../lib/preact.js';
import { Button, DataTable, Pager } from '../ui/index.js';

/** A DataTable that sorts and pages its rows itself. A column with `sort` has `by(row)`, and rows without a value come last. */
export function LocalTable({ columns, rows, limit = 25, sorted = {}, ...rest }) {
  const [sorting, setSorting] = useState(sorted);
  const [wanted, setOffset] = useState(0);
  const ordered = useMemo(() => {
    const by = columns.find((column) => column?.sort && column.sort === sorting.sort)?.by;
    const sign = sorting.order === 'descending' ? -1 : 1;
    const compare = (a, b) => (a == null) - (b == null) || sign * ((a > b) - (a < b));
    return by ? rows.toSorted((a, b) => compare(by(a), by(b))) : rows;
  }, [rows, sorting]);
  const offset = wanted < rows.length ? wanted : 0;
  function sort(next) {
    setSorting(next);
    setOffset(0);
  }
  return html`
    <${DataTable} columns=${columns} rows=${ordered.slice(offset, offset + limit)} sorting=${sorting} onSort=${sort} ...${rest} />
    ${rows.length > limit && html`<${Pager} offset=${offset} limit=${limit} total=${rows.length} onOffset=${setOffset} />`}`;
}

/** A sortable column of one field of the rows. */
export function figureColumn(title, field, format, more) {
  return { title, number: true, sort: field, by: (row) => row[field], cell: (row) => format(row[field]), ...more };
}

export const symbolColumn = {
  title: 'Symbol',
  sort: 'symbol',
  by: (row) => row.symbol,
  cell: (row) => html`<b title=${row.symbol}>${row.symbol}</b>`,
};

/** A pager for a list that is walked by cursors. A button without its function is disabled. */
export function StepPager({ text, names: [back, forward], onBack, onForward }) {
  return html`<div class="row spread pager">
    <small>${text}</small>
    ${
      (onBack || onForward) &&
      html`<div class="row">
      <${Button} disabled=${!onBack} onClick=${onBack}>${back}<//>
      <${Button} disabled=${!onForward} onClick=${onForward}>${forward}<//>
    </div>`
    }
  </div>`;
}

/** The route of a page's `next`, as json() takes it. */
export const routeOf = (next) => next?.replace('/api/v1/', '');
