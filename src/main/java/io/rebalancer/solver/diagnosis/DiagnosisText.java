package io.rebalancer.solver.diagnosis;

import io.rebalancer.model.limit.YearlyLimit;
import java.math.BigDecimal;
import java.math.MathContext;
import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Formats numbers and lists for the messages of this package. */
final class DiagnosisText {
  private static final int MAX_LISTED_SYMBOLS = 6;

  private DiagnosisText() {}

  static String percent(double fraction) {
    return plain(BigDecimal.valueOf(fraction).movePointRight(2)) + "%";
  }

  static String money(double amount) {
    return amount != 0 && Math.abs(amount) < 1
        ? plain(BigDecimal.valueOf(amount))
        : new DecimalFormat("#,##0.00", DecimalFormatSymbols.getInstance(Locale.ROOT))
            .format(amount);
  }

  private static String plain(BigDecimal number) {
    return number.round(new MathContext(8)).stripTrailingZeros().toPlainString();
  }

  static String positions(long count) {
    return count + (count == 1 ? " position" : " positions");
  }

  /** What a yearly budget is for. */
  static String subject(YearlyLimit limit) {
    return limit == YearlyLimit.REALISED_GAIN ? "net realised gains" : limit.field();
  }

  static String symbols(List<String> symbols) {
    return symbols.size() <= MAX_LISTED_SYMBOLS
        ? String.join(", ", symbols)
        : series(shortened(symbols));
  }

  /** Replaces the tail of a long list by one item, such as "4 more". */
  static List<String> shortened(List<String> names) {
    if (names.size() <= MAX_LISTED_SYMBOLS) {
      return names;
    }
    List<String> listed = new ArrayList<>(names.subList(0, MAX_LISTED_SYMBOLS));
    listed.add((names.size() - MAX_LISTED_SYMBOLS) + " more");
    return listed;
  }

  /** Joins items as "a", "a and b" or "a, b and c". */
  static String series(List<String> items) {
    int last = items.size() - 1;
    return last == 0
        ? items.get(0)
        : String.join(", ", items.subList(0, last)) + " and " + items.get(last);
  }

  /** Joins clauses as "a", "a; and b" or "a; b; and c". */
  static String clauses(List<String> clauses, String conjunction) {
    int last = clauses.size() - 1;
    return last == 0
        ? clauses.get(0)
        : String.join("; ", clauses.subList(0, last))
            + "; "
            + conjunction
            + " "
            + clauses.get(last);
  }
}
