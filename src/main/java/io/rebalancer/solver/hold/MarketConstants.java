package io.rebalancer.solver.hold;

import io.rebalancer.model.Asset;
import io.rebalancer.model.Market;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;

/** What all proofs in one market share. It is derived once, and lives as long as the market. */
final class MarketConstants {
  private static final Map<Market, MarketConstants> CACHE =
      Collections.synchronizedMap(new WeakHashMap<>());

  final int size;
  final List<Asset> assets;
  final RiskSplit risk;
  final double[] lotSize;
  final boolean[] divisible;
  final boolean statesCurrencies;

  /** Expected returns above that of cash, and 0 where the market states none. */
  final double[] excessReturn;

  /** The square roots of D, and 0 where that is negative. */
  final double[] rootDiagonal;

  final double[] ones;
  final double[] zeros;
  final double meanVariance;
  final double maxVariance;
  final double maxExcessReturn;

  private final Map<String, double[]> groupMembers = new ConcurrentHashMap<>();

  private MarketConstants(Market market) {
    size = market.size();
    assets = market.assets();
    risk = RiskSplit.of(market.risk());
    lotSize = assets.stream().mapToDouble(Asset::lotSize).toArray();
    statesCurrencies = assets.stream().anyMatch(asset -> asset.currency() != null);
    divisible = new boolean[size];
    excessReturn = new double[size];
    for (int i = 0; i < size; i++) {
      Asset asset = assets.get(i);
      divisible[i] = asset.divisible();
      excessReturn[i] =
          asset.hasExpectedReturn() ? asset.expectedReturn() - market.cashReturn() : 0;
    }
    rootDiagonal = Arrays.stream(risk.diagonal).map(d -> Math.sqrt(Math.max(0, d))).toArray();
    zeros = new double[size];
    ones = new double[size];
    Arrays.fill(ones, 1);
    meanVariance = Arrays.stream(risk.variance).average().orElseThrow();
    maxVariance = Arrays.stream(risk.variance).max().orElseThrow();
    maxExcessReturn = Arrays.stream(excessReturn).map(Math::abs).max().orElseThrow();
  }

  static MarketConstants of(Market market) {
    MarketConstants known = CACHE.get(market);
    if (known == null) {
      // Outside the lock, so that a large market does not hold up the others.
      known = new MarketConstants(market);
      CACHE.put(market, known);
    }
    return known;
  }

  /** 1 for each asset of the group, and 0 for the others. */
  double[] members(String group) {
    return groupMembers.computeIfAbsent(
        group, name -> assets.stream().mapToDouble(a -> name.equals(a.group()) ? 1 : 0).toArray());
  }
}
