// A draft is a model as it is typed: {id, weights, parts, terms, termsDraft, termsJson}.
// A row of the weights or the parts is {key, name, text}, in percent. Until its text is edited it also has its exact `value`.
// `termsDraft` holds the form's changes to `terms`. While the terms are edited as JSON, `termsJson` takes the place of both.
import { exactPercent } from '../lib/format.js';
import { roundOffNoise } from '../terms/draft.js';
import { edited } from '../terms/index.js';

/** As in the service, since published weights are rounded. */
export const LARGEST_SUM = 1.01;

let lastKey = 0;

export const newRow = (name = '', value = null) => ({
  key: ++lastKey,
  name,
  value,
  text: value == null ? '' : String(roundOffNoise(100 * value)),
});

const rowsOf = (weights = {}) => Object.entries(weights).map(([name, value]) => newRow(name, value));

export function draftOf({ modelId = '', weights, models, terms = {} }) {
  return {
    id: modelId,
    weights: weights || models ? rowsOf(weights) : [newRow()],
    parts: rowsOf(models),
    terms,
    termsDraft: new Map(),
    termsJson: null,
  };
}

/** Tracks the weights, trades only when that pays, and sends no order without approval. Risk is on another scale with a risk model. */
export function startingTerms(markets) {
  const withRiskModel = markets.length > 0 && markets.every((market) => market.hasRiskModel);
  return { objective: { riskAversion: withRiskModel ? 50 : 1 }, policy: { orders: 'APPROVE' } };
}

/** Reads 12.5, 12,5 or 12.5% as a number, or gives NaN. */
export const numberOf = (text) =>
  /^(\d+[.,]?\d*|[.,]\d+)(e-?\d+)?\s*%?$/i.test(text.trim()) ? Number.parseFloat(text.replace(',', '.')) : Number.NaN;

export const fractionOf = (percent) => roundOffNoise(percent / 100);

/** A row's fraction, or NaN. */
export const weightOf = (row) => row.value ?? fractionOf(numberOf(row.text));

export const isBlank = (row) => !row.name.trim() && !row.text.trim();

export const sumOf = (rows) => Number(rows.reduce((sum, row) => sum + (weightOf(row) || 0), 0).toFixed(9));

function weightsOf(rows, noun) {
  const weights = new Map();
  for (const row of rows.filter((each) => !isBlank(each))) {
    const name = row.name.trim();
    if (!name) throw new Error(`The weight ${row.text} has no ${noun}.`);
    if (weights.has(name)) throw new Error(`${name} is listed twice.`);
    if (!(weightOf(row) <= 1)) throw new Error(`The weight of ${name} is "${row.text}", but must be a percentage from 0 to 100.`);
    weights.set(name, weightOf(row));
  }
  return Object.fromEntries(weights);
}

export function termsOf({ terms, termsDraft, termsJson }) {
  if (termsJson == null) return termsDraft.size > 0 ? edited(terms, termsDraft) : terms;
  let typed;
  try {
    typed = JSON.parse(termsJson.trim() || '{}');
  } catch (error) {
    throw new Error(`The terms are not valid JSON: ${error.message}`);
  }
  if (typed?.constructor !== Object) throw new Error('The terms must be a JSON object, such as {"limits": {"maxWeight": 0.1}}.');
  return typed;
}

/** The document to save. It throws an Error that names what cannot be read. */
export function modelOf(draft) {
  if (!draft.id) throw new Error('The model needs a name.');
  const model = {
    modelId: draft.id,
    weights: weightsOf(draft.weights, 'symbol'),
    models: weightsOf(draft.parts, 'model'),
    terms: termsOf(draft),
  };
  const sum = sumOf([...draft.weights, ...draft.parts]);
  if (sum > LARGEST_SUM) throw new Error(`The weights sum to ${exactPercent(sum)}, but must sum to at most 100%.`);
  return model;
}

/** The weights that the draft comes to, as [symbol, weight], and the parts that give none. */
export function resultingWeights({ weights, parts }, models) {
  const sums = new Map();
  const add = (symbol, weight) => symbol && weight > 0 && sums.set(symbol, (sums.get(symbol) ?? 0) + weight);
  const missing = [];
  for (const row of weights) add(row.name.trim(), weightOf(row));
  for (const row of parts.filter(({ name }) => name.trim())) {
    const benchmark = Object.entries(models.find((model) => model.modelId === row.name.trim())?.benchmark ?? {});
    if (benchmark.length === 0) missing.push(row.name);
    for (const [symbol, weight] of benchmark) add(symbol, weight * weightOf(row));
  }
  return { weights: [...sums], missing };
}
