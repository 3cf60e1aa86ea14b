import { schema } from '../lib/api.js';
import { exactPercent, money, percent, whole, words } from '../lib/format.js';

/** The unit of a field, by the definition in common.json that its schema refers to. */
const UNITS = {
  fraction: 'fraction',
  ratio: 'fraction',
  money: 'money',
  signedMoney: 'money',
  count: 'count',
  positive: 'number',
  nonNegative: 'number',
  names: 'symbols',
  name: 'text',
  side: 'choice',
  monthDay: 'text',
};
const FORMATS = {
  fraction: exactPercent,
  money,
  count: whole,
  number: String,
  symbols: (symbols) => symbols.join(', '),
  choice: choiceName,
  text: String,
  rules: (rules) => rules.map(describe).join('; '),
};
const CHOICES = { OFF: 'Off', AUTO: 'Automatic', APPROVE: 'On approval', FIFO: 'FIFO', LIFO: 'LIFO', HIFO: 'HIFO' };
const WEIGHTS_NAMED = 12;
const BAND = /^limits\.(groups|assets)\.(.+?)(?:\.(min|max))?$/s;

/** The title, unit, default and choices of each field of a subscription, by its path. An object such as limits has no unit. */
const fields = new Map([['deposit', { title: 'Deposit or withdrawal', unit: 'money' }]]);
let loaded = false;

/** Reads the fields from the subscription's schema, once. Await it before naming a rule or showing the form. */
export async function loadFields(signal) {
  if (!loaded) addFields('', await schema('subscription', { signal }));
  loaded = true;
}

function addFields(prefix, { properties = {} }) {
  for (const [name, property] of Object.entries(properties)) {
    const definition = property.$ref?.split('/').at(-1);
    const choices = definition === 'side' ? ['BUY', 'SELL'] : property.enum;
    const unit = property.items?.$ref?.endsWith('/charge') ? 'rules' : choices ? 'choice' : UNITS[definition];
    fields.set(prefix + name, { title: property.title, unit, choices, byDefault: property.default, help: property.description });
    addFields(`${prefix}${name}.`, property);
  }
}

/** The paths of an object's members that fit in one input each, in the schema's order. */
export function fieldsOf(parent) {
  return [...fields]
    .filter(([parameter, { unit }]) => unit && keysOf(parameter).slice(0, -1).join('.') === parent)
    .map(([parameter]) => parameter);
}

/** The parts of a path such as limits.assets.BRK.B.max, or null if it is not of a group or an asset. The end may be missing. */
export function bandOf(parameter) {
  const match = BAND.exec(parameter);
  return match && { kind: match[1], name: match[2], end: match[3] };
}

/** Splits a path into its keys. The name of a group or an asset may itself contain dots. */
export function keysOf(parameter) {
  const band = bandOf(parameter);
  return band ? ['limits', band.kind, band.name, band.end].filter(Boolean) : parameter.split('.');
}

export const valueAt = (terms, parameter) =>
  keysOf(parameter).reduce((parent, key) => (parent && Object.hasOwn(parent, key) ? parent[key] : undefined), terms);

export const fieldAt = (parameter) => fields.get(parameter) ?? {};

export function choiceName(choice) {
  return CHOICES[choice] ?? words(choice);
}

export function ruleName(parameter) {
  const band = bandOf(parameter);
  if (band) return band.end ? `${band.name}, at ${band.end === 'min' ? 'least' : 'most'}` : band.name;
  return fieldAt(parameter).title ?? words(keysOf(parameter).at(-1));
}

/** The unit of a parameter, which is a key of FORMATS. */
export function unitOf(parameter) {
  return parameter === 'cash' ? 'money' : (fieldAt(parameter).unit ?? 'fraction');
}

export function ruleValue(parameter, value) {
  if (value == null || value.length === 0) return 'none';
  if (parameter === 'solver.method') return choiceName(value);
  if (parameter === 'benchmark') return largestWeights(value);
  return FORMATS[unitOf(parameter)](value);
}

function largestWeights(benchmark) {
  const weights = Object.entries(benchmark).sort(([, a], [, b]) => b - a);
  const named = weights.slice(0, WEIGHTS_NAMED).map(([symbol, weight]) => `${symbol} ${percent(weight)}`);
  return named.join(', ') + (weights.length > named.length ? `, and ${whole(weights.length - named.length)} more` : '');
}

/** A fee or tax rule, or a part of one: "rate 0.10%, min 5". */
function describe(rule) {
  if (Array.isArray(rule)) return `(${rule.map(describe).join('; ')})`;
  if (rule?.constructor !== Object) return String(rule);
  return Object.entries(rule)
    .map(([name, value]) => `${words(name).toLowerCase()} ${/rate$/i.test(name) ? exactPercent(value) : describe(value)}`)
    .join(', ');
}

/** Whether a field has the value that it would have if it were left out. */
export const isDefault = (parameter, value) => value == null || value.length === 0 || value === fieldAt(parameter).byDefault;
