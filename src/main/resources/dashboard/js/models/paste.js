import { counted, percent } from '../lib/format.js';
import { html, useState } from '../lib/preact.js';
import { ConfirmDialog, Notice, Select } from '../ui/index.js';
import { fractionOf, LARGEST_SUM, newRow, numberOf, sumOf } from './draft.js';

const UNITS = [
  ['percent', 'Percent: 60 is 60%'],
  ['fraction', 'Fractions: 0.6 is 60%'],
];

function cellsOf(line) {
  const separator = ['\t', ';'].find((each) => line.includes(each));
  const cells = separator ? line.split(separator) : (/^(.+?)[\s,]+([-+\d.,]+\s*%?)$/.exec(line.trim())?.slice(1) ?? [line]);
  return cells.map((cell) => cell.trim().replace(/^"(.*)"$/, '$1'));
}

/** Reads lines of a symbol and its weight. A header, a total and cash are `skipped`. Any other line without one weight is a `problem`. */
function readLines(text, symbols) {
  const found = { entries: [], skipped: [] };
  for (const [index, line] of text
    .split('\n')
    .filter((each) => each.trim())
    .entries()) {
    const [name, ...rest] = cellsOf(line);
    const numbers = rest.filter((cell) => numberOf(cell) >= 0);
    const weights = numbers.length > 1 ? numbers.filter((cell) => cell.endsWith('%')) : numbers;
    const isHeader = index === 0 && !rest.some((cell) => /^[-+]?[\d.,]/.test(cell));
    if (!symbols?.has(name) && (isHeader || /^(total|sum|cash)$/i.test(name))) found.skipped.push(name);
    else if (!name || weights.length !== 1) found.problem ??= `"${line.trim()}" must have a symbol and one weight of 0 or more.`;
    else found.entries.push({ name, number: numberOf(weights[0]), hasSign: weights[0].endsWith('%') });
  }
  return found;
}

export function PasteDialog({ text: pasted, symbols, onRows, onClose }) {
  const [text, setText] = useState(pasted);
  const [chosenUnit, setUnit] = useState();
  const { entries, skipped, problem } = readLines(text, symbols);
  const bare = entries.filter((entry) => !entry.hasSign);
  const unit =
    chosenUnit ??
    (bare.length === entries.length && bare.reduce((sum, entry) => sum + entry.number, 0) <= LARGEST_SUM ? 'fraction' : 'percent');
  const rows = entries.map(({ name, number, hasSign }) => newRow(name, hasSign || unit === 'percent' ? fractionOf(number) : number));
  return html`<${ConfirmDialog} title="Paste from a spreadsheet" confirm="Replace the weights" disabled=${problem != null || rows.length === 0} onConfirm=${() => onRows(rows)} onClose=${onClose}>
    <label>
      <span>A symbol and its weight on each line</span>
      <textarea name="pasted" rows="9" spellcheck=${false} placeholder=${'HOME\t60%\nBONDS\t40%'} value=${text} onInput=${({ target }) => setText(target.value)} />
    </label>
    ${bare.length > 0 && html`<${Select} label="The numbers are" name="unit" options=${UNITS} value=${unit} onValue=${setUnit} />`}
    ${
      problem
        ? html`<${Notice} tone="error"><p>${problem}</p><//>`
        : html`<p class="muted" role="status">${counted(rows.length, 'weight')}, ${percent(sumOf(rows))} in all.${skipped.length > 0 && ` Left out: ${skipped.join(', ')}.`}</p>`
    }
  <//>`;
}
