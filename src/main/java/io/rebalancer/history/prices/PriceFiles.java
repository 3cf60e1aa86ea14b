package io.rebalancer.history.prices;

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

  /** A few undated rows are footers or slips. Any more, and the dates were misunderstood. */
  private static final double MOST_UNDATED = 0.1;

  private static final int FOOTER_ROWS = 3;

  private PriceFiles() {}

  /** Reads a file that needs no option, and keeps quiet about what it assumed. */
  public static PriceTable read(Path file) {
    return read(List.of(file), ReadOptions.DETECT, note -> {});
  }

  /**
   * Reads files, or folders of them, into one table.
   *
   * @param notes hears in sentences what was read, assumed and dropped
   * @throws InvalidInputException for a file that is unreadable or ambiguous
   */
  public static PriceTable read(List<Path> paths, ReadOptions options, Consumer<String> notes) {
    PriceTableBuilder quotes = new PriceTableBuilder();
    for (Path path : paths) {
      for (Path file : filesIn(new Source(path, options, notes))) {
        read(new Source(file, options, notes), quotes);
      }
    }
    return quotes.table(options.timeZone() != null, notes);
  }

  private static List<Path> filesIn(Source source) {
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

  private static void read(Source source, PriceTableBuilder quotes) {
    Sheet sheet = Sheet.read(source);
    TableBounds whole = TableBounds.find(source, sheet);
    int timeColumn =
        whole.columns(column -> whole.field(column) == Field.TIME).stream().findFirst().orElse(-1);
    List<@Nullable Moment> dates =
        DateColumn.read(source, whole.body(), whole.dateColumn(), timeColumn);
    List<Row> rows = new ArrayList<>();
    List<Moment> moments = new ArrayList<>();
    List<Row> undated = new ArrayList<>();
    for (int i = 0; i < dates.size(); i++) {
      Moment moment = dates.get(i);
      if (moment == null) {
        undated.add(whole.body().get(i));
      } else {
        rows.add(whole.body().get(i));
        moments.add(moment);
      }
    }
    requireOneHeader(source, whole, undated);
    reportUndated(source, whole, undated);
    TableBounds frame =
        new TableBounds(whole.above(), whole.header(), rows, whole.dateColumn(), whole.width());
    Layout layout = Layout.of(source, frame);
    requireAligned(source, frame);
    ReadOptions.DecimalMark mark =
        Numbers.mark(source, sheet.separator(), rows, List.copyOf(layout.symbols().keySet()));
    source.note(
        "read "
            + rows.size()
            + " rows: "
            + layout.description()
            + (mark == ReadOptions.DecimalMark.COMMA ? ", with decimal commas." : "."));
    reportCurrencies(source, frame);
    int seriesColumn = ShareSeries.column(frame, layout);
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
          quotes.add(
              new RawPrice(
                  source.legible(symbol),
                  row.cell(seriesColumn),
                  moments.get(i),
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
      source.note("dropped rows without a symbol: " + Examples.of(unnamed) + ".");
    }
  }

  /** Files that were joined end to end repeat their header, and must agree on it. */
  private static void requireOneHeader(Source source, TableBounds frame, List<Row> undated) {
    Row header = frame.header();
    for (Row row : undated) {
      boolean isHeader =
          row.width() > 1
              && Field.of(row.cell(frame.dateColumn())).isDate()
              && row.cell(frame.dateColumn()).equals(header.cell(frame.dateColumn()));
      if (isHeader && !row.cells().equals(header.cells())) {
        throw source.refuse(
            "line %d starts another table, with other columns than line %d. Save each as a file of its own."
                .formatted(row.line(), header.line()));
      }
    }
  }

  private static void reportUndated(Source source, TableBounds frame, List<Row> undated) {
    if (undated.isEmpty()) {
      return;
    }
    String examples =
        Examples.of(undated.stream().map(row -> row.show(frame.dateColumn())).toList());
    long priced = undated.stream().filter(row -> row.count(Numbers::isNumber) > 0).count();
    if (undated.size() == frame.body().size()
        || priced > Math.max(FOOTER_ROWS, MOST_UNDATED * frame.body().size())) {
      throw source.refuse(
          "these are not dates: "
              + examples
              + ". Correct them, or check --date-order and --date-column.");
    }
    source.note("dropped rows without a date: " + examples + ".");
  }

  /** A separator inside a cell shifts the rest of its row, which would swap prices. */
  private static void requireAligned(Source source, TableBounds frame) {
    int named =
        frame.above().stream().mapToInt(Row::width).reduce(frame.header().width(), Math::max);
    if (frame.header().width() == 0 || frame.width() <= named) {
      return;
    }
    for (Row row : frame.body()) {
      if (row.width() > named && Numbers.isNumber(row.cell(row.width() - 1))) {
        throw source.refuse(
            "line %d has %d cells, but the header names %d. Quote any cell that holds the separator."
                .formatted(row.line(), row.width(), named));
      }
    }
  }

  private static void reportCurrencies(Source source, TableBounds frame) {
    for (int column : frame.columns(c -> frame.field(c) == Field.CURRENCY)) {
      List<String> currencies =
          frame.body().stream()
              .map(row -> row.cell(column))
              .filter(cell -> !cell.isEmpty())
              .distinct()
              .map(Cells::quote)
              .toList();
      if (currencies.size() > 1) {
        source.note(
            "has prices in several currencies, which are not converted: "
                + Examples.of(currencies)
                + ".");
      }
    }
  }
}
