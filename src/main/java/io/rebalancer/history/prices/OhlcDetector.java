package io.rebalancer.history.prices;

import io.rebalancer.history.csv.DecimalMark;
import io.rebalancer.history.csv.Numbers;
import io.rebalancer.history.csv.Row;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Recognises open, high, low and close (OHLC) columns by their values, for headers in an unknown
 * language. Read as four assets, they would give a plausible but wrong market.
 */
final class OhlcDetector {

  private static final int MAX_COLUMNS = 10;
  private static final int SAMPLE_ROWS = 100;

  private OhlcDetector() {}

  /**
   * Returns true if four columns lie between a low and a high one among them, and two of the four
   * keep crossing, as open and close do.
   */
  static boolean containsOhlc(List<Row> rows, List<Integer> columns) {
    if (columns.size() > MAX_COLUMNS) {
      return false;
    }
    return Arrays.stream(DecimalMark.values())
        .anyMatch(
            mark ->
                containsOhlc(columns.stream().map(column -> values(rows, column, mark)).toList()));
  }

  private static boolean containsOhlc(List<double[]> columns) {
    for (double[] high : columns) {
      for (double[] low : columns) {
        List<double[]> inside =
            columns.stream().filter(other -> isInside(other, low, high)).toList();
        if (inside.size() >= 4
            && inside.stream().anyMatch(a -> inside.stream().anyMatch(b -> keepCrossing(a, b)))) {
          return true;
        }
      }
    }
    return false;
  }

  private static boolean isInside(double[] values, double[] low, double[] high) {
    int[] known =
        IntStream.range(0, values.length)
            .filter(i -> !Double.isNaN(values[i] + low[i] + high[i]))
            .toArray();
    long inside =
        Arrays.stream(known)
            .filter(i -> low[i] <= values[i] && values[i] <= high[i] && high[i] < 1.5 * low[i])
            .count();
    return 2 * known.length > values.length && inside >= 0.98 * known.length;
  }

  private static boolean keepCrossing(double[] a, double[] b) {
    long crossings =
        IntStream.range(1, a.length).filter(i -> (a[i] - b[i]) * (a[i - 1] - b[i - 1]) < 0).count();
    return crossings > 0.3 * a.length;
  }

  private static double[] values(List<Row> rows, int column, DecimalMark mark) {
    return rows.stream()
        .limit(SAMPLE_ROWS)
        .mapToDouble(row -> Numbers.parse(row.cell(column), mark))
        .toArray();
  }
}
