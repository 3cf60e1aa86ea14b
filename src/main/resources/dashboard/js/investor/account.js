import { optional, path } from '../lib/api.js';
import { loadLimits } from './rules.js';

/** An investor's newest allocation and subscription, or null if either is missing. Also loads the limits' labels. */
export async function loadInvestor(id, signal) {
  const [allocation, subscription] = await Promise.all([
    optional(path`allocations/${id}`, { signal }),
    optional(path`subscriptions/${id}`, { signal }),
    loadLimits(signal),
  ]);
  return allocation && subscription && { allocation, subscription };
}

/** The target weights by symbol, or null if the allocation has no positions to describe. */
export function targetWeights(allocation) {
  if (allocation.expectedReturn == null) return null;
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
  const prices = new Map(quotes?.items.map((quote) => [quote.symbol, quote.price]));
  return new Map(holdings.map(({ symbol, shares }) => [symbol, (shares * (prices.get(symbol) ?? 0)) / capital]));
}
