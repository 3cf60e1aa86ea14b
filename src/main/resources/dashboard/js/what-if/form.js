import { h } from '../lib/dom.js';
import { ruleName, singleFieldLimits, unitOf, valueAt } from '../investor/rules.js';

const TERMS = ['targetReturn', 'cash', 'feeCap', 'taxCap'];
const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;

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
  if (unit === 'symbols') return text.split(',').map((symbol) => symbol.trim()).filter(Boolean);
  if (!NUMBER.test(text) || !Number.isFinite(Number(text))) {
    throw Object.assign(new Error(`${ruleName(parameter)} is "${text}", but must be a number such as 12.5.`), { field: parameter });
  }
  return unit === 'fraction' ? roundOffNoise(Number(text) / 100) : Number(text);
}

/** The what-if form for a subscription's terms. Only edited fields count as changes. */
export function termsForm(subscription, groups) {
  const inputs = new Map();

  function field(parameter) {
    const input = h('input', {
      name: parameter, value: toText(parameter, valueAt(subscription, parameter)), placeholder: 'none', autocomplete: 'off',
      oninput: () => markEdited(input),
    });
    inputs.set(parameter, input);
    return h('label', h('span', ruleName(parameter), unitOf(parameter) === 'fraction' && ' (%)'), input);
  }

  const edited = (input) => input.value.trim() !== input.defaultValue;

  function markEdited(input) {
    input.toggleAttribute('data-changed', edited(input));
    input.removeAttribute('aria-invalid');
  }

  const bands = groups.flatMap((group) => [`limits.groups.${group}.min`, `limits.groups.${group}.max`]);
  const limited = Object.keys(subscription.limits?.groups ?? {}).length > 0;
  return {
    fields: [
      h('fieldset', h('legend', 'Target, cash and caps'), TERMS.map(field)),
      h('fieldset', h('legend', 'Limits'), singleFieldLimits().map(field)),
      groups.length > 0 && h('details', { open: limited }, h('summary', 'Group limits'), h('fieldset', { 'aria-label': 'Group limits' }, bands.map(field))),
    ],

    changes: () => [...inputs].filter(([, input]) => edited(input)).map(([parameter, input]) =>
      ({ parameter, from: valueAt(subscription, parameter), to: toValue(parameter, input.value.trim()) })),

    /** Fills in a remedy. A remedy that removes a whole group, or all limits, clears every field under it. */
    set({ parameter, value }) {
      for (const [name, input] of inputs) {
        if (name !== parameter && !name.startsWith(`${parameter}.`)) continue;
        input.value = toText(name, value);
        markEdited(input);
      }
    },

    reset() {
      for (const input of inputs.values()) {
        input.value = input.defaultValue;
        markEdited(input);
      }
    },

    markInvalid(parameter) {
      const input = inputs.get(parameter);
      input?.setAttribute('aria-invalid', 'true');
      input?.closest('details')?.setAttribute('open', '');
      input?.focus();
    },
  };
}
