package io.rebalancer.history.prices;

import io.rebalancer.history.csv.Cells;
import io.rebalancer.history.csv.ListExcerpt;
import io.rebalancer.history.csv.Numbers;
import io.rebalancer.history.csv.Row;
import io.rebalancer.history.csv.Sheet;
import io.rebalancer.history.csv.WrittenDate;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The table within a sheet: its header and body, apart from any titles above it.
 *
 * @param above the few rows above the first dated row, which may name the columns
 * @param header the row among them that names the columns, or an empty row
 */
record TableBounds(List<Row> above, Row header, List<Row> body, int dateColumn, int width) {

  private static final int SAMPLE_ROWS = 120;
  private static final int HEADER_ROWS = 4;
  private static final Row NO_HEADER = new Row(0, List.of());

  static TableBounds find(SourceFile source, Sheet sheet) {
    List<Row> rows = withDatesInColumn(sheet).rows();
    int column = dateColumn(source, rows.subList(0, Math.min(rows.size(), SAMPLE_ROWS)));
    int first = 0;
    while (first < rows.size() && !isData(rows.get(first), column)) {
      first++;
    }
    if (first == rows.size()) {
      throw source.refuse(
          "has no row with both a date and a price. If the dates are there, name their column with --date-column.");
    }
    // Dated rows whose prices are all missing belong to the table too.
    while (first > 0 && isDate(rows.get(first - 1).cell(column), true)) {
      first--;
    }
    List<Row> above = rows.subList(Math.max(0, first - HEADER_ROWS), first);
    List<Row> body = rows.subList(first, rows.size());
    int width =
        body.stream()
            .filter(row -> isDate(row.cell(column), true))
            .mapToInt(Row::width)
            .max()
            .orElse(0);
    Row header = header(above, column, width);
    if (column == 0
        && header.width() == width - 1
        && !header.cell(0).isEmpty()
        && !Field.of(header.cell(0)).isDate()) {
      // R writes no header cell for its column of row names.
      header =
          new Row(header.line(), Stream.concat(Stream.of(""), header.cells().stream()).toList());
    }
    return new TableBounds(above, header, body, column, Math.max(width, header.width()));
  }

  /** Finds the column that a flag names, by its header or by its number from 1. */
  static int column(SourceFile source, List<Row> headers, String flag, String wanted) {
    for (Row row : headers) {
      for (int column = 0; column < row.width(); column++) {
        if (row.cell(column).equalsIgnoreCase(wanted.strip())) {
          return column;
        }
      }
    }
    if (wanted.matches("[1-9]\\d{0,3}")) {
      return Integer.parseInt(wanted) - 1;
    }
    throw source.refuse(
        "has no column "
            + Cells.quote(wanted)
            + ". Give "
            + flag
            + " a header of the file, or a number from 1.");
  }

  String name(int column) {
    return header.cell(column).isEmpty()
        ? "column " + (column + 1)
        : Cells.quote(header.cell(column));
  }

  String names(List<Integer> columns) {
    return ListExcerpt.of(columns.stream().map(this::name).toList());
  }

  List<Integer> columns(IntPredicate test) {
    return IntStream.range(0, width)
        .filter(column -> column != dateColumn && test.test(column))
        .boxed()
        .toList();
  }

  Field field(int column) {
    return Field.of(header.cell(column));
  }

  private static Sheet withDatesInColumn(Sheet sheet) {
    List<Row> top = sheet.rows().subList(0, Math.min(sheet.rows().size(), 2 * HEADER_ROWS));
    for (int i = 0; i < top.size() - 1; i++) {
      long dates = top.get(i).count(cell -> isDate(cell, false));
      if (dates > 2
          && 2 * dates > top.get(i).width()
          && top.get(i + 1).count(cell -> isDate(cell, false)) == 0) {
        return sheet.transposed(i);
      }
    }
    return sheet;
  }

  /**
   * Picks the column with the most dates. Bare numbers, such as Unix times, count only under a date
   * header or in the first column.
   */
  private static int dateColumn(SourceFile source, List<Row> sample) {
    if (source.options().dateColumn() != null) {
      return column(source, sample, "--date-column", source.options().dateColumn());
    }
    int best = 0;
    long bestScore = 0;
    int width = sample.stream().mapToInt(Row::width).max().orElse(0);
    for (int column = 0; column < width; column++) {
      boolean headed = false;
      long spelled = 0;
      long bare = 0;
      for (Row row : sample) {
        String cell = row.cell(column);
        spelled += isDate(cell, false) ? 1 : 0;
        bare += (headed || column == 0) && isDate(cell, true) ? 1 : 0;
        headed |= spelled + bare == 0 && !Numbers.isNumber(cell) && Field.of(cell).isDate();
      }
      long score = Math.max(2 * spelled, bare) * (headed ? 3 : 1);
      if (score > bestScore) {
        best = column;
        bestScore = score;
      }
    }
    return best;
  }

  /**
   * Picks the header: the row with the most names, preferring one that also names the date column.
   * A tie goes to the later row.
   */
  private static Row header(List<Row> above, int dateColumn, int width) {
    Row best = NO_HEADER;
    long bestScore = 0;
    for (Row row : above) {
      long names = row.cells().stream().filter(cell -> !Cells.isMissing(cell)).distinct().count();
      boolean namesDates = Field.of(row.cell(dateColumn)).isDate();
      long others = names - (Cells.isMissing(row.cell(dateColumn)) ? 0 : 1);
      long score = others == 0 ? 0 : others + (namesDates ? width : 0);
      if (score > 0 && score >= bestScore) {
        best = row;
        bestScore = score;
      }
    }
    return best;
  }

  private static boolean isData(Row row, int dateColumn) {
    return isDate(row.cell(dateColumn), true)
        && IntStream.range(0, row.width())
            .anyMatch(column -> column != dateColumn && Numbers.isNumber(row.cell(column)));
  }

  static boolean isDate(String cell, boolean bareNumbers) {
    return WrittenDate.parse(cell, bareNumbers) != null;
  }
}
