import { bandOf, keysOf } from '../investor/rules.js';

const roundOffNoise = (amount) => Number(amount.toFixed(8));
const changesAny = (changes, field) => changes.some(({ parameter }) => keysOf(parameter)[0] === field);

/** The change of cash as a deposit, or negative as a withdrawal. Booking the difference keeps fills that arrive meanwhile. */
export function deposit(changes) {
  const cash = changes.find((change) => change.parameter === 'cash');
  return cash ? roundOffNoise(cash.to - cash.from) : 0;
}

const withdrawal = (changes) => Math.max(0, -deposit(changes));

/** The reserve after saving: the one that the user typed, or else what a withdrawal leaves of the account's. */
export function reserveAfter({ reserve = 0 }, changes) {
  const typed = changes.find((change) => change.parameter === 'reserve');
  return typed ? (typed.to ?? 0) : roundOffNoise(Math.max(0, reserve - withdrawal(changes)));
}

/** The subscription as it would be after saving. */
export function proposal(subscription, changes) {
  const { accountAsOf, ...changed } = applied(subscription, changes);
  return { ...changed, cash: subscription.cash + deposit(changes), reserve: reserveAfter(subscription, changes) };
}

/**
 * The subscriptions to send before and after the change of cash is booked; either may be missing. They leave out the account
 * with its loss sales, and the reserve and yearToDate unless the user changed them, so the ledger keeps its own.
 */
export function updates(subscription, changes) {
  if (changes.every((change) => change.parameter === 'cash')) return {};
  const { cash, holdings, accountAsOf, reserve, yearToDate, lossSales, washableLosses, ...terms } = applied(subscription, changes);
  const before = changesAny(changes, 'yearToDate') ? { ...terms, yearToDate } : terms;
  if (!changesAny(changes, 'reserve')) return { before };
  // The withdrawal lowers the reserve, so it is first reserved too. A retry books no withdrawal, so the result is then stated.
  const wanted = reserveAfter(subscription, changes);
  return {
    before: { ...before, reserve: roundOffNoise(wanted + withdrawal(changes)) },
    after: withdrawal(changes) > 0 ? { ...terms, reserve: wanted } : null,
  };
}

function applied(subscription, changes) {
  const changed = structuredClone(subscription);
  for (const { parameter, to } of changes) {
    const keys = keysOf(parameter);
    const parent = keys.slice(0, -1).reduce(child, changed);
    if (to == null) delete parent[keys.at(-1)];
    else parent[keys.at(-1)] = structuredClone(to);
    const band = bandOf(parameter);
    if (band && Object.keys(parent).length === 0) delete changed.limits[band.kind][band.name];
  }
  return changed;
}

// Uses defineProperty, not assignment, because a group or a symbol may be named __proto__.
function child(parent, key) {
  if (!Object.hasOwn(parent, key)) Object.defineProperty(parent, key, { value: {}, enumerable: true, configurable: true });
  return parent[key];
}
