import { percent } from '../lib/format.js';
import { html, useId, useLayoutEffect, useMemo, useRef, useState } from '../lib/preact.js';
import { Button, Card, DataTable, Notice, Suggestions, usePaged } from '../ui/index.js';
import { cashOf, largestFirst, WeightBar } from './bar.js';
import { isBlank, LARGEST_SUM, newRow, resultingWeights, sumOf, weightOf } from './draft.js';
import { PasteDialog } from './paste.js';

/** Rows of a name and a weight. `known` is the Set of names to suggest, and any other gets the remark `unknown`. */
function WeightRows({ noun, rows: all, onRows, known, unknown, onPaste, children }) {
  const { rows, pager, showRow } = usePaged(all, 15);
  const list = useId();
  const host = useRef();
  const added = useRef();
  useLayoutEffect(() => {
    host.current.querySelector(`[data-row="${added.current}"]`)?.focus();
    added.current = undefined;
  });
  const change = (row, changes) => onRows(all.map((each) => (each === row ? { ...row, ...changes } : each)));
  function add() {
    const row = newRow();
    added.current = row.key;
    showRow(all.length);
    onRows([...all, row]);
  }
  function remove(row) {
    host.current.querySelector('.adder').focus();
    onRows(all.filter((each) => each !== row));
  }
  const columns = [
    {
      title: noun,
      cell: (
        row,
      ) => html`<input class="cell" data-row=${row.key} aria-label=${noun} list=${list} autocomplete="off" spellcheck=${false} value=${row.name}
        onInput=${({ target }) => change(row, { name: target.value })} onPaste=${onPaste} />
        ${row.name.trim() && known && !known.has(row.name.trim()) && html`<small class="toned" data-tone="warning">${unknown}</small>`}`,
    },
    {
      title: 'Weight (%)',
      number: true,
      cell: (
        row,
      ) => html`<input class="cell number" inputmode="decimal" autocomplete="off" aria-label=${`Weight of ${row.name}`} value=${row.text}
        aria-invalid=${(row.text.trim() !== '' && !(weightOf(row) <= 1)) || undefined} onInput=${({ target }) => change(row, { text: target.value, value: null })}
        onKeyDown=${({ key }) => key === 'Enter' && row === all.at(-1) && add()} />`,
    },
    {
      title: html`<span class="visually-hidden">Remove</span>`,
      number: true,
      cell: (row) => html`<${Button} kind="quiet" aria-label=${`Remove ${row.name}`} onClick=${() => remove(row)}>×<//>`,
    },
  ];
  return html`<div class="weight-rows" ref=${host}>
    ${all.length > 0 && html`<${DataTable} label=${`${noun} weights`} columns=${columns} rows=${rows} rowKey=${(row) => row.key} />`}
    ${pager}
    <div class="row spread pager"><${Button} class="adder" onClick=${add}>Add a ${noun.toLowerCase()}<//>${children}</div>
    <${Suggestions} id=${list} values=${known} />
  </div>`;
}

function RunningSum({ sum }) {
  if (sum <= 1) return html`<p class="sum" role="status"><b>${percent(sum)}</b> allocated, and <b>${percent(1 - sum)}</b> left in cash</p>`;
  return html`<p class="sum toned" role="status" data-tone=${sum > LARGEST_SUM ? 'error' : 'warning'}><b>${percent(sum)}</b> is ${percent(sum - 1)} too much</p>`;
}

export function WeightsCard({ draft, onChange, symbols }) {
  const [pasted, setPasted] = useState();
  function pasteCells(event) {
    const text = event.clipboardData.getData('text');
    if (!/[\t\n]/.test(text.trim())) return;
    event.preventDefault();
    setPasted(text);
  }
  return html`<${Card} title="Weights" note="Whatever they and any blend leave is cash" actions=${html`<${Button} onClick=${() => setPasted('')}>Paste from a spreadsheet…<//>`}>
    <${WeightRows} noun="Symbol" rows=${draft.weights} onRows=${(weights) => onChange({ weights })} known=${symbols} unknown="No market lists it" onPaste=${pasteCells}>
      <${RunningSum} sum=${sumOf([...draft.weights, ...draft.parts])} />
    <//>
    ${pasted != null && html`<${PasteDialog} text=${pasted} symbols=${symbols} onRows=${(weights) => onChange({ weights })} onClose=${() => setPasted(undefined)} />`}
  <//>`;
}

export function BlendCard({ draft, onChange, models }) {
  const others = useMemo(() => new Set(models.map((model) => model.modelId).filter((id) => id !== draft.id)), [models, draft.id]);
  return html`<${Card} title="Blend" note="Other models that this one holds. It takes their weights, and not their terms.">
    <${WeightRows} noun="Model" rows=${draft.parts} onRows=${(parts) => onChange({ parts })} known=${others} unknown="No such model" />
  <//>`;
}

export function ResultCard({ draft, models }) {
  const { weights, missing } = resultingWeights(draft, models);
  const { rows, pager } = usePaged(largestFirst(weights), 10);
  if (weights.length === 0 && missing.length === 0) return null;
  const columns = [
    { title: 'Symbol', cell: ([symbol]) => symbol, total: 'Cash' },
    { title: 'Weight', number: true, cell: ([, weight]) => percent(weight), total: percent(cashOf(weights)) },
  ];
  return html`<${Card} title="Resulting weights">
    ${
      missing.length > 0
        ? html`<${Notice} tone="warning"><p>There are no weights for ${missing.join(', ')}. Accounts that follow this model wait until there are.</p><//>`
        : html`<div class="padded"><${WeightBar} weights=${weights} /></div>
        ${!draft.parts.every(isBlank) && html`<${DataTable} label="Resulting weights" columns=${columns} rows=${rows} />${pager}`}`
    }
  <//>`;
}
