package io.rebalancer.history.study;

import io.rebalancer.model.Asset;
import io.rebalancer.model.Portfolio;
import io.rebalancer.model.Problem;
import io.rebalancer.model.limit.AppliedLimits;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;

/** The usual heuristics for rounding to whole lots. Any of them may break a rule. */
public enum Rounding {
  DOWN,
  NEAREST,
  /**
   * Rounds down, and then adds a lot to each of the positions that lost most value, as far as the
   * budget and the upper limits on weights allow, until both the target return and the amount
   * invested are restored.
   */
  GREEDY;

  /** Absorbs numerical error, so that 2.9999999 lots count as 3. */
  private static final double LOT_TOLERANCE = 1e-7;

  /**
   * Rounds the wanted shares, by symbol, so that every trade is a whole number of lots, or the sale
   * of a whole holding where the market allows that.
   */
  public Portfolio apply(Problem problem, Map<String, Double> wanted) {
    double[] exact =
        problem.market().assets().stream()
            .mapToDouble(asset -> wanted.getOrDefault(asset.symbol(), 0.0))
            .toArray();
    double[] shares = new double[exact.length];
    Arrays.setAll(
        shares, i -> roundTrade(problem, i, exact[i], this == NEAREST ? 0.5 : LOT_TOLERANCE));
    return this == GREEDY ? refill(problem, exact, shares) : Portfolio.of(problem, shares);
  }

  private static double roundTrade(Problem problem, int index, double shares, double offset) {
    Asset asset = problem.market().asset(index);
    if (asset.divisible()) {
      return shares;
    }
    if (problem.market().sellRemainders() && shares < Problem.NO_SHARES) {
      return 0;
    }
    double held = problem.held(index);
    double lots =
        Math.max(
            Math.floor((shares - held) / asset.lotSize() + offset),
            -Math.floor(held / asset.lotSize() + LOT_TOLERANCE));
    return Math.max(0, held + lots * asset.lotSize());
  }

  private static Portfolio refill(Problem problem, double[] exact, double[] shares) {
    List<Integer> byShortfall =
        IntStream.range(0, shares.length)
            .filter(i -> exact[i] - shares[i] > LOT_TOLERANCE * problem.market().asset(i).lotSize())
            .boxed()
            .sorted(Comparator.comparingDouble(i -> (shares[i] - exact[i]) * problem.price(i)))
            .toList();
    double riskless = Portfolio.of(problem, exact).riskless();
    Double target = problem.subscription().targetReturn();
    AppliedLimits limits = new AppliedLimits(problem);
    Portfolio portfolio = Portfolio.of(problem, shares);
    for (int i : byShortfall) {
      if (portfolio.riskless() <= riskless
          && (target == null || portfolio.expectedReturn() >= limits.minReturn())) {
        break;
      }
      double[] more = shares.clone();
      more[i] += problem.market().asset(i).lotSize();
      Portfolio larger = Portfolio.of(problem, more);
      double charges =
          problem.subscription().objective() == null ? 0 : larger.fees() + larger.taxes();
      if (larger.riskless() - charges >= limits.minCash() * problem.capital()
          && larger.value(i) <= limits.assetMax(i) * problem.capital()) {
        shares[i] = more[i];
        portfolio = larger;
      }
    }
    return portfolio;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
