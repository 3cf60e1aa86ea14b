package io.rebalancer.book.event;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;

/**
 * The rules for timestamps that are ahead of the clock. Of two records the one with the newer
 * timestamp wins, so without them one record in the wrong time zone would block the correct ones
 * for an hour.
 */
public final class ClockSkew {
  /** A timestamp that is further ahead is refused. */
  public static final long MAX_AHEAD_MILLIS = Duration.ofHours(1).toMillis();

  /** Synchronised clocks differ by less. */
  private static final long TOLERANCE_MILLIS = 1_000;

  /** How much older than its record an event may be, and still count as current. */
  private static final long TRANSIT_MILLIS = 60_000;

  private ClockSkew() {}

  /** The date at this time in the zone that is furthest ahead. A later one is in the future. */
  public static LocalDate latestDate(long time) {
    return LocalDate.ofInstant(Instant.ofEpochMilli(time), ZoneOffset.ofHours(14));
  }

  public static boolean isAhead(long timestamp, long time) {
    return timestamp > time + TOLERANCE_MILLIS;
  }

  /**
   * Estimates when an event was sent. That is its timestamp, unless the timestamp is ahead of the
   * Kafka record's or of the clock.
   *
   * @param recordTimestamp a better estimate than the clock while the service lags
   */
  public static long sentAt(long timestamp, long recordTimestamp, long now) {
    boolean plausible = recordTimestamp >= timestamp - MAX_AHEAD_MILLIS - TRANSIT_MILLIS;
    long sentAt = plausible ? Math.min(recordTimestamp, now) : now;
    return isAhead(timestamp, sentAt) ? sentAt : timestamp;
  }

  /**
   * Returns true if a record that is dated ahead loses to a later one: one dated 10:30 but sent at
   * 10:00 loses to one that is dated and sent at 10:01. The later one must be less than half as far
   * ahead, so that a feed whose clock is always fast keeps its own order.
   */
  public static boolean isSuperseded(
      long timestamp, long sentAt, long laterTimestamp, long laterSentAt) {
    return isAhead(timestamp, sentAt)
        && laterTimestamp >= sentAt - TRANSIT_MILLIS
        && laterTimestamp - laterSentAt < (timestamp - sentAt) / 2;
  }
}
