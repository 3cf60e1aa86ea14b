import { useDebounced } from '../lib/data.js';
import { html, useEffect, useLayoutEffect, useRef, useState } from '../lib/preact.js';

// Each field calls onValue with its new value, and passes other props, such as name, to its control.

export function Field({ label, hint, error, onValue, ...rest }) {
  return html`<label>
    ${label && html`<span>${label}</span>`}
    <input aria-invalid=${error ? true : undefined} onInput=${(event) => onValue?.(event.target.value)} ...${rest} />
    ${error ? html`<small class="toned" data-tone="error" role="alert">${error}</small>` : hint && html`<small>${hint}</small>`}
  </label>`;
}

/** An option is a text or [value, text]. A value that no option has is added, so that the list never hides what is in force. */
export function Select({ label, options, value = '', onValue, ...rest }) {
  const pairs = options.map((option) => (Array.isArray(option) ? option : [option, option]));
  if (!pairs.some(([known]) => known === value)) pairs.push([value, value]);
  return html`<label>
    <span>${label}</span>
    <select value=${value} onChange=${(event) => onValue(event.target.value)} ...${rest}>
      ${pairs.map(([known, text]) => html`<option key=${known} value=${known}>${text}</option>`)}
    </select>
  </label>`;
}

export function Checkbox({ label, onValue, ...rest }) {
  return html`<label class="switch"><input type="checkbox" onChange=${(event) => onValue(event.target.checked)} ...${rest} />${label}</label>`;
}

/** Reports its text once the typing pauses. */
export function SearchField({ value = '', onValue, ...rest }) {
  const [text, setText] = useState(value);
  const reported = useRef(value);
  const settled = useDebounced(text);
  useEffect(() => {
    if (settled === reported.current) return;
    reported.current = settled;
    onValue(settled);
  }, [settled]);
  useLayoutEffect(() => {
    if (value !== reported.current) setText(value);
    reported.current = value;
  }, [value]);
  return html`<${Field} type="search" autocomplete="off" value=${text} onValue=${setText} ...${rest} />`;
}
