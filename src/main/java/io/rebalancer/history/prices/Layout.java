package io.rebalancer.history.prices;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;

/**
 * Which columns hold prices, and whose.
 *
 * @param symbols the price columns, each with its symbol unless there is a symbol column
 * @param symbolColumn -1 unless each row names its symbol
 * @param description what was taken for what, for the user to check
 */
record Layout(Map<Integer, String> symbols, int symbolColumn, String description) {

  private static final int FEWEST_ROWS_TO_JUDGE = 8;

  static Layout of(Source source, TableBounds frame) {
    List<Integer> numeric = frame.columns(column -> Numbers.fill(frame.body(), column));
    if (source.options().wide()) {
      return wide(source, frame, numeric);
    }
    Map<Integer, String> stacked = StackedHeader.priceColumns(source, frame, numeric);
    if (!stacked.isEmpty()) {
      return new Layout(
          stacked,
          -1,
          "a group of columns for each symbol, with the closing or adjusted price of each");
    }
    int symbolColumn = symbolColumn(source, frame, numeric);
    List<Integer> numbers = numeric.stream().filter(column -> column != symbolColumn).toList();
    List<Integer> candidates =
        source.options().priceColumn() == null
            ? ColumnFilter.remove(source, frame, numbers)
            : numbers;
    if (symbolColumn < 0
        && source.options().priceColumn() == null
        && !isOneQuote(frame, candidates)) {
      return wide(source, frame, candidates);
    }
    int price = priceColumn(source, frame, candidates);
    String from =
        "prices from "
            + frame.name(price)
            + (candidates.size() > 1 ? " (--price-column takes another)" : "");
    return symbolColumn < 0
        ? new Layout(Map.of(price, source.stem()), -1, "one asset, named after the file, " + from)
        : new Layout(
            Map.of(price, ""),
            symbolColumn,
            "symbols from " + frame.name(symbolColumn) + ", " + from);
  }

  private static Layout wide(Source source, TableBounds frame, List<Integer> numeric) {
    Map<Integer, String> symbols = new TreeMap<>();
    for (int column : numeric) {
      if (!frame.header().cell(column).isEmpty()) {
        symbols.put(column, frame.header().cell(column));
      } else if (!isRowNumber(frame, column)) {
        Row row =
            frame.body().stream().filter(r -> !r.cell(column).isEmpty()).findFirst().orElseThrow();
        throw source.refuse(
            "%s stands in column %d, which has no header. Name the column, quote any number that holds the separator, or choose one column with --price-column."
                .formatted(row.show(column), column + 1));
      }
    }
    for (int column : frame.columns(c -> !numeric.contains(c))) {
      if (source.options().dateColumn() == null && hasOtherDates(frame, column)) {
        throw source.refuse(
            "columns %d and %d hold different dates. Name the one that dates all prices with --date-column, or save a file for each."
                .formatted(frame.dateColumn() + 1, column + 1));
      }
    }
    List<Integer> ignored =
        frame.columns(
            c ->
                !Numbers.fill(frame.body(), c)
                    && !frame.header().cell(c).isEmpty()
                    && frame.field(c) != Field.TIME);
    if (!ignored.isEmpty()) {
      source.note("left out " + frame.names(ignored) + ", where there are no prices.");
    }
    return new Layout(symbols, -1, "a column for each symbol");
  }

  private static boolean hasOtherDates(TableBounds frame, int column) {
    return frame.body().stream()
        .anyMatch(
            row ->
                !row.cell(column).equals(row.cell(frame.dateColumn()))
                    && TableBounds.isDate(row.cell(column), false));
  }

  private static boolean isRowNumber(TableBounds frame, int column) {
    return column < frame.dateColumn()
        && frame.body().stream().allMatch(row -> row.cell(column).matches("\\d*"));
  }

  private static int symbolColumn(Source source, TableBounds frame, List<Integer> numeric) {
    if (source.options().symbolColumn() != null) {
      return TableBounds.column(
          source, List.of(frame.header()), "--symbol-column", source.options().symbolColumn());
    }
    long dates = distinct(frame, row -> row.cell(frame.dateColumn()));
    boolean datesRepeat = 3 * dates <= 2L * frame.body().size();
    for (Field field : Field.SYMBOLS) {
      for (int column : frame.columns(c -> frame.field(c) == field)) {
        long symbols = distinct(frame, row -> row.cell(column));
        // A wide table may well have a share called CODE or ID, but its prices keep changing.
        boolean labels =
            !numeric.contains(column)
                || symbols == 1
                || (datesRepeat && 2 * symbols <= frame.body().size());
        if (symbols > 0 && labels) {
          return column;
        }
      }
    }
    if (!datesRepeat) {
      return -1;
    }
    List<Integer> keys =
        frame.columns(
            c ->
                !numeric.contains(c)
                    && frame.field(c) != Field.TIME
                    && !ShareSeries.fill(frame, c)
                    && !hasOtherDates(frame, c)
                    && 2 * distinct(frame, row -> row.cell(frame.dateColumn()) + " " + row.cell(c))
                        > 3 * dates);
    if (keys.size() > 1) {
      throw source.refuse(
          "any of "
              + frame.names(keys)
              + " could hold the symbols. Say which with --symbol-column.");
    }
    return keys.isEmpty() ? -1 : keys.get(0);
  }

  private static long distinct(TableBounds frame, Function<Row, String> key) {
    return frame.body().stream()
        .filter(row -> !row.cell(frame.dateColumn()).isEmpty())
        .map(key)
        .filter(text -> !text.isEmpty())
        .distinct()
        .count();
  }

  /** Whether the columns are the parts of one asset's quote, not an asset each. */
  private static boolean isOneQuote(TableBounds frame, List<Integer> numeric) {
    List<Integer> known = numeric.stream().filter(column -> frame.field(column).isQuote()).toList();
    int parts = known.size();
    if (parts == 1
        && numeric.size() > 1
        && frame.header().cell(known.get(0)).matches("[A-Z]{1,4}")) {
      // NAV or ADJ among other names is a share.
      return false;
    }
    boolean closes =
        numeric.stream()
            .map(frame::field)
            .anyMatch(f -> f == Field.CLOSE || f == Field.ADJUSTED_CLOSE);
    boolean priced = numeric.stream().anyMatch(column -> frame.field(column).isPrice());
    return frame.header().width() == 0
        || (closes && numeric.size() < 20 + parts)
        || (priced && 3 * parts >= numeric.size())
        || (parts > 1 && 2 * parts > numeric.size())
        || (frame.body().size() >= FEWEST_ROWS_TO_JUDGE
            && DailyRange.isAmong(frame.body(), numeric));
  }

  private static int priceColumn(Source source, TableBounds frame, List<Integer> candidates) {
    String wanted = source.options().priceColumn();
    if (wanted != null) {
      int column = TableBounds.column(source, List.of(frame.header()), "--price-column", wanted);
      if (!candidates.contains(column)) {
        throw source.refuse(
            "--price-column names " + frame.name(column) + ", which holds no numbers.");
      }
      return column;
    }
    List<Integer> best = candidates;
    for (Field field : Field.PRICES) {
      List<Integer> named =
          candidates.stream().filter(column -> frame.field(column) == field).toList();
      if (!named.isEmpty()) {
        best = named;
        break;
      }
    }
    if (best.isEmpty()) {
      throw source.refuse("has no column of prices.");
    }
    if (best.size() > 1 || frame.field(best.get(0)) == Field.OTHER) {
      // Only the first few are named, and the price is more likely under an unknown header.
      List<Integer> likeliestFirst =
          best.stream().sorted(Comparator.comparing(c -> frame.field(c) == Field.OTHER)).toList();
      throw source.refuse(
          "it is ambiguous which column is the price: "
              + frame.names(likeliestFirst)
              + ". Say which with --price-column, or pass --wide if each column is an asset.");
    }
    return best.get(0);
  }
}
