import { html } from '../../lib/preact.js';
import { isDefault, ruleName, valueAt } from '../../terms/fields.js';
import { fieldValues, statedTerms, termOf, termsOfModel } from '../../terms/inheritance.js';
import { Checkbox, Select } from '../../ui/index.js';

/** The model to follow, and which of the account's own terms still win over it. */
export function ModelChoice({ saved, models, choice, onChoice }) {
  const { modelId = saved.modelId ?? '', released } = choice;
  if (models.length === 0 && !saved.modelId) return null;
  const termsOf = (id) => termsOfModel(models.find((model) => model.modelId === id));
  const overriding = statedTerms(saved).filter((term) => valueAt(termsOf(modelId), term) != null);

  // An own benchmark would hide the weights for which the model was chosen. Other own terms may be the client's wishes, so they stay,
  // apart from the defaults that the service fills in for an account without a model.
  function follow(id) {
    const chosen = [...fieldValues(saved)]
      .filter(([parameter, value]) => !isDefault(parameter, value))
      .map(([parameter]) => termOf(parameter));
    const defaults = saved.modelId ? [] : statedTerms(saved).filter((term) => !chosen.includes(term));
    const hidesWeights = id !== saved.modelId && saved.benchmark && termsOf(id).benchmark;
    onChoice({ ...choice, modelId: id, released: hidesWeights ? [...defaults, 'benchmark'] : defaults });
  }

  const keep = (term, kept) => onChoice({ ...choice, released: kept ? released.filter((other) => other !== term) : [...released, term] });
  return html`<fieldset>
    <legend>Model</legend>
    <div class="whole-row">
      <${Select} name="modelId" aria-label="Model" options=${[['', 'No model'], ...models.map((model) => model.modelId)]} value=${modelId} onValue=${follow} />
    </div>
    ${modelId && html`<small class="whole-row">An empty field has the value in grey.${overriding.length > 0 && ' These own terms win over the model’s:'}</small>`}
    ${overriding.map((term) => html`<${Checkbox} key=${term} name=${`own.${term}`} label=${ruleName(term)} checked=${!released.includes(term)} onValue=${(kept) => keep(term, kept)} />`)}
  </fieldset>`;
}
