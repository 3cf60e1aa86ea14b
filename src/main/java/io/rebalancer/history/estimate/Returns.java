package io.rebalancer.history.estimate;

import io.rebalancer.history.csv.ListExcerpt;
import io.rebalancer.history.prices.PriceTable;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * One asset's simple returns, one for each period, with NaN where a return is missing or
 * unreliable.
 *
 * <p>A price is carried forward over a short gap, so the whole move counts when trading resumes.
 * That keeps both mean and variance unbiased.
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never leaves the package.
record Returns(String symbol, double[] values) {

  private static final int LONGEST_GAP = 5;

  /** A move by more than this factor is kept but reported, as a possible unadjusted split. */
  private static final double SUSPECT_MOVE = 1.8;

  /** Computes a column's returns. A move by a factor above {@code maxJump} is an outlier. */
  static Returns of(ClosingPrices closes, int column, double maxJump, Consumer<String> notes) {
    PriceTable table = closes.table();
    double[] values = new double[table.rows() - 1];
    Arrays.fill(values, Double.NaN);
    Map<String, List<String>> findings = new LinkedHashMap<>();
    BiConsumer<String, String> found =
        (what, where) -> findings.computeIfAbsent(what, key -> new ArrayList<>()).add(where);
    int last = -1;
    for (int row = 0; row < table.rows(); row++) {
      double price = table.price(row, column);
      if (Double.isNaN(price)) {
        continue;
      }
      if (last < 0) {
        if (row > 0) {
          found.accept("starts late, on", table.day(row).toString());
        }
        last = row;
        continue;
      }
      double before = table.price(last, column);
      if (factor(before, price) > maxJump && isSpike(table, column, row, before, maxJump)) {
        found.accept("dropped a wild price (--max-jump) on", move(table, row, before, price));
        continue;
      }
      if (factor(before, price) > maxJump) {
        found.accept(
            "left out the return of a wild jump (--max-jump) on", move(table, row, before, price));
      } else if (row - last - 1 > LONGEST_GAP
          || pause(table, last, row) > closes.longestPauseDays()) {
        found.accept(
            "left out the return over a long gap,", table.day(last) + " to " + table.day(row));
      } else {
        Arrays.fill(values, last, row - 1, 0);
        values[row - 1] = price / before - 1;
        for (int gap = last + 1; gap < row; gap++) {
          found.accept("carried its price over a gap on", table.day(gap).toString());
        }
        if (factor(before, price) > SUSPECT_MOVE) {
          found.accept(
              "kept a move that may be an unadjusted split on", move(table, row, before, price));
        }
      }
      last = row;
    }
    if (last >= 0 && last < table.rows() - 1) {
      found.accept("ends early, on", table.day(last).toString());
    }
    String symbol = table.symbols().get(column);
    findings.forEach(
        (what, where) -> notes.accept(symbol + ": " + what + " " + ListExcerpt.of(where) + "."));
    return new Returns(symbol, values);
  }

  double[] known() {
    return Arrays.stream(values).filter(value -> !Double.isNaN(value)).toArray();
  }

  /** Returns true if the price soon reverts, or if no price follows soon enough to confirm it. */
  private static boolean isSpike(
      PriceTable table, int column, int row, double before, double maxJump) {
    double[] next =
        IntStream.range(row + 1, Math.min(table.rows(), row + 1 + LONGEST_GAP))
            .mapToDouble(later -> table.price(later, column))
            .filter(price -> !Double.isNaN(price))
            .toArray();
    return next.length == 0
        || Arrays.stream(next)
            .anyMatch(
                price ->
                    factor(before, price) < factor(table.price(row, column), price)
                        && factor(before, price) <= maxJump);
  }

  /** The longest distance in days between adjacent rows, that is, with no price for any asset. */
  private static long pause(PriceTable table, int from, int to) {
    long longest = 0;
    for (int row = from; row < to; row++) {
      longest = Math.max(longest, ChronoUnit.DAYS.between(table.day(row), table.day(row + 1)));
    }
    return longest;
  }

  private static double factor(double a, double b) {
    return Math.max(a / b, b / a);
  }

  private static String move(PriceTable table, int row, double from, double to) {
    return table.day(row) + " (from " + from + " to " + to + ")";
  }
}
