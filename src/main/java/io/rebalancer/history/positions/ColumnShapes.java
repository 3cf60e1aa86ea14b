package io.rebalancer.history.positions;

import io.rebalancer.history.csv.Cells;
import io.rebalancer.history.csv.Row;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Says what kind of cells a column holds, from the first rows of its table. */
record ColumnShapes(List<Row> rows) {

  private static final int SAMPLE = 300;
  private static final Pattern MARGIN_TYPE = Pattern.compile("(?i)cash|margin|short|long|\\d");

  static ColumnShapes of(List<Row> all) {
    // A label and its amount below a wide table say nothing about its columns.
    boolean wide = all.stream().anyMatch(row -> row.width() > 8);
    return new ColumnShapes(
        all.stream().filter(row -> !wide || row.width() > 3).limit(SAMPLE).toList());
  }

  /** Words such as "Unknown" may fill half of a column of amounts. */
  boolean isNumeric(int column) {
    long numbers = filled(column).filter(AmountReader::isNumber).count();
    return numbers > 0 && 3 * numbers >= filled(column).count();
  }

  boolean isText(int column) {
    return mostly(column, cell -> !AmountReader.isNumber(cell));
  }

  /** Under "Type", some brokers say "Cash" of every share that was not bought on margin. */
  boolean isMarginType(int column) {
    return filled(column).allMatch(MARGIN_TYPE.asMatchPredicate());
  }

  /** Under "Account", "CAD Holdings" and "USD Holdings" are parts of one account. */
  boolean isHeadings(int column) {
    return mostly(
        column, cell -> Phrase.of(cell).is(Meaning.HOLDING) && Phrase.of(cell).currency() != null);
  }

  boolean mostly(int column, Predicate<String> test) {
    long passed = filled(column).filter(test).count();
    return passed > 0 && 2 * passed >= filled(column).count();
  }

  Stream<String> filled(int column) {
    return rows.stream().map(row -> row.cell(column)).filter(cell -> !Cells.isMissing(cell));
  }
}
