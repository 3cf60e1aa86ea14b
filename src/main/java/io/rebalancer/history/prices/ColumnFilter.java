package io.rebalancer.history.prices;

import io.rebalancer.history.csv.Cells;
import io.rebalancer.history.csv.Numbers;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Filters out numeric columns that would be mistaken for assets: counters and returns. */
final class ColumnFilter {

  private static final int MIN_ROWS = 8;
  private static final int SAMPLE_ROWS = 500;
  private static final Pattern COUNTER =
      Pattern.compile("unnamed\\d+|no|nr|row|year|quarter|month|week|day|weekday|jahr|monat");
  private static final Pattern WHOLE = Pattern.compile("\\d{1,9}");

  private ColumnFilter() {}

  /**
   * Returns the columns that may hold prices, and names the others in a note. A column with no
   * header, or with a quote field's such as "Change", is kept. Refuses a file of returns only.
   */
  static List<Integer> remove(SourceFile source, TableBounds bounds, List<Integer> columns) {
    List<Integer> signed = columns.stream().filter(c -> isOftenNegative(cells(bounds, c))).toList();
    if (!signed.isEmpty() && signed.size() == columns.size()) {
      throw source.refuse(
          "the numbers in "
              + bounds.names(signed)
              + " are often negative, like returns, or like prices that had dividends subtracted. Give prices instead, adjusted by a ratio if at all.");
    }
    List<Integer> others =
        columns.stream()
            .filter(c -> !bounds.field(c).isQuote() && !bounds.header().cell(c).isEmpty())
            .filter(c -> signed.contains(c) || isCounter(bounds, c))
            .toList();
    if (others.size() == columns.size() || others.isEmpty()) {
      return columns;
    }
    source.note(
        "left out "
            + bounds.names(others)
            + ", which look like counts, returns, or prices that had dividends subtracted (--wide takes every column).");
    return columns.stream().filter(column -> !others.contains(column)).toList();
  }

  private static boolean isOftenNegative(List<String> cells) {
    long negative = cells.stream().filter(Numbers::isNegative).count();
    long different = cells.stream().filter(Numbers::isNegative).distinct().count();
    // A single repeated negative number, such as -99, is a placeholder for a missing price.
    return cells.size() >= MIN_ROWS && different > 2 && 5 * negative > cells.size();
  }

  private static boolean isCounter(TableBounds bounds, int column) {
    List<String> cells = cells(bounds, column);
    if (!cells.stream().allMatch(WHOLE.asMatchPredicate())) {
      return false;
    }
    int[] counts = cells.stream().mapToInt(Integer::parseInt).toArray();
    return COUNTER.matcher(Cells.key(bounds.header().cell(column))).matches()
        || (counts.length >= MIN_ROWS
            && Math.abs(counts[1] - counts[0]) == 1
            && IntStream.range(1, counts.length)
                .allMatch(i -> counts[i] - counts[i - 1] == counts[1] - counts[0]));
  }

  private static List<String> cells(TableBounds bounds, int column) {
    return bounds.body().stream()
        .map(row -> row.cell(column))
        .filter(cell -> !Cells.isMissing(cell))
        .limit(SAMPLE_ROWS)
        .toList();
  }
}
