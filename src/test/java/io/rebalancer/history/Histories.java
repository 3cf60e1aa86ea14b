package io.rebalancer.history;

import io.rebalancer.history.estimate.ClosingPrices;
import io.rebalancer.history.estimate.MarketTerms;
import io.rebalancer.history.prices.PriceTable;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Made-up price histories. */
public final class Histories {

  public static final MarketTerms TERMS = new MarketTerms("m", null, 0, 1, Map.of());

  private Histories() {}

  /** Random walks that drift upwards and move together, a row for each day. */
  public static double[][] randomWalks(int rows, int assets, long seed) {
    Random random = new Random(seed);
    double[][] prices = new double[rows][assets];
    Arrays.setAll(prices[0], i -> 20 + 15 * i);
    for (int row = 1; row < rows; row++) {
      double common = 0.002 + 0.005 * random.nextGaussian();
      double[] before = prices[row - 1];
      Arrays.setAll(
          prices[row],
          i -> Math.rint(before[i] * (1 + common + 0.01 * random.nextGaussian()) * 100) / 100);
    }
    return prices;
  }

  /** Symbols A, B, C and so on, on weekdays from Monday 2024-01-01. */
  public static PriceTable table(double[][] prices) {
    return table(prices, row -> LocalDate.of(2024, 1, 1).plusDays(row / 5 * 7L + row % 5));
  }

  public static PriceTable table(double[][] prices, IntFunction<LocalDate> day) {
    List<String> symbols =
        IntStream.range(0, prices[0].length).mapToObj(i -> Character.toString('A' + i)).toList();
    return PriceTable.of(symbols, IntStream.range(0, prices.length).mapToObj(day).toList(), prices);
  }

  public static ClosingPrices closes(double[][] prices) {
    return ClosingPrices.of(table(prices), null, note -> {});
  }

  /** Removes one asset's prices from row {@code from} up to, but not including, {@code to}. */
  public static void blank(double[][] prices, int asset, int from, int to) {
    IntStream.range(from, to).forEach(row -> prices[row][asset] = Double.NaN);
  }
}
