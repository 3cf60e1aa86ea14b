package io.rebalancer.history.prices;

import io.rebalancer.history.prices.ReadOptions.DecimalMark;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Parses numbers such as 1,234.50 or 1.234,5 EUR: either decimal mark, grouping and a currency. */
final class Numbers {

  private static final int MAX_LENGTH = 64;
  private static final String CURRENCY =
      "(?:[A-Z]{0,3}\\p{Sc}|[A-Z]{3}|GBp|[円元원]|zł|Kč|kr\\.?|Fr\\.|Rs\\.?|руб\\.?|p)";
  private static final Pattern DECORATED =
      Pattern.compile(
          "([-+(]?) ?"
              + CURRENCY
              + "? ?([-+]?)([.,]?\\d[\\d.,' ]*?(?:[eE][-+]?\\d+)?) ?(?:"
              + CURRENCY
              + "|%)?([-)]?)");
  private static final Pattern PLAIN = Pattern.compile("\\d[\\d.,]*");
  private static final Pattern WITH_POINT = numberPattern("\\.", ",");
  private static final Pattern WITH_COMMA = numberPattern(",", "\\.");

  private Numbers() {}

  /** Accepts digit groups of two as well as three, since India writes 1,00,000. */
  private static Pattern numberPattern(String mark, String group) {
    return Pattern.compile(
        "-?(?:\\d*|[1-9]\\d{0,2}(?:[G' ]\\d{3})+|[1-9]\\d?(?:G\\d\\d)+G\\d{3})(?:M\\d*)?(?:[eE][-+]?\\d+)?"
            .replace("G", group)
            .replace("M", mark));
  }

  static boolean isNumber(String cell) {
    return !Double.isNaN(parse(cell, DecimalMark.POINT))
        || !Double.isNaN(parse(cell, DecimalMark.COMMA));
  }

  static boolean isNegative(String cell) {
    String digits = digits(cell);
    return digits != null && digits.startsWith("-");
  }

  /** Returns true if most of a column's first non-missing cells are numbers. */
  static boolean isNumericColumn(List<Row> rows, int column) {
    List<String> sample =
        rows.stream()
            .map(row -> row.cell(column))
            .filter(cell -> !Cells.isMissing(cell))
            .limit(200)
            .toList();
    return 2 * sample.stream().filter(Numbers::isNumber).count() > sample.size();
  }

  /** Returns NaN if the cell is not a number with this decimal mark. */
  static double parse(String cell, DecimalMark mark) {
    String digits = digits(cell);
    boolean point = mark == DecimalMark.POINT;
    if (digits == null || !(point ? WITH_POINT : WITH_COMMA).matcher(digits).matches()) {
      return Double.NaN;
    }
    String ungrouped = digits.replace(point ? "," : ".", "").replace("'", "").replace(" ", "");
    double value =
        Double.parseDouble(
            ungrouped.replace(',', '.')
                + (cell.endsWith("%") && !digits.matches(".*[eE].*") ? "e-2" : ""));
    return Double.isFinite(value) ? value : Double.NaN;
  }

  private static @Nullable String digits(String cell) {
    if (cell.length() > MAX_LENGTH) {
      return null;
    }
    if (PLAIN.matcher(cell).matches()) {
      return cell;
    }
    Matcher number =
        DECORATED.matcher(Cells.toHalfWidth(cell).replace('−', '-').replace('’', '\''));
    if (!number.matches()) {
      return null;
    }
    boolean negative = (number.group(1) + number.group(2) + number.group(4)).matches(".*[-(].*");
    return (negative ? "-" : "") + number.group(3);
  }

  /** Infers the decimal mark from these columns or, if they are ambiguous, from all columns. */
  static DecimalMark detectMark(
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
      double withPoint = parse(row.cell(column), DecimalMark.POINT);
      double withComma = parse(row.cell(column), DecimalMark.COMMA);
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
