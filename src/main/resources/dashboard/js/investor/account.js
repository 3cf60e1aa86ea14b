import { json, optional, path } from '../lib/api.js';
import { loadFields } from './rules.js';

/** Stands for a market that has not come yet. */
const UNKNOWN_MARKET = { hasRiskModel: true, hasExpectedReturns: true };

/** An investor's newest allocation, subscription and market summary, or null if they are not subscribed. Also loads the fields' labels. */
export async function loadInvestor(id, signal) {
  const [allocation, subscription, { markets }] = await Promise.all([
    optional(path`allocations/${id}`, { signal }),
    optional(path`subscriptions/${id}`, { signal }),
    json('overview', { signal }),
    loadFields(signal),
  ]);
  if (!allocation || !subscription) return null;
  return { allocation, subscription, market: markets.find(({ marketId }) => marketId === subscription.marketId) ?? UNKNOWN_MARKET };
}

/** Whether the allocation has positions and figures. One that is infeasible or waiting has none. */
export const hasTarget = (allocation) => allocation.variance != null;

/** What the `volatility` of an investor's allocations measures. */
export function riskMeasure({ subscription, market }) {
  if (!market.hasRiskModel) return { name: 'Distance', note: 'of the weights from the benchmark' };
  return subscription.benchmark ? { name: 'Tracking error', note: 'against the benchmark' } : { name: 'Volatility', note: 'of the return' };
}

/** The target weights by symbol, or null if the allocation has no positions to describe. */
export function targetWeights(allocation) {
  if (!hasTarget(allocation)) return null;
  return new Map(allocation.positions.map((position) => [position.symbol, position.weight]));
}

/** The account's weights before the allocation's trades. */
export async function heldWeights({ allocation, subscription }, signal) {
  if (!(allocation.capital > 0)) return null;
  const weights = targetWeights(allocation);
  if (!weights) return holdingsAtMarket(subscription, allocation.capital, signal);
  for (const { symbol, side, value } of allocation.trades) {
    const bought = (side === 'BUY' ? value : -value) / allocation.capital;
    weights.set(symbol, Math.max(0, (weights.get(symbol) ?? 0) - bought));
  }
  return weights;
}

async function holdingsAtMarket({ marketId, holdings = [] }, capital, signal) {
  const quotes = await optional(path`markets/${marketId}/prices`, { signal });
  const prices = new Map(quotes?.items.map((quote) => [quote.symbol, quote.currency ? quote.convertedPrice : quote.price]));
  return new Map(holdings.map(({ symbol, shares }) => [symbol, (shares * (prices.get(symbol) ?? 0)) / capital]));
}
