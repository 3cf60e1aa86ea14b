package io.rebalancer.history.prices;

import io.rebalancer.history.csv.Cells;
import io.rebalancer.history.csv.DecimalMark;
import io.rebalancer.history.csv.ListExcerpt;
import io.rebalancer.history.csv.Numbers;
import io.rebalancer.history.csv.Row;
import io.rebalancer.history.csv.Sheet;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads price files: wide, long or one for each symbol, in any mix. */
public final class PriceFiles {

  /** A few undated rows are footers or typos. A larger share means that the dates were misread. */
  private static final double MAX_UNDATED = 0.1;

  private static final int FOOTER_ROWS = 3;

  private PriceFiles() {}

  /** Reads a file with everything auto-detected, and discards the notes. */
  public static PriceTable read(Path file) {
    return read(List.of(file), ReadOptions.DETECT, note -> {});
  }

  /**
   * Reads files, or folders of them, into one table.
   *
   * @param notes receives messages on what was read, assumed and dropped
   * @throws InvalidInputException for a file that is unreadable or ambiguous
   */
  public static PriceTable read(List<Path> paths, ReadOptions options, Consumer<String> notes) {
    PriceTableBuilder builder = new PriceTableBuilder();
    for (Path path : paths) {
      for (Path file : filesIn(new SourceFile(path, options, notes))) {
        read(new SourceFile(file, options, notes), builder);
      }
    }
    return builder.build(options.timeZone() != null, notes);
  }

  private static List<Path> filesIn(SourceFile source) {
    if (!Files.isDirectory(source.path())) {
      return List.of(source.path());
    }
    try (Stream<Path> entries = Files.list(source.path())) {
      List<Path> files =
          entries
              .filter(
                  file -> String.valueOf(file.getFileName()).matches("(?i)[^.].*\\.(csv|tsv|txt)"))
              .sorted()
              .toList();
      if (files.isEmpty()) {
        throw source.refuse("is a folder with no .csv, .tsv or .txt file in it.");
      }
      return files;
    } catch (IOException e) {
      throw source.refuse("cannot be listed: " + e.getMessage());
    }
  }

  private static void read(SourceFile source, PriceTableBuilder builder) {
    Sheet sheet = Sheet.read(source);
    TableBounds allRows = TableBounds.find(source, sheet);
    int timeColumn =
        allRows.columns(column -> allRows.field(column) == Field.TIME).stream()
            .findFirst()
            .orElse(-1);
    List<@Nullable PriceTime> dates =
        DateColumn.read(source, allRows.body(), allRows.dateColumn(), timeColumn);
    List<Row> rows = new ArrayList<>();
    List<PriceTime> priceTimes = new ArrayList<>();
    List<Row> undated = new ArrayList<>();
    for (int i = 0; i < dates.size(); i++) {
      PriceTime priceTime = dates.get(i);
      if (priceTime == null) {
        undated.add(allRows.body().get(i));
      } else {
        rows.add(allRows.body().get(i));
        priceTimes.add(priceTime);
      }
    }
    requireOneHeader(source, allRows, undated);
    reportUndated(source, allRows, undated);
    TableBounds bounds =
        new TableBounds(
            allRows.above(), allRows.header(), rows, allRows.dateColumn(), allRows.width());
    PriceLayout layout = PriceLayout.of(source, bounds);
    requireAligned(source, bounds);
    DecimalMark mark =
        PriceMark.detect(source, sheet.separator(), rows, List.copyOf(layout.symbols().keySet()));
    source.note(
        "read "
            + rows.size()
            + " rows: "
            + layout.description()
            + (mark == DecimalMark.COMMA ? ", with decimal commas." : "."));
    reportCurrencies(source, bounds);
    int seriesColumn = ShareSeries.column(bounds, layout);
    List<String> unnamed = new ArrayList<>();
    Map<String, Boolean> priced = new HashMap<>();
    for (int i = 0; i < rows.size(); i++) {
      Row row = rows.get(i);
      for (Map.Entry<Integer, String> column : layout.symbols().entrySet()) {
        String symbol =
            layout.symbolColumn() < 0 ? column.getValue() : row.cell(layout.symbolColumn());
        String cell = row.cell(column.getKey());
        if (symbol.isEmpty()) {
          unnamed.add("line " + row.line());
          continue;
        }
        priced.merge(symbol, !Cells.isMissing(cell), Boolean::logicalOr);
        if (!Cells.isMissing(cell)) {
          builder.add(
              new RawPrice(
                  source.requireLegible(symbol),
                  row.cell(seriesColumn),
                  priceTimes.get(i),
                  cell,
                  Numbers.parse(cell, mark)));
        }
      }
    }
    priced.values().removeIf(hasPrice -> hasPrice);
    if (!priced.isEmpty()) {
      source.note(
          "left out "
              + String.join(", ", new TreeSet<>(priced.keySet()))
              + ", with nothing in the price column (--price-column takes another).");
    }
    if (!unnamed.isEmpty()) {
      source.note("dropped rows without a symbol: " + ListExcerpt.of(unnamed) + ".");
    }
  }

  /** Concatenated files repeat their header. Refuses the file if a repeat has other columns. */
  private static void requireOneHeader(SourceFile source, TableBounds bounds, List<Row> undated) {
    Row header = bounds.header();
    for (Row row : undated) {
      boolean isHeader =
          row.width() > 1
              && Field.of(row.cell(bounds.dateColumn())).isDate()
              && row.cell(bounds.dateColumn()).equals(header.cell(bounds.dateColumn()));
      if (isHeader && !row.cells().equals(header.cells())) {
        throw source.refuse(
            "line %d starts another table, with other columns than line %d. Save each as a file of its own."
                .formatted(row.line(), header.line()));
      }
    }
  }

  private static void reportUndated(SourceFile source, TableBounds bounds, List<Row> undated) {
    if (undated.isEmpty()) {
      return;
    }
    String examples =
        ListExcerpt.of(undated.stream().map(row -> row.show(bounds.dateColumn())).toList());
    long priced = undated.stream().filter(row -> row.count(Numbers::isNumber) > 0).count();
    if (undated.size() == bounds.body().size()
        || priced > Math.max(FOOTER_ROWS, MAX_UNDATED * bounds.body().size())) {
      throw source.refuse(
          "these are not dates: "
              + examples
              + ". Correct them, or check --date-order and --date-column.");
    }
    source.note("dropped rows without a date: " + examples + ".");
  }

  /** Refuses a row wider than the header: an unquoted separator shifts prices to other columns. */
  private static void requireAligned(SourceFile source, TableBounds bounds) {
    int named =
        bounds.above().stream().mapToInt(Row::width).reduce(bounds.header().width(), Math::max);
    if (bounds.header().width() == 0 || bounds.width() <= named) {
      return;
    }
    for (Row row : bounds.body()) {
      if (row.width() > named && Numbers.isNumber(row.cell(row.width() - 1))) {
        throw source.refuse(
            "line %d has %d cells, but the header names %d. Quote any cell that holds the separator."
                .formatted(row.line(), row.width(), named));
      }
    }
  }

  private static void reportCurrencies(SourceFile source, TableBounds bounds) {
    for (int column : bounds.columns(c -> bounds.field(c) == Field.CURRENCY)) {
      List<String> currencies =
          bounds.body().stream()
              .map(row -> row.cell(column))
              .filter(cell -> !cell.isEmpty())
              .distinct()
              .map(Cells::quote)
              .toList();
      if (currencies.size() > 1) {
        source.note(
            "has prices in several currencies, which are not converted: "
                + ListExcerpt.of(currencies)
                + ".");
      }
    }
  }
}
