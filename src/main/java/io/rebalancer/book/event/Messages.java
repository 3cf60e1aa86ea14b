package io.rebalancer.book.event;

import java.math.BigDecimal;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;

/** Formats the lists, times and numbers in a book's errors and warnings. */
public final class Messages {
  /** The most items that a message lists. */
  public static final int MAX_LISTED = 10;

  private Messages() {}

  /** For example {@code A, B and 3 more}. */
  public static String list(List<String> items) {
    int listed = Math.min(items.size(), MAX_LISTED);
    String rest = listed < items.size() ? " and " + (items.size() - listed) + " more" : "";
    return String.join(", ", items.subList(0, listed)) + rest;
  }

  /** In the largest unit of which there are at least two: {@code 90 minutes}, {@code 3 hours}. */
  public static String duration(long millis) {
    for (ChronoUnit unit : List.of(ChronoUnit.DAYS, ChronoUnit.HOURS, ChronoUnit.MINUTES)) {
      double count = (double) millis / unit.getDuration().toMillis();
      if (count >= 2) {
        return Math.round(count) + " " + unit.name().toLowerCase(Locale.ROOT);
      }
    }
    return Math.round(millis / 1000.0) + " s";
  }

  public static String time(long timestamp) {
    return Instant.ofEpochMilli(timestamp).toString();
  }

  public static String number(double value) {
    return number(BigDecimal.valueOf(value));
  }

  public static String number(BigDecimal value) {
    return value.stripTrailingZeros().toPlainString();
  }
}
