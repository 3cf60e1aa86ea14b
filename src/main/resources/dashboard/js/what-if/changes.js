import { keysOf } from '../investor/rules.js';

/** The change of cash as a deposit, or negative as a withdrawal. Booking the difference keeps fills that arrive meanwhile. */
export function deposit(changes) {
  const cash = changes.find((change) => change.parameter === 'cash');
  return cash ? Number((cash.to - cash.from).toFixed(8)) : 0;
}

/** The subscription with the changes applied, and without its account. */
export function changedTerms({ cash, holdings, accountAsOf, ...subscription }, changes) {
  const terms = structuredClone(subscription);
  for (const { parameter, to } of changes.filter((change) => change.parameter !== 'cash')) {
    const keys = keysOf(parameter);
    const parent = keys.slice(0, -1).reduce(child, terms);
    if (to == null) delete parent[keys.at(-1)];
    else parent[keys.at(-1)] = to;
  }
  return terms;
}

// Uses defineProperty, not assignment, because a group may be named __proto__.
function child(parent, key) {
  if (!Object.hasOwn(parent, key)) Object.defineProperty(parent, key, { value: {}, enumerable: true });
  return parent[key];
}

/** The subscription as it would be after saving. */
export function proposal(subscription, changes) {
  return { ...changedTerms(subscription, changes), cash: subscription.cash + deposit(changes), holdings: subscription.holdings };
}
