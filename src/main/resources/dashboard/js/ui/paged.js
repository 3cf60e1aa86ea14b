import { html, useMemo, useState } from '../lib/preact.js';
import { Pager } from './table.js';

/** Pages rows that are all in the browser. Returns {rows, pager, showRow}, and no pager for a single page. */
export function usePaged(all, limit) {
  const [wanted, setOffset] = useState(0);
  const offset = Math.max(0, Math.min(wanted, Math.floor((all.length - 1) / limit) * limit));
  return {
    rows: all.slice(offset, offset + limit),
    pager: all.length > limit && html`<${Pager} offset=${offset} limit=${limit} total=${all.length} onOffset=${setOffset} />`,
    showRow: (index) => setOffset(Math.floor(index / limit) * limit),
  };
}

/** The options for an input's `list`. There may be thousands, so they are built only when `values` is a new collection. */
export const Suggestions = ({ id, values }) =>
  useMemo(() => html`<datalist id=${id}>${[...(values ?? [])].map((value) => html`<option value=${value} />`)}</datalist>`, [id, values]);
