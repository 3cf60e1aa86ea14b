package io.rebalancer.history.positions;

import io.rebalancer.history.csv.Cells;
import io.rebalancer.history.csv.Row;
import io.rebalancer.history.positions.StatementRow.RowRole;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Tells the rows of a table of positions from its totals, and from the titles and footnotes among
 * them.
 */
record RowShape(TableColumns columns) {

  private static final Pattern TICKER =
      Pattern.compile("[A-Z0-9][A-Z0-9.:/-]{0,14}(?: [A-Z]{1,2})?\\**");
  private static final Pattern UNDATED =
      Pattern.compile("(?i)various|multiple|unknown|diverse|divers");
  private static final int SENTENCE_WORDS = 6;

  static boolean isTicker(String cell) {
    return TICKER.matcher(cell).matches();
  }

  /** Returns true for a word that stands in the place of a lot's date. */
  static boolean isUndated(String cell) {
    return UNDATED.matcher(cell).matches();
  }

  /**
   * Returns false for a title, a footnote or a labelled value. A doubtful row belongs, so that it
   * is refused and not lost.
   */
  boolean belongs(Row row, SecurityRow security) {
    boolean valued = isNumber(row, ColumnRole.VALUE) || isNumber(row, ColumnRole.PRICE);
    boolean counted = isNumber(row, ColumnRole.SHARES);
    if (row.count(cell -> !Cells.isMissing(cell)) < 2) {
      return valued || counted;
    }
    String first = firstText(row);
    boolean narrow =
        row.width() <= 3 && (row.width() < columns.header().width() || first.endsWith(":"));
    if (isFact(row, first, narrow, valued)) {
      return false;
    }
    if (valued || counted) {
      return true;
    }
    boolean hasNumber = row.cells().stream().anyMatch(AmountReader::isNumber);
    if (first.chars().filter(c -> c == ' ').count() >= SENTENCE_WORDS
        && !isTicker(security.label())
        && !(hasNumber && security.suggestsCash())) {
      return false;
    }
    boolean named =
        isTicker(security.label())
            && security.label().length() > 1
            && !Phrase.of(security.label()).isKnown();

    return named
        || (hasNumber
            && (!narrow || security.suggestsCash())
            && (!security.label().isEmpty() || Phrase.of(first).has(Meaning.TOTAL, Meaning.CASH)))
        || (!narrow && !security.label().isEmpty() && hasDigit(row, ColumnRole.SHARES));
  }

  /** Returns true for a line such as "Account: 123" or "Buying power, $900". */
  private boolean isFact(Row row, String first, boolean narrow, boolean valued) {
    if (isTicker(first) || FileDates.isWrittenDate(row.cell(0)) || (valued && !narrow)) {
      return false;
    }
    Phrase label = Phrase.of(first);
    if (label.is(Meaning.TOTAL) || label.has(Meaning.CASH, Meaning.SWEEP)) {
      return narrow && first.endsWith(":");
    }
    if (first.endsWith(":")
        || (first.equals(row.cell(0)) && label.is(Meaning.ACCOUNT, Meaning.NUMBER, Meaning.NAME))) {
      return true;
    }
    // A label in the column of shares, as in "Loan value; EUR; 900", is no holding and no cash.
    if (!valued
        && !AmountReader.hasDigit(first)
        && first.equals(columns.cell(row, ColumnRole.SHARES))
        && CurrencyMarks.isCode(row.cell(1))) {
      return true;
    }
    boolean ofAccount =
        label.isKnown()
            && !label.has(Meaning.SECURITY, Meaning.ASSET_CLASS, Meaning.BOND, Meaning.LOT);
    return narrow
        && (ofAccount
            || Labels.kindOf(label) != null
            || (!valued
                && columns.has(ColumnRole.PRICE)
                && label.has(Meaning.DERIVATIVE, Meaning.AVAILABLE)
                && !AmountReader.hasDigit(first))
            || (!valued && CurrencyMarks.find(columns.cell(row, ColumnRole.SHARES)) != null)
            || (!valued
                && !isNumber(row, ColumnRole.SHARES)
                && TimeStamp.find(String.join(" ", row.cells())) != null));
  }

  /**
   * Returns the label of a row of totals, which may be empty, or null for any other row.
   *
   * @param above the security of the row above, as in "ALDER Total"
   */
  @Nullable String totalLabel(Row row, SecurityRow security, String above) {
    String name = security.label();
    if (isTicker(name) && !Phrase.of(name).has(Meaning.TOTAL) && !name.equals(above)) {
      return null;
    }
    boolean counted = hasDigit(row, ColumnRole.SHARES);
    boolean priced = hasDigit(row, ColumnRole.PRICE);
    for (String cell : row.cells()) {
      if (cell.length() >= 3
          && !AmountReader.isNumber(cell)
          && (counted
              ? sumsShares(cell, security, above, priced)
              : sumsValues(cell, security, priced))) {
        return cell;
      }
    }
    if (name.isEmpty() && !counted && Phrase.of(firstText(row)).is(Meaning.ACCOUNT)) {
      return firstText(row);
    }
    boolean unlabelled =
        name.isEmpty()
            && firstText(row).isEmpty()
            && dateCell(row).isEmpty()
            && !security.suggestsCash();
    return unlabelled && !(counted && priced) ? "" : null;
  }

  /**
   * A fund's name may have "Total" in it, and SUM is a ticker, so the label must say little else.
   */
  private static boolean sumsShares(
      String cell, SecurityRow security, String above, boolean priced) {
    Phrase label = Phrase.of(above.isEmpty() ? cell : cell.replace(above, ""));
    boolean likePosition =
        (isTicker(cell) && (priced || cell.length() <= 4)) || (priced && label.length() > 1);
    return label.has(Meaning.TOTAL)
        && label.unknown() == 0
        && !label.has(Meaning.BOND, Meaning.CURRENT)
        && security.isin().isEmpty()
        && !likePosition;
  }

  private static boolean sumsValues(String cell, SecurityRow security, boolean priced) {
    Phrase label = Phrase.of(cell);
    return Labels.kindOf(label) == RowRole.TOTAL
        || (label.has(Meaning.TOTAL)
            && !priced
            && (security.symbol().isEmpty() || security.symbol().equals(cell) || label.isKnown()));
  }

  /** The first cell that is neither a number, a currency nor the account. */
  String firstText(Row row) {
    int account = columns.column(ColumnRole.ACCOUNT);
    return IntStream.range(0, row.width())
        .filter(column -> column != account || row.width() < Math.min(4, columns.header().width()))
        .mapToObj(row::cell)
        .filter(
            cell ->
                !Cells.isMissing(cell)
                    && !AmountReader.isNumber(cell)
                    && !CurrencyMarks.isCode(cell))
        .findFirst()
        .orElse("");
  }

  /** A lot's date is in its own column, or else in the place of the symbol or the name. */
  String dateCell(Row row) {
    String own = columns.cell(row, ColumnRole.ACQUIRED);
    return !own.isEmpty()
        ? own
        : Stream.of(ColumnRole.SYMBOL, ColumnRole.NAME)
            .map(role -> columns.cell(row, role))
            .filter(FileDates::isWrittenDate)
            .findFirst()
            .orElse("");
  }

  private boolean isNumber(Row row, ColumnRole role) {
    return AmountReader.isNumber(columns.cell(row, role));
  }

  private boolean hasDigit(Row row, ColumnRole role) {
    return AmountReader.hasDigit(columns.cell(row, role));
  }
}
