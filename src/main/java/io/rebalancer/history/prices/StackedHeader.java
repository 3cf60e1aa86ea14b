package io.rebalancer.history.prices;

import io.rebalancer.history.csv.Cells;
import io.rebalancer.history.csv.ListExcerpt;
import io.rebalancer.history.csv.Row;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Headers that give each column both a symbol and a field: on two rows, as pandas writes them, or
 * joined, like {@code AAPL.Close} and {@code Close_AAPL}.
 */
final class StackedHeader {

  private static final Pattern DELIMITER = Pattern.compile("[ ._:,-]+");

  private record Heading(String symbol, String field) {}

  private StackedHeader() {}

  /** Returns each symbol's preferred price column, or an empty map if the header is not stacked. */
  static Map<Integer, String> priceColumns(
      SourceFile source, TableBounds bounds, List<Integer> numeric) {
    Map<Integer, Heading> headings = onTwoRows(bounds, numeric);
    if (headings.isEmpty()) {
      headings = joined(bounds, numeric);
    }
    String wanted = source.options().priceColumn();
    List<Predicate<String>> choices = new ArrayList<>();
    if (wanted == null) {
      Field.PRICES.forEach(price -> choices.add(field -> Field.of(field) == price));
    } else {
      choices.add(field -> Cells.key(field).equals(Cells.key(wanted)));
    }
    Map<String, Integer> bySymbol = new HashMap<>();
    for (Predicate<String> choice : choices) {
      headings.forEach(
          (column, heading) -> {
            if (choice.test(heading.field())) {
              bySymbol.putIfAbsent(heading.symbol(), column);
            }
          });
    }
    Map<Integer, String> columns = new TreeMap<>();
    bySymbol.forEach((symbol, column) -> columns.put(column, symbol));
    List<String> unpriced =
        headings.values().stream()
            .map(Heading::symbol)
            .distinct()
            .filter(symbol -> !bySymbol.containsKey(symbol))
            .toList();
    if (!columns.isEmpty() && !unpriced.isEmpty()) {
      source.note("left out " + ListExcerpt.of(unpriced) + ", for want of a price column.");
    }
    Set<Integer> understood = headings.keySet();
    List<Integer> others = numeric.stream().filter(c -> !understood.contains(c)).toList();
    if (!columns.isEmpty() && !others.isEmpty()) {
      source.note("left out " + bounds.names(others) + " (--wide takes every column).");
    }
    return columns;
  }

  private static Map<Integer, Heading> onTwoRows(TableBounds bounds, List<Integer> numeric) {
    List<Row> rows =
        bounds.above().stream()
            .filter(row -> numeric.stream().anyMatch(column -> !row.cell(column).isEmpty()))
            .toList();
    for (int i = rows.size() - 1; i > 0; i--) {
      for (int fieldRow : List.of(i, i - 1)) {
        Row symbols = rows.get(2 * i - 1 - fieldRow);
        Map<Integer, Heading> headings = new TreeMap<>();
        for (int column : numeric) {
          headings.put(
              column,
              new Heading(
                  mergedCell(symbols, column, bounds),
                  mergedCell(rows.get(fieldRow), column, bounds)));
        }
        List<Field> fields =
            headings.values().stream().map(heading -> Field.of(heading.field())).toList();
        boolean labelled = Field.SYMBOLS.contains(Field.of(symbols.cell(bounds.dateColumn())));
        boolean repeats =
            Field.PRICES.stream().anyMatch(price -> Collections.frequency(fields, price) > 1);
        boolean differ = headings.values().stream().distinct().count() == headings.size();
        boolean mostlyFields = 2 * fields.stream().filter(Field::isQuote).count() > fields.size();
        // A row below the fields that repeats one name in every column must hold the symbol.
        boolean oneName =
            fieldRow < i
                && numeric.size() > 2
                && numeric.stream().map(symbols::cell).distinct().count() == 1
                && !Cells.isMissing(symbols.cell(numeric.get(0)));
        if ((labelled || repeats || oneName)
            && differ
            && mostlyFields
            && headings.values().stream().noneMatch(heading -> heading.symbol().isEmpty())) {
          return headings;
        }
      }
    }
    return Map.of();
  }

  /** Looks left from an empty cell: a spreadsheet saves a merged cell in its first column only. */
  private static String mergedCell(Row row, int column, TableBounds bounds) {
    int first = column;
    while (first > bounds.dateColumn() + 1 && row.cell(first).isEmpty()) {
      first--;
    }
    return row.cell(first);
  }

  private static Map<Integer, Heading> joined(TableBounds bounds, List<Integer> numeric) {
    Map<Integer, Heading> headings = new TreeMap<>();
    for (int column : numeric) {
      Heading heading =
          bounds.field(column) == Field.UNKNOWN ? split(bounds.header().cell(column)) : null;
      if (heading != null) {
        headings.put(column, heading);
      }
    }
    // If only some headers split, they may be plain names. Trust the split only if a symbol has
    // several fields.
    boolean grouped =
        headings.values().stream().map(Heading::symbol).distinct().count() < headings.size();
    if (headings.size() < numeric.size() && !grouped) {
      return Map.of();
    }
    boolean labelled =
        !bounds.columns(column -> Field.SYMBOLS.contains(bounds.field(column))).isEmpty();
    return labelled ? Map.of() : headings;
  }

  /**
   * Splits a header at the longest field, so {@code AAPL Adj Close} is not the close of "AAPL Adj".
   */
  private static @Nullable Heading split(String header) {
    String text = header.replaceAll("^\\(|['\"]|\\)$", "");
    Heading best = null;
    for (Matcher delimiter = DELIMITER.matcher(text); delimiter.find(); ) {
      String left = text.substring(0, delimiter.start());
      String right = text.substring(delimiter.end());
      for (Heading heading : List.of(new Heading(left, right), new Heading(right, left))) {
        if (!heading.symbol().isEmpty()
            && Field.of(heading.field()).isQuote()
            && (best == null || rank(heading) > rank(best))) {
          best = heading;
        }
      }
    }
    return best;
  }

  /** A price field outranks any other, since LOW and OPEN are also tickers. */
  private static int rank(Heading heading) {
    return heading.field().length() + (Field.of(heading.field()).isPrice() ? 100 : 0);
  }
}
