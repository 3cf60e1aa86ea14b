import { html } from '../lib/preact.js';
import { Card, DataTable, usePaged } from '../ui/index.js';

/** The reader names the command's options. These are the fields that stand for them here. */
const FIELDS = {
  '--time-zone': 'Time zone',
  '--encoding': 'Encoding',
  '--date-order': 'Dates',
  '--decimal': 'Numbers',
  '--leave-out': 'Rows to leave out',
  '--cash-symbol': 'Funds that are cash',
  '--account': 'Account names',
  '--column': 'Columns',
  '--symbols': 'Symbol map',
  '--cash': 'Cash',
  '--currency': 'Currency',
  '--face-value': 'Face value',
  '--sections': 'Sections',
  '--ignore-totals': 'Ignore totals',
};

const inPageTerms = (text) => text.replace(/--[a-z-]+/g, (option) => (FIELDS[option] ? `“${FIELDS[option]}”` : option));

const placeOf = ({ file, line, investorId }) => [inPageTerms(file), line && `line ${line}`, investorId].filter(Boolean).join(' · ');

const COLUMNS = [
  { title: 'File', wide: true, wrap: true, cell: (note) => html`<span title=${note.file}>${inPageTerms(note.file)}</span>` },
  { title: 'Line', wide: true, number: true, cell: (note) => note.line || '' },
  { title: 'Account', wide: true, cell: (note) => note.investorId },
  { title: 'Message', wrap: true, cell: (note) => html`<small class="narrow-only">${placeOf(note)}</small>${inPageTerms(note.message)}` },
];

/** The reader's notes, or its refusals. */
export function NotesCard({ title, note, notes, tone }) {
  const { rows, pager } = usePaged(notes, 10);
  if (notes.length === 0) return null;
  return html`<div class="notes" data-tone=${tone} role=${tone === 'error' ? 'alert' : undefined}>
    <${Card} title=${title} note=${note}><${DataTable} label=${title} columns=${COLUMNS} rows=${rows} />${pager}<//>
  </div>`;
}
