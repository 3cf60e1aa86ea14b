import { keysOf } from '../investor/rules.js';

/** A change of cash is a deposit or a withdrawal, so that fills which arrive meanwhile are kept. */
export function deposit(changes) {
  const cash = changes.find((change) => change.parameter === 'cash');
  return cash ? Number((cash.to - cash.from).toFixed(8)) : 0;
}

/** The subscription with the changes made to its terms, and no account. */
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

// Defined, not assigned, because a group may be called __proto__.
function child(parent, key) {
  if (!Object.hasOwn(parent, key)) Object.defineProperty(parent, key, { value: {}, enumerable: true });
  return parent[key];
}

/** The subscription as it would be after saving. */
export function proposal(subscription, changes) {
  return { ...changedTerms(subscription, changes), cash: subscription.cash + deposit(changes), holdings: subscription.holdings };
}
