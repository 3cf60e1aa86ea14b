package io.rebalancer.history.positions;

import static java.util.Objects.requireNonNullElse;

import io.rebalancer.history.csv.Cells;
import io.rebalancer.history.csv.DecimalMark;
import io.rebalancer.history.csv.Numbers;
import io.rebalancer.model.InvalidInputException;
import java.util.EnumSet;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads cells as figures. A cell such as 1,200 is read by the decimal mark that other cells show,
 * and is refused if they show none, or both.
 *
 * @param mark for ambiguous cells, or null
 * @param chosen whether the user named the mark, so that it holds for every cell
 */
record AmountReader(@Nullable DecimalMark mark, boolean chosen) {

  private static final int LONGEST = 64;
  private static final double LARGEST = 1e15;
  private static final Pattern SUFFIX =
      Pattern.compile(
          "(?: ?[*†‡^#¹²³]+|(?<=\\.\\d\\d\\)?) [-+(]?[\\d,.]+%\\)?| [a-jlnoq-z]| \\(\\w\\)| ?\\[\\w\\]| ?(?i:stk|stck|stück|st|shares?|shs?|units?|pcs|parts?)\\.?)$");
  private static final Pattern EXPONENT = Pattern.compile("-?\\d[.,]\\d{1,20}[eE][-+]?\\d{1,3}");
  private static final Pattern POINT_CURRENCY = Pattern.compile("[-+(]?[$£]");

  /** Takes the mark that these cells show. If they show none, keeps this reader's. */
  AmountReader within(Stream<String> cells) {
    if (chosen) {
      return this;
    }
    Set<DecimalMark> shown = EnumSet.noneOf(DecimalMark.class);
    cells.forEach(cell -> addShownMark(cell, shown));
    return shown.isEmpty()
        ? this
        : new AmountReader(shown.size() == 1 ? shown.iterator().next() : null, false);
  }

  private static void addShownMark(String cell, Set<DecimalMark> shown) {
    boolean point = cell.indexOf('.') >= 0;
    boolean comma = cell.indexOf(',') >= 0;
    // A mark that has been seen can be contradicted only by a cell that holds the other.
    boolean mayTell =
        (point || comma)
            && (comma || !shown.contains(DecimalMark.POINT))
            && (point || !shown.contains(DecimalMark.COMMA));
    if (mayTell) {
      String text = bare(cell);
      boolean withPoint = !Double.isNaN(Numbers.parse(text, DecimalMark.POINT));
      boolean withComma = !Double.isNaN(Numbers.parse(text, DecimalMark.COMMA));
      if (withPoint && (!withComma || POINT_CURRENCY.matcher(text).lookingAt())) {
        shown.add(DecimalMark.POINT);
      } else if (withComma && !withPoint) {
        shown.add(DecimalMark.COMMA);
      }
    }
  }

  static boolean isNumber(String cell) {
    return hasDigit(cell) && Numbers.isNumber(bare(cell));
  }

  static boolean hasDigit(String cell) {
    for (int i = 0; i < cell.length(); i++) {
      if (Character.isDigit(cell.charAt(i))) {
        return true;
      }
    }
    return false;
  }

  /** Removes a footnote's mark or a unit. */
  private static String bare(String cell) {
    boolean plain =
        cell.isEmpty()
            || cell.length() > LONGEST
            || Character.isDigit(cell.charAt(cell.length() - 1));
    return plain ? cell : SUFFIX.matcher(cell).replaceFirst("");
  }

  /** Returns null for a cell with no digit. Throws if it has some, but is no clear number. */
  @Nullable CellAmount read(String cell) {
    if (!hasDigit(cell)) {
      return null;
    }
    String text = bare(cell).replace("%", "").strip();
    double amount = parse(text);
    if (!(Math.abs(amount) < LARGEST)) {
      throw ImportLog.fault(
          Cells.quote(cell)
              + (chosen && Numbers.isNumber(text)
                  ? " does not fit the --decimal that was given."
                  : " is not a number that can be read."));
    }
    boolean plain = text.chars().allMatch(c -> c >= ',' && c <= '9');
    return new CellAmount(amount, null).in(plain ? null : CurrencyMarks.find(text));
  }

  private double parse(String text) {
    if ((text.indexOf('E') > 0 || text.indexOf('e') > 0) && EXPONENT.matcher(text).matches()) {
      return Double.parseDouble(text.replace(',', '.'));
    }
    double preferred = Numbers.parse(text, requireNonNullElse(mark, DecimalMark.POINT));
    if (chosen || (mark != null && !Double.isNaN(preferred))) {
      return preferred;
    }
    double other =
        Numbers.parse(text, mark == DecimalMark.COMMA ? DecimalMark.POINT : DecimalMark.COMMA);
    if (!Double.isNaN(preferred) && !Double.isNaN(other) && preferred != other) {
      throw ImportLog.fault(
          "the number %s is ambiguous: the file does not show whether its mark sets off decimals or thousands. Name the decimal mark with --decimal point or --decimal comma."
              .formatted(Cells.quote(text)));
    }
    return Double.isNaN(preferred) ? other : preferred;
  }

  /** For weighing evidence: the amount, or NaN if the cell has no clear one. */
  double peek(String cell) {
    try {
      CellAmount figure = isNumber(cell) ? read(cell) : null;
      return figure == null ? Double.NaN : figure.amount();
    } catch (InvalidInputException e) {
      return Double.NaN;
    }
  }
}
