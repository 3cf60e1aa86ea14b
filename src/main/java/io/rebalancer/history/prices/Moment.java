package io.rebalancer.history.prices;

import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Comparator;

/** When a price held, and the day that it counts for. */
record Moment(Instant time, LocalDate day) implements Comparable<Moment> {

  private static final Comparator<Moment> ORDER =
      Comparator.comparing(Moment::time).thenComparing(Moment::day);

  @Override
  public int compareTo(Moment other) {
    return ORDER.compare(this, other);
  }

  @Override
  public String toString() {
    return time.equals(day.atStartOfDay(ZoneOffset.UTC).toInstant())
        ? day.toString()
        : time.toString();
  }
}
