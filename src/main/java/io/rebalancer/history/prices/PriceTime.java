package io.rebalancer.history.prices;

import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Comparator;

/** When a price held, and the day that it counts for. */
record PriceTime(Instant time, LocalDate day) implements Comparable<PriceTime> {

  private static final Comparator<PriceTime> ORDER =
      Comparator.comparing(PriceTime::time).thenComparing(PriceTime::day);

  /** The hours since the day began in UTC, which an offset can take outside 0 to 23. */
  long hour() {
    return Math.floorDiv(time.getEpochSecond(), 3_600) - 24 * day.toEpochDay();
  }

  /** Whether it is midnight UTC, which is how a date without a time is read. */
  boolean isDateOnly() {
    return time.equals(day.atStartOfDay(ZoneOffset.UTC).toInstant());
  }

  @Override
  public int compareTo(PriceTime other) {
    return ORDER.compare(this, other);
  }

  @Override
  public String toString() {
    return isDateOnly() ? day.toString() : time.toString();
  }
}
