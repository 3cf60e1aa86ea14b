import { edited, remove, toValue } from '../../terms/draft.js';
import { isDefault } from '../../terms/fields.js';
import { differences, inForce, statedTerms, termsOfModel } from '../../terms/inheritance.js';

/**
 * What the user has chosen. `modelId` is undefined for the saved one, and empty for none. `released` lists the own terms that
 * are given up for the model's, and `draft` is the terms form's.
 */
export const NO_CHANGE = { modelId: undefined, released: [], draft: new Map() };

/** Drops the floating-point noise of a sum. */
export const toMoney = (amount) => Number(amount.toFixed(8));
const inheritedFrom = (models, modelId) => termsOfModel(models.find((model) => model.modelId === modelId));

export const savedTerms = (valuation) => valuation.ownTerms ?? valuation.terms;

/** The own and the inherited terms that the form starts from. An account that leaves its model keeps the model's terms as its own. */
export function baseOf(saved, { modelId = saved.modelId, released }, models) {
  if (!modelId) {
    const { modelId: left, ...own } = saved.modelId ? inForce(saved, inheritedFrom(models, saved.modelId)) : saved;
    return { own, inherited: {} };
  }
  const own = { ...structuredClone(saved), modelId };
  for (const term of released) remove(own, term);
  return { own, inherited: inheritedFrom(models, modelId) };
}

/**
 * What a choice comes to. `body` has only the account's own terms. It leaves out the account, and the reserve and yearToDate
 * unless the user changed them, so the ledger keeps its own. It throws for a field that cannot be read.
 */
export function planOf(saved, choice, models) {
  const draft = new Map(choice.draft);
  const deposit = toValue('deposit', draft.get('deposit')) ?? 0;
  draft.delete('deposit');
  const { own, inherited } = baseOf(saved, choice, models);
  const after = edited(own, draft, inherited);
  const { reserve = 0, yearToDate = {}, ...body } = after;
  if (draft.has('reserve')) body.reserve = reserve;
  if ([...draft.keys()].some((parameter) => parameter.startsWith('yearToDate.'))) body.yearToDate = yearToDate;
  const terms = inForce(after, inherited);
  const changes = differences(inForce(saved, inheritedFrom(models, saved.modelId)), terms).filter(
    ({ parameter, from, to }) => !isDefault(parameter, from) || !isDefault(parameter, to),
  );
  const [ownBefore, ownAfter] = [statedTerms(saved), statedTerms(after)];
  return {
    body,
    deposit,
    terms,
    changes,
    overridden: after.modelId ? ownAfter.filter((term) => !ownBefore.includes(term)) : [],
    released: after.modelId ? ownBefore.filter((term) => !ownAfter.includes(term)) : [],
    changesTerms: changes.length > 0 || differences(saved, after).length > 0,
    reserve: body.reserve ?? toMoney(Math.max(0, reserve + Math.min(0, deposit))),
  };
}

/** The subscriptions to send before and after the deposit is booked. Either may be missing. */
export function updatesOf({ body, deposit, changesTerms }) {
  if (body.reserve == null || deposit >= 0) return { before: changesTerms && body };
  // The withdrawal lowers the reserve, so it is first reserved too. A retry books no withdrawal, so the result is then stated.
  const { yearToDate, ...after } = body;
  return { before: { ...body, reserve: toMoney(body.reserve - deposit) }, after };
}
