package io.rebalancer.history.prices;

import io.rebalancer.history.csv.Numbers;
import io.rebalancer.history.csv.Row;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;

/**
 * Which columns hold prices, and for which symbols.
 *
 * @param symbols the price columns, each with its symbol unless there is a symbol column
 * @param symbolColumn the column that names each row's symbol, or -1
 * @param description the layout in words, for the user to check
 */
record PriceLayout(Map<Integer, String> symbols, int symbolColumn, String description) {

  private static final int MIN_ROWS_TO_JUDGE = 8;

  static PriceLayout of(SourceFile source, TableBounds bounds) {
    List<Integer> numeric =
        bounds.columns(column -> Numbers.isNumericColumn(bounds.body(), column));
    if (source.options().wide()) {
      return wide(source, bounds, numeric);
    }
    Map<Integer, String> stacked = StackedHeader.priceColumns(source, bounds, numeric);
    if (!stacked.isEmpty()) {
      return new PriceLayout(
          stacked,
          -1,
          "a group of columns for each symbol, with the closing or adjusted price of each");
    }
    int symbolColumn = symbolColumn(source, bounds, numeric);
    List<Integer> numbers = numeric.stream().filter(column -> column != symbolColumn).toList();
    List<Integer> candidates =
        source.options().priceColumn() == null
            ? ColumnFilter.remove(source, bounds, numbers)
            : numbers;
    if (symbolColumn < 0
        && source.options().priceColumn() == null
        && !isSingleAsset(bounds, candidates)) {
      return wide(source, bounds, candidates);
    }
    int price = priceColumn(source, bounds, candidates);
    String from =
        "prices from "
            + bounds.name(price)
            + (candidates.size() > 1 ? " (--price-column takes another)" : "");
    return symbolColumn < 0
        ? new PriceLayout(
            Map.of(price, source.stem()), -1, "one asset, named after the file, " + from)
        : new PriceLayout(
            Map.of(price, ""),
            symbolColumn,
            "symbols from " + bounds.name(symbolColumn) + ", " + from);
  }

  private static PriceLayout wide(SourceFile source, TableBounds bounds, List<Integer> numeric) {
    Map<Integer, String> symbols = new TreeMap<>();
    for (int column : numeric) {
      if (!bounds.header().cell(column).isEmpty()) {
        symbols.put(column, bounds.header().cell(column));
      } else if (!isRowNumber(bounds, column)) {
        Row row =
            bounds.body().stream().filter(r -> !r.cell(column).isEmpty()).findFirst().orElseThrow();
        throw source.refuse(
            "%s stands in column %d, which has no header. Name the column, quote any number that holds the separator, or choose one column with --price-column."
                .formatted(row.show(column), column + 1));
      }
    }
    for (int column : bounds.columns(c -> !numeric.contains(c))) {
      if (source.options().dateColumn() == null && hasOtherDates(bounds, column)) {
        throw source.refuse(
            "columns %d and %d hold different dates. Name the one that dates all prices with --date-column, or save a file for each."
                .formatted(bounds.dateColumn() + 1, column + 1));
      }
    }
    List<Integer> ignored =
        bounds.columns(
            c ->
                !Numbers.isNumericColumn(bounds.body(), c)
                    && !bounds.header().cell(c).isEmpty()
                    && bounds.field(c) != Field.TIME);
    if (!ignored.isEmpty()) {
      source.note("left out " + bounds.names(ignored) + ", where there are no prices.");
    }
    return new PriceLayout(symbols, -1, "a column for each symbol");
  }

  private static boolean hasOtherDates(TableBounds bounds, int column) {
    return bounds.body().stream()
        .anyMatch(
            row ->
                !row.cell(column).equals(row.cell(bounds.dateColumn()))
                    && TableBounds.isDate(row.cell(column), false));
  }

  private static boolean isRowNumber(TableBounds bounds, int column) {
    return column < bounds.dateColumn()
        && bounds.body().stream().allMatch(row -> row.cell(column).matches("\\d*"));
  }

  private static int symbolColumn(SourceFile source, TableBounds bounds, List<Integer> numeric) {
    if (source.options().symbolColumn() != null) {
      return TableBounds.column(
          source, List.of(bounds.header()), "--symbol-column", source.options().symbolColumn());
    }
    long dates = distinct(bounds, row -> row.cell(bounds.dateColumn()));
    boolean datesRepeat = 3 * dates <= 2L * bounds.body().size();
    for (Field field : Field.SYMBOLS) {
      for (int column : bounds.columns(c -> bounds.field(c) == field)) {
        long symbols = distinct(bounds, row -> row.cell(column));
        // In a wide table CODE or ID may be a ticker. Its prices keep changing, whereas symbols
        // repeat.
        boolean labels =
            !numeric.contains(column)
                || symbols == 1
                || (datesRepeat && 2 * symbols <= bounds.body().size());
        if (symbols > 0 && labels) {
          return column;
        }
      }
    }
    if (!datesRepeat) {
      return -1;
    }
    List<Integer> keys =
        bounds.columns(
            c ->
                !numeric.contains(c)
                    && bounds.field(c) != Field.TIME
                    && !ShareSeries.isSeriesColumn(bounds, c)
                    && !hasOtherDates(bounds, c)
                    && 2
                            * distinct(
                                bounds, row -> row.cell(bounds.dateColumn()) + " " + row.cell(c))
                        > 3 * dates);
    if (keys.size() > 1) {
      throw source.refuse(
          "any of "
              + bounds.names(keys)
              + " could hold the symbols. Say which with --symbol-column.");
    }
    return keys.isEmpty() ? -1 : keys.get(0);
  }

  private static long distinct(TableBounds bounds, Function<Row, String> key) {
    return bounds.body().stream()
        .filter(row -> !row.cell(bounds.dateColumn()).isEmpty())
        .map(key)
        .filter(text -> !text.isEmpty())
        .distinct()
        .count();
  }

  /** Returns true if the columns are the fields of one asset, such as open, close and volume. */
  private static boolean isSingleAsset(TableBounds bounds, List<Integer> numeric) {
    List<Integer> known =
        numeric.stream().filter(column -> bounds.field(column).isQuote()).toList();
    int quoteFields = known.size();
    if (quoteFields == 1
        && numeric.size() > 1
        && bounds.header().cell(known.get(0)).matches("[A-Z]{1,4}")) {
      // A lone NAV or ADJ among unknown headers is a ticker.
      return false;
    }
    boolean closes =
        numeric.stream()
            .map(bounds::field)
            .anyMatch(f -> f == Field.CLOSE || f == Field.ADJUSTED_CLOSE);
    boolean priced = numeric.stream().anyMatch(column -> bounds.field(column).isPrice());
    return bounds.header().width() == 0
        || (closes && numeric.size() < 20 + quoteFields)
        || (priced && 3 * quoteFields >= numeric.size())
        || (quoteFields > 1 && 2 * quoteFields > numeric.size())
        || (bounds.body().size() >= MIN_ROWS_TO_JUDGE
            && OhlcDetector.containsOhlc(bounds.body(), numeric));
  }

  private static int priceColumn(SourceFile source, TableBounds bounds, List<Integer> candidates) {
    String wanted = source.options().priceColumn();
    if (wanted != null) {
      int column = TableBounds.column(source, List.of(bounds.header()), "--price-column", wanted);
      if (!candidates.contains(column)) {
        throw source.refuse(
            "--price-column names " + bounds.name(column) + ", which holds no numbers.");
      }
      return column;
    }
    List<Integer> best = candidates;
    for (Field field : Field.PRICES) {
      List<Integer> named =
          candidates.stream().filter(column -> bounds.field(column) == field).toList();
      if (!named.isEmpty()) {
        best = named;
        break;
      }
    }
    if (best.isEmpty()) {
      throw source.refuse("has no column of prices.");
    }
    if (best.size() > 1 || bounds.field(best.get(0)) == Field.OTHER) {
      // The message names only the first few, so list unknown headers first: they are likelier to
      // be the price.
      List<Integer> likeliestFirst =
          best.stream().sorted(Comparator.comparing(c -> bounds.field(c) == Field.OTHER)).toList();
      throw source.refuse(
          "it is ambiguous which column is the price: "
              + bounds.names(likeliestFirst)
              + ". Say which with --price-column, or pass --wide if each column is an asset.");
    }
    return best.get(0);
  }
}
