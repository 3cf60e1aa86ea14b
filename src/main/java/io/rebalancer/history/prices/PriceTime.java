package io.rebalancer.history.prices;

import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Comparator;

/** The timestamp of a price, and the trading day that it belongs to. */
record PriceTime(Instant time, LocalDate day) implements Comparable<PriceTime> {

  private static final Comparator<PriceTime> ORDER =
      Comparator.comparing(PriceTime::time).thenComparing(PriceTime::day);

  /** The hours from midnight UTC on the trading day. A zone offset can take it outside 0 to 23. */
  long hour() {
    return Math.floorDiv(time.getEpochSecond(), 3_600) - 24 * day.toEpochDay();
  }

  /** Returns true at midnight UTC, which is how a date without a time is read. */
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
