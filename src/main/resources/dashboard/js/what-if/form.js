import { h } from '../lib/dom.js';
import { ruleName, singleFieldLimits, unitOf, valueAt } from '../investor/rules.js';

const TERMS = ['targetReturn', 'cash', 'feeCap', 'taxCap'];
const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;

// Fifteen digits drop the binary noise of scaling by a hundred.
const tidy = (value) => Number(value.toPrecision(15));

function toText(parameter, value) {
  if (value == null) return '';
  if (Array.isArray(value)) return value.join(', ');
  return String(unitOf(parameter) === 'fraction' ? tidy(100 * value) : value);
}

function toValue(parameter, text) {
  const unit = unitOf(parameter);
  if (text === '' && parameter !== 'cash') return null;
  if (unit === 'symbols') return text.split(',').map((symbol) => symbol.trim()).filter(Boolean);
  if (!NUMBER.test(text) || !Number.isFinite(Number(text))) {
    throw Object.assign(new Error(`${ruleName(parameter)} is "${text}", but must be a number such as 12.5.`), { field: parameter });
  }
  return unit === 'fraction' ? tidy(Number(text) / 100) : Number(text);
}

/** The fields of a subscription that may be tried out. Only those that are edited count as changes. */
export function termsForm(subscription, groups) {
  const inputs = new Map();

  function field(parameter) {
    const input = h('input', {
      name: parameter, value: toText(parameter, valueAt(subscription, parameter)), placeholder: 'none', autocomplete: 'off',
      oninput: () => mark(input),
    });
    inputs.set(parameter, input);
    return h('label', h('span', ruleName(parameter), unitOf(parameter) === 'fraction' && ' (%)'), input);
  }

  const edited = (input) => input.value.trim() !== input.defaultValue;

  function mark(input) {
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

    /** Enters a remedy. One that removes a whole group or all limits clears each of their fields. */
    set({ parameter, value }) {
      for (const [name, input] of inputs) {
        if (name !== parameter && !name.startsWith(`${parameter}.`)) continue;
        input.value = toText(name, value);
        mark(input);
      }
    },

    reset() {
      for (const input of inputs.values()) {
        input.value = input.defaultValue;
        mark(input);
      }
    },

    blame(parameter) {
      const input = inputs.get(parameter);
      input?.setAttribute('aria-invalid', 'true');
      input?.closest('details')?.setAttribute('open', '');
      input?.focus();
    },
  };
}
