package io.rebalancer.book.order;

import io.rebalancer.model.Asset;
import io.rebalancer.model.Portfolio;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Side;
import io.rebalancer.model.Trade;
import io.rebalancer.model.Violation;
import io.rebalancer.model.limit.AppliedLimits;
import io.rebalancer.model.limit.Budget;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Makes an allocation's purchases smaller, by whole lots, until the cash pays for them at newer
 * prices. What is left must cover the reserve and {@code limits.minCash}, as far as it did at the
 * allocation's own prices.
 */
final class PurchaseCut {
  /** A divisible asset is cut in steps of this many shares. */
  private static final BigDecimal FRACTION = new BigDecimal("0.0001");

  private final Problem problem;
  private final List<Trade> trades;
  private final BigDecimal[] shares;
  private final double leastCash;

  private PurchaseCut(List<Trade> trades, Problem solved, Problem current) {
    this.problem = current;
    this.trades = trades;
    shares =
        trades.stream().map(trade -> BigDecimal.valueOf(trade.shares())).toArray(BigDecimal[]::new);
    double required = Math.max(0, new AppliedLimits(current).minCash()) * current.capital();
    leastCash =
        Math.min(required, cashLeft(solved)) - Problem.TOLERANCE * Math.abs(current.capital());
  }

  /** The shares to order for each of the trades, with 0 for a purchase that is dropped. */
  static List<BigDecimal> shares(List<Trade> trades, Problem solved, Problem current) {
    PurchaseCut cut = new PurchaseCut(trades, solved, current);
    cut.fit();
    return Stream.of(cut.shares).map(BigDecimal::stripTrailingZeros).toList();
  }

  private void fit() {
    double shortfall;
    int next;
    while ((shortfall = leastCash - cashLeft(problem)) > 0 && (next = choose(shortfall)) >= 0) {
      shares[next] = shares[next].subtract(cutOf(next, shortfall));
      dropIfTooSmall(next);
    }
  }

  /**
   * The purchase whose cut covers the shortfall with the least to spare, and of equal ones the
   * largest. If none covers it, the largest. Returns -1 if no purchase is left.
   */
  private int choose(double shortfall) {
    Comparator<Integer> byExcess =
        Comparator.comparingDouble(
            i -> {
              double freed = cutOf(i, shortfall).doubleValue() * price(i);
              return freed >= shortfall ? freed : Double.POSITIVE_INFINITY;
            });
    return IntStream.range(0, shares.length)
        .filter(i -> trades.get(i).side() == Side.BUY && shares[i].signum() > 0)
        .boxed()
        .min(byExcess.thenComparingDouble(i -> -shares[i].doubleValue() * price(i)))
        .orElse(-1);
  }

  /** The fewest whole lots of a purchase that are worth the shortfall, or else all of it. */
  private BigDecimal cutOf(int trade, double shortfall) {
    Asset asset = problem.market().asset(assetOf(trade));
    BigDecimal step = asset.divisible() ? FRACTION : BigDecimal.valueOf(asset.lotSize());
    double steps = Math.ceil(shortfall / (step.doubleValue() * price(trade)));
    return step.multiply(BigDecimal.valueOf(steps)).min(shares[trade]);
  }

  /**
   * What is left of a purchase may be below the smallest trade or position that the limits allow.
   */
  private void dropIfTooSmall(int trade) {
    BigDecimal left = shares[trade];
    List<String> broken = rulesBrokenBy(trade);
    shares[trade] = BigDecimal.ZERO;
    if (rulesBrokenBy(trade).containsAll(broken)) {
      shares[trade] = left;
    }
  }

  private List<String> rulesBrokenBy(int trade) {
    return portfolio(problem).violations().stream()
        .filter(violation -> trades.get(trade).symbol().equals(violation.symbol()))
        .map(Violation::rule)
        .toList();
  }

  private double cashLeft(Problem at) {
    double cash = Budget.freeCash(at);
    for (int i = 0; i < shares.length; i++) {
      int asset = assetOf(i);
      double traded = traded(i);
      cash -=
          traded == 0
              ? 0
              : traded * at.price(asset) + at.fee(asset, traded) + at.tax(asset, traded);
    }
    return cash;
  }

  private Portfolio portfolio(Problem at) {
    double[] after = new double[at.size()];
    Arrays.setAll(after, at::held);
    for (int i = 0; i < shares.length; i++) {
      after[assetOf(i)] = Math.max(0, after[assetOf(i)] + traded(i));
    }
    return Portfolio.of(at, after);
  }

  private double traded(int trade) {
    return (trades.get(trade).side() == Side.BUY ? 1 : -1) * shares[trade].doubleValue();
  }

  private double price(int trade) {
    return problem.price(assetOf(trade));
  }

  private int assetOf(int trade) {
    return problem.market().indexOf(trades.get(trade).symbol());
  }
}
