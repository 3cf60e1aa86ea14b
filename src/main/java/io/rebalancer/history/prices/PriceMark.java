package io.rebalancer.history.prices;

import io.rebalancer.history.csv.DecimalMark;
import io.rebalancer.history.csv.Numbers;
import io.rebalancer.history.csv.Row;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds the decimal mark of a price file. */
final class PriceMark {

  private PriceMark() {}

  /** Infers the decimal mark from these columns or, if they are ambiguous, from all columns. */
  static DecimalMark detect(
      SourceFile source, char separator, List<Row> rows, List<Integer> columns) {
    if (source.options().decimalMark() != null) {
      return source.options().decimalMark();
    }
    MarkEvidence own = new MarkEvidence(rows, columns);
    if (own.point != null && own.comma != null) {
      throw source.refuse(
          "%s has a decimal point, but %s has a decimal comma. Correct the file, or choose with --decimal point or comma."
              .formatted(own.point, own.comma));
    }
    if (own.point != null || own.comma != null || own.either == null) {
      return own.comma == null ? DecimalMark.POINT : DecimalMark.COMMA;
    }
    int width = rows.stream().mapToInt(Row::width).max().orElse(0);
    MarkEvidence all = new MarkEvidence(rows, IntStream.range(0, width).boxed().toList());
    if ((all.point == null) != (all.comma == null)) {
      return all.comma == null ? DecimalMark.POINT : DecimalMark.COMMA;
    }
    if (own.either.contains(".") && separator != ';') {
      source.note(
          "the point in "
              + own.either
              + " was read as a decimal point (--decimal comma makes it a thousands mark).");
      return DecimalMark.POINT;
    }
    throw source.refuse(
        "the number %s is ambiguous: no row shows whether its mark sets off decimals or thousands. Name the decimal mark with --decimal point or --decimal comma."
            .formatted(own.either));
  }

  /** The first cell that parses only with a point, only with a comma, and both ways (1,234). */
  private static final class MarkEvidence {
    private @Nullable String point;
    private @Nullable String comma;
    private @Nullable String either;

    MarkEvidence(List<Row> rows, List<Integer> columns) {
      for (Row row : rows) {
        for (int column : columns) {
          String cell = row.cell(column);
          // Once one mark has been seen, only a cell that contains the other can contradict it.
          if ((point == null || cell.indexOf(',') >= 0)
              && (comma == null || cell.indexOf('.') >= 0)) {
            examine(row, column);
          }
        }
      }
    }

    private void examine(Row row, int column) {
      double withPoint = Numbers.parse(row.cell(column), DecimalMark.POINT);
      double withComma = Numbers.parse(row.cell(column), DecimalMark.COMMA);
      if (Double.compare(withPoint, withComma) == 0) {
        return;
      }
      if (Double.isNaN(withComma)) {
        point = point == null ? row.show(column) : point;
      } else if (Double.isNaN(withPoint)) {
        comma = comma == null ? row.show(column) : comma;
      } else {
        either = either == null ? row.show(column) : either;
      }
    }
  }
}
