import { defaultOf, ruleName, unitOf } from '../investor/rules.js';
import { h } from '../lib/dom.js';

const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;
const SIDES = [['', 'Buy and sell'], ['BUY', 'Buy'], ['SELL', 'Sell']];

// Rounding to 15 digits removes the floating-point noise of converting to and from percent.
const roundOffNoise = (value) => Number(value.toPrecision(15));

function toText(parameter, value) {
  if (value == null) return '';
  if (Array.isArray(value)) return value.join(', ');
  return String(unitOf(parameter) === 'fraction' ? roundOffNoise(100 * value) : value);
}

function toValue(parameter, text) {
  const unit = unitOf(parameter);
  if (text === '' && parameter !== 'cash') return null;
  if (unit === 'text' || unit === 'side') return text;
  if (unit === 'symbols') return text.split(',').map((symbol) => symbol.trim()).filter(Boolean);
  if (!NUMBER.test(text) || !Number.isFinite(Number(text))) {
    throw Object.assign(new Error(`${ruleName(parameter)} is "${text}", but must be a number such as 12.5.`), { field: parameter });
  }
  return unit === 'fraction' ? roundOffNoise(Number(text) / 100) : Number(text);
}

/** A labelled input for one parameter of a subscription, whose saved value is given. Fractions are typed in percent. */
export function termField(parameter, saved) {
  const savedText = toText(parameter, saved);
  const unit = unitOf(parameter);
  const input = unit === 'side'
    ? h('select', { name: parameter, oninput: markEdited }, SIDES.map(([value, name]) => h('option', { value }, name)))
    : h('input', { name: parameter, placeholder: toText(parameter, defaultOf(parameter)) || 'none', autocomplete: 'off', oninput: markEdited });
  const label = h('label', h('span', ruleName(parameter), unit === 'fraction' && ' (%)'), input);
  const text = () => input.value.trim();
  const edited = () => text() !== savedText;

  function markEdited() {
    input.toggleAttribute('data-changed', edited());
    input.removeAttribute('aria-invalid');
  }

  function set(value) {
    input.value = toText(parameter, value);
    markEdited();
  }

  set(saved);
  return {
    label,
    input,
    set,
    reset: () => set(saved),
    reveal: () => input.closest('details')?.setAttribute('open', ''),

    /** The change that the user made, or null. A field is hidden where it does not apply, which removes its value. */
    change() {
      if (label.hidden) return saved == null ? null : { parameter, from: saved, to: null };
      return edited() ? { parameter, from: saved, to: toValue(parameter, text()) } : null;
    },
  };
}
