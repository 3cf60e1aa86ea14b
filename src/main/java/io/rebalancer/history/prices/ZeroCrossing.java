package io.rebalancer.history.prices;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Finds where a price history crosses 0, as happens when dividends or futures rolls were subtracted
 * from earlier prices. Such a history changes sign by a step of the usual size. A placeholder such
 * as -99, or a stray minus sign, makes a much larger step and does not count.
 */
final class ZeroCrossing {

  /**
   * How many rows on each side give the usual step. It is local, since steps grow with the price.
   */
  private static final int NEIGHBOURS = 20;

  private static final double MAX_USUAL_STEPS = 6;

  private ZeroCrossing() {}

  /** Returns the time of the positive price at each crossing, oldest first. */
  static List<Instant> find(Map<PriceTime, Double> positive, Map<PriceTime, Double> negative) {
    Map<PriceTime, Double> all = new TreeMap<>(negative);
    all.putAll(positive);
    List<PriceTime> priceTimes = List.copyOf(all.keySet());
    double[] prices = all.values().stream().mapToDouble(Double::doubleValue).toArray();
    return IntStream.range(1, prices.length)
        .filter(row -> changesSign(prices, row))
        .filter(row -> step(prices, row) <= MAX_USUAL_STEPS * usualStep(prices, row))
        .mapToObj(row -> priceTimes.get(prices[row] > 0 ? row : row - 1).time())
        .toList();
  }

  private static double usualStep(double[] prices, int row) {
    return IntStream.range(Math.max(1, row - NEIGHBOURS), Math.min(prices.length, row + NEIGHBOURS))
        .filter(other -> !changesSign(prices, other))
        .mapToDouble(other -> step(prices, other))
        .average()
        .orElse(0);
  }

  private static boolean changesSign(double[] prices, int row) {
    return (prices[row] > 0) != (prices[row - 1] > 0);
  }

  private static double step(double[] prices, int row) {
    return Math.abs(prices[row] - prices[row - 1]);
  }
}
