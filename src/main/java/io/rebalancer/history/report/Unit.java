package io.rebalancer.history.report;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** How a value is formatted for display. CSV and JSON do not use this rounding. */
public enum Unit {
  TEXT,
  COUNT,
  MONEY,
  /** A fraction, shown as a percentage. */
  PERCENT,
  /** Days since the epoch, on a chart's axis. */
  DAY;

  /** Formats a value, or returns a dash for null. */
  public String show(@Nullable Object value) {
    if (!(value instanceof Number number)) {
      return value == null ? "-" : value.toString();
    }
    double x = number.doubleValue();
    String text =
        switch (this) {
          case TEXT -> BigDecimal.valueOf(x).stripTrailingZeros().toPlainString();
          case COUNT -> String.format(Locale.ROOT, "%,.0f", x);
          case MONEY ->
              String.format(
                  Locale.ROOT, Math.abs(x) < 100 && x != Math.rint(x) ? "%,.2f" : "%,.0f", x);
          case PERCENT -> String.format(Locale.ROOT, "%,.2f%%", 100 * x);
          case DAY -> LocalDate.ofEpochDay((long) x).toString();
        };
    return text.matches("-[0.%]+") ? text.substring(1) : text;
  }
}
