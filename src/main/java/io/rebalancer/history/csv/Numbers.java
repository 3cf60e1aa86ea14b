package io.rebalancer.history.csv;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Parses numbers such as 1,234.50 or 1.234,5 EUR: either decimal mark, grouping and a currency. */
public final class Numbers {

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

  public static boolean isNumber(String cell) {
    return !Double.isNaN(parse(cell, DecimalMark.POINT))
        || !Double.isNaN(parse(cell, DecimalMark.COMMA));
  }

  public static boolean isNegative(String cell) {
    String digits = digits(cell);
    return digits != null && digits.startsWith("-");
  }

  /** Returns true if most of a column's first non-missing cells are numbers. */
  public static boolean isNumericColumn(List<Row> rows, int column) {
    List<String> sample =
        rows.stream()
            .map(row -> row.cell(column))
            .filter(cell -> !Cells.isMissing(cell))
            .limit(200)
            .toList();
    return 2 * sample.stream().filter(Numbers::isNumber).count() > sample.size();
  }

  /** Returns NaN if the cell is not a number with this decimal mark. */
  public static double parse(String cell, DecimalMark mark) {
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
    String unsigned = cell.startsWith("$") ? cell.substring(1) : cell;
    if (PLAIN.matcher(unsigned).matches()) {
      return unsigned;
    }
    Matcher number =
        DECORATED.matcher(Cells.toHalfWidth(cell).replace('−', '-').replace('’', '\''));
    if (!number.matches()) {
      return null;
    }
    String signs = number.group(1) + number.group(2) + number.group(4);
    boolean negative = signs.contains("-") || signs.contains("(");
    return (negative ? "-" : "") + number.group(3);
  }
}
