import { whole } from '../lib/format.js';
import { html, useLayoutEffect } from '../lib/preact.js';
import { Button } from './button.js';

const classOf = ({ number, wide, wrap }) =>
  [number && 'number', wide && 'wide-only', wrap && 'wrap'].filter(Boolean).join(' ') || undefined;

/**
 * A column is {title, cell(row)}, and may have `number` (aligned right), `wide` (hidden on phones), `wrap`, `total` (its footer)
 * and `sort` (its name for the service). A false column is left out. `rowKey(row)` keeps the focus with its row when rows move.
 *
 * The table sorts nothing itself: `sorting` is {sort, order}, and `onSort` gets the next one.
 * `selected` is a Map from key to the row as it was when the user ticked it, and `onSelect` gets the next one.
 */
export function DataTable({ label, columns, rows, rowKey, sorting, onSort, selected, onSelect, tall, empty }) {
  useKeptFocus();
  if (rows.length === 0 && empty) return typeof empty === 'string' ? html`<p class="nothing">${empty}</p>` : empty;
  const shown = [onSelect && selectionColumn({ rows, rowKey, selected, onSelect }), ...columns].filter(Boolean);
  const cells = (content) => shown.map((column) => html`<td class=${classOf(column)}>${content(column)}</td>`);
  return html`<div class=${tall ? 'scroll tall' : 'scroll'}>
    <table aria-label=${label}>
      <thead><tr>${shown.map((column) => html`<${ColumnHeading} column=${column} sorting=${sorting} onSort=${onSort} />`)}</tr></thead>
      <tbody>${rows.map((row, index) => html`<tr key=${rowKey ? rowKey(row) : index}>${cells((column) => column.cell(row))}</tr>`)}</tbody>
      ${shown.some((column) => column.total != null) && html`<tfoot><tr>${cells((column) => column.total)}</tr></tfoot>`}
    </table>
  </div>`;
}

/** A row that changes its place is taken out of the document for a moment, which would cost it the focus. */
function useKeptFocus() {
  const focused = document.activeElement;
  useLayoutEffect(() => {
    if (document.activeElement === document.body && focused.closest('tr')) focused.focus({ preventScroll: true });
  });
}

function ColumnHeading({ column, sorting, onSort }) {
  if (!column.sort || !onSort) return html`<th scope="col" class=${classOf(column)}>${column.title}</th>`;
  const current = sorting.sort === column.sort ? sorting.order : undefined;
  const descending = current ? current === 'ascending' : column.number;
  return html`<th scope="col" class=${classOf(column)} aria-sort=${current}>
    <${Button} onClick=${() => onSort({ sort: column.sort, order: descending ? 'descending' : 'ascending' })}>${column.title}<//>
  </th>`;
}

function selectionColumn({ rows, rowKey, selected, onSelect }) {
  const isSelected = (row) => selected.has(rowKey(row));
  function box(label, covered) {
    function toggle(event) {
      const next = new Map(selected);
      for (const row of covered) {
        if (!event.target.checked) next.delete(rowKey(row));
        else if (!isSelected(row)) next.set(rowKey(row), row);
      }
      onSelect(next);
    }
    const all = covered.every(isSelected);
    return html`<input type="checkbox" aria-label=${label} checked=${all} indeterminate=${!all && covered.some(isSelected)} onChange=${toggle} />`;
  }
  return { title: box('Select all on this page', rows), cell: (row) => box(`Select ${rowKey(row)}`, [row]) };
}

/** `onOffset` gets the offset of the page that the user asks for. */
export function Pager({ offset, limit, total, onOffset }) {
  if (total === 0) return null;
  const end = Math.min(offset + limit, total);
  const lastPage = Math.floor((total - 1) / limit) * limit;
  return html`<div class="row spread pager">
    <small role="status">${offset < total ? `${whole(offset + 1)}–${whole(end)}` : 'None'} of ${whole(total)}</small>
    ${
      (offset > 0 || end < total) &&
      html`<div class="row">
      <${Button} disabled=${offset === 0} onClick=${() => onOffset(Math.max(0, Math.min(offset - limit, lastPage)))}>Previous<//>
      <${Button} disabled=${end >= total} onClick=${() => onOffset(end)}>Next<//>
    </div>`
    }
  </div>`;
}
