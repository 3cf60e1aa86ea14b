import { html } from '../lib/preact.js';
import { toText, withText } from './draft.js';
import { choiceName, fieldAt, ruleName, unitOf, valueAt } from './fields.js';
import { isInherited } from './inheritance.js';

/** The input for one field of the terms. It holds the own value, and shows in grey what applies while it is empty. */
export function TermField({ parameter, form: { own, remaining, inherited, draft, onDraft, invalid }, whenEmpty = 'none' }) {
  const unit = unitOf(parameter);
  const { choices, byDefault, help } = fieldAt(parameter);
  const saved = toText(parameter, valueAt(own, parameter));
  const text = draft.has(parameter) ? (draft.get(parameter) ?? '') : saved;
  const ofModel =
    isInherited(parameter, remaining, inherited) && draft.get(parameter) !== null ? toText(parameter, valueAt(inherited, parameter)) : '';
  const fallback = ofModel || toText(parameter, byDefault);
  const props = {
    name: parameter,
    value: text,
    title: help,
    'data-changed': draft.has(parameter) || undefined,
    'aria-invalid': invalid === parameter || undefined,
    onInput: (event) => onDraft(withText(draft, parameter, event.target.value, saved)),
  };
  const typed = { placeholder: fallback || whenEmpty, autocomplete: 'off', spellcheck: false };
  return html`<label class=${unit === 'rules' ? 'whole-row' : undefined}>
    <span>${ruleName(parameter)}${unit === 'fraction' && ' (%)'}${ofModel && !text && html` <i class="inherited">model</i>`}</span>
    ${
      choices
        ? html`<select ...${props}>
          <option value="">${fallback ? `${ofModel ? 'Model' : 'Default'}: ${choiceName(fallback)}` : 'Any'}</option>
          ${choices.map((choice) => html`<option value=${choice}>${choiceName(choice)}</option>`)}
        </select>`
        : html`<${unit === 'rules' ? 'textarea' : 'input'} ...${typed} ...${props} />`
    }
  </label>`;
}
