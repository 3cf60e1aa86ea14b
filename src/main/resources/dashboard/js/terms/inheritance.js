import { keysOf, valueAt } from './fields.js';

const NOT_TERMS = ['investorId', 'marketId', 'modelId', 'reserve', 'yearToDate'];

/** The term that a field belongs to. An account overrides its model one term at a time: a top-level field, or one limit. */
export function termOf(parameter) {
  const keys = keysOf(parameter);
  return keys.slice(0, keys[0] === 'limits' ? 2 : 1).join('.');
}

/** The terms that a document states, such as objective and limits.maxWeight. */
export function statedTerms({ limits = {}, ...rest }) {
  return [...Object.keys(rest).filter((name) => !NOT_TERMS.includes(name)), ...Object.keys(limits).map((name) => `limits.${name}`)];
}

/** What a model, as the list of models gives it, passes on to its followers. */
export function termsOfModel(model) {
  return Object.keys(model?.benchmark ?? {}).length > 0 ? { ...model.terms, benchmark: model.benchmark } : { ...model?.terms };
}

export const isInherited = (parameter, own, inherited) =>
  valueAt(own, termOf(parameter)) == null && valueAt(inherited, termOf(parameter)) != null;

export function inForce(own, inherited) {
  return { ...inherited, ...own, limits: { ...inherited.limits, ...own.limits } };
}

/** The document's values as a Map, by the path of the field that holds each. */
export function fieldValues(document, prefix = '') {
  return new Map(
    Object.entries(document).flatMap(([key, value]) =>
      value?.constructor === Object && prefix + key !== 'benchmark' ? [...fieldValues(value, `${prefix}${key}.`)] : [[prefix + key, value]],
    ),
  );
}

/** The fields that differ between two documents, each as {parameter, from, to}. */
export function differences(before, after) {
  const [from, to] = [fieldValues(before), fieldValues(after)];
  return [...new Set([...from.keys(), ...to.keys()])]
    .map((parameter) => ({ parameter, from: from.get(parameter), to: to.get(parameter) }))
    .filter((change) => JSON.stringify(change.from) !== JSON.stringify(change.to));
}
