// A draft is what the user has typed into the terms form: a Map from a field's path to its text. A field that is as saved has
// no entry. Empty text takes the value out, so that the model's applies again, and null means none even if the model has one.
// The entry 'objective' is 'on' or 'off'.
import { keysOf, ruleName, unitOf, valueAt } from './fields.js';
import { fieldValues, inForce, isInherited, termOf } from './inheritance.js';

const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;

// Rounding to 15 digits removes the floating-point noise of converting to and from percent.
export const roundOffNoise = (value) => Number(value.toPrecision(15));

const invalid = (parameter, problem) => Object.assign(new Error(`${ruleName(parameter)} ${problem}.`), { field: parameter });

/** A value as it is typed. Fractions are typed in percent. */
export function toText(parameter, value) {
  if (value == null || value.length === 0) return '';
  const unit = unitOf(parameter);
  if (unit === 'rules') return JSON.stringify(value);
  if (unit === 'symbols') return value.join(', ');
  return String(unit === 'fraction' ? roundOffNoise(100 * value) : value);
}

export function toValue(parameter, typed) {
  const unit = unitOf(parameter);
  const text = typed?.trim();
  if (!text) return null;
  if (unit === 'text' || unit === 'choice') return text;
  if (unit === 'symbols')
    return text
      .split(',')
      .map((symbol) => symbol.trim())
      .filter(Boolean);
  if (unit === 'rules') return parseRules(parameter, text);
  if (!NUMBER.test(text) || !Number.isFinite(Number(text))) throw invalid(parameter, `is "${text}", but must be a number such as 12.5`);
  return unit === 'fraction' ? roundOffNoise(Number(text) / 100) : Number(text);
}

function parseRules(parameter, text) {
  try {
    return JSON.parse(text);
  } catch {
    throw invalid(parameter, 'must be a JSON list of rules, such as [{"rate": 0.001, "min": 5}]');
  }
}

export function withText(draft, parameter, text, savedText) {
  const next = new Map(draft).set(parameter, text);
  if (text === savedText) next.delete(parameter);
  return next;
}

/** Fills in a remedy. One that removes a whole group, or all limits, clears every field under it. */
export function withRemedy(draft, { parameter, value }, terms) {
  if (value != null) return new Map(draft).set(parameter, toText(parameter, value));
  const removed = keysOf(parameter);
  const under = [parameter, ...fieldValues(terms).keys(), ...draft.keys()].filter((field) =>
    removed.every((key, index) => keysOf(field)[index] === key),
  );
  return new Map([...draft, ...under.filter((field) => valueAt(terms, field)?.constructor !== Object).map((field) => [field, null])]);
}

export const hasObjective = (own, inherited, draft) =>
  inherited.objective != null || (draft.has('objective') ? draft.get('objective') === 'on' : own.objective != null);

/** The own terms without the fields that the user has emptied. A term with none left is the model's again. */
export function withoutEmptied(own, draft) {
  const terms = structuredClone(own);
  for (const [parameter, text] of draft) if (text?.trim() === '') remove(terms, parameter);
  return terms;
}

/** The own terms with the draft applied. It throws an Error whose `field` is the path of the field at fault. */
export function edited(own, draft, inherited = {}) {
  const terms = withoutEmptied(own, draft);
  const objective = hasObjective(own, inherited, draft);
  // Each kind of gap is refused where it does not apply.
  const refusedGap = objective ? 'solver.relativeGap' : 'solver.absoluteGap';
  for (const [parameter, text] of draft) {
    if (parameter === 'objective' || parameter === refusedGap || (!objective && parameter.startsWith('objective.'))) continue;
    const value = toValue(parameter, text);
    if (value != null) put(terms, inherited, parameter, value);
    else if (text === null) lift(terms, inherited, parameter);
  }
  if (valueAt(inForce(terms, inherited), refusedGap) != null) lift(terms, inherited, refusedGap);
  if (!objective) remove(terms, 'objective');
  else if (inherited.objective == null) terms.objective ??= {};
  return terms;
}

/** An own term replaces the model's whole, so the rest of the model's is copied first. */
function put(terms, inherited, parameter, value) {
  const term = termOf(parameter);
  if (isInherited(parameter, terms, inherited)) assign(terms, keysOf(term), structuredClone(valueAt(inherited, term)));
  assign(terms, keysOf(parameter), value);
}

/** Takes a value out, in such a way that the model's does not take its place. */
function lift(terms, inherited, parameter) {
  const term = termOf(parameter);
  if (valueAt(inherited, term) == null) {
    remove(terms, parameter);
  } else if (parameter !== term) {
    put(terms, inherited, parameter, null);
    remove(terms, parameter, keysOf(term).length);
  } else if (Array.isArray(valueAt(inherited, term))) {
    put(terms, inherited, parameter, []);
  } else {
    throw invalid(parameter, 'comes from the model. An account can give another value, but only the model can remove it');
  }
}

// Uses defineProperty, not assignment, because a group or a symbol may be named __proto__.
function assign(parent, [key, ...rest], value) {
  const child = rest.length === 0 ? value : Object.hasOwn(parent, key) ? parent[key] : {};
  Object.defineProperty(parent, key, { value: child, enumerable: true, configurable: true, writable: true });
  if (rest.length > 0) assign(child, rest, value);
}

/** Removes a field, and the objects that this leaves empty, apart from the outermost `kept` of them. */
export function remove(terms, parameter, kept = 0) {
  const keys = keysOf(parameter);
  const parents = [terms];
  for (const key of keys.slice(0, -1)) {
    if (!Object.hasOwn(parents.at(-1), key)) return;
    parents.push(parents.at(-1)[key]);
  }
  for (let depth = keys.length - 1; depth >= kept; depth--) {
    delete parents[depth][keys[depth]];
    if (Object.keys(parents[depth]).length > 0) return;
  }
}
