package io.rebalancer.book.event;

import java.time.Duration;

/**
 * The rule for records that are dated ahead of the clock. The newest timestamp wins, so without it
 * one record in the wrong time zone would shut out the true ones for an hour.
 */
public final class ClockSkew {
  /** A record that is further ahead is refused. */
  public static final long MOST_MILLIS = Duration.ofHours(1).toMillis();

  /** Clocks that are in step differ by less. */
  private static final long TOLERANCE_MILLIS = 1_000;

  /** How long before a record was sent another may be dated, and still count as of that time. */
  private static final long TRANSIT_MILLIS = 60_000;

  private ClockSkew() {}

  public static boolean isAhead(long timestamp, long time) {
    return timestamp > time + TOLERANCE_MILLIS;
  }

  /**
   * When an event was really sent: at its timestamp, unless that is ahead of its record or the
   * clock.
   *
   * @param recordTimestamp is nearer the truth than the clock while the service lags
   */
  public static long sentAt(long timestamp, long recordTimestamp, long now) {
    boolean plausible = recordTimestamp >= timestamp - MOST_MILLIS - TRANSIT_MILLIS;
    long sentAt = plausible ? Math.min(recordTimestamp, now) : now;
    return isAhead(timestamp, sentAt) ? sentAt : timestamp;
  }

  /**
   * Whether a record that is dated ahead gives way to one that comes later and is dated now. That
   * one must be less than half as far ahead, so a feed that is always ahead keeps its own order.
   */
  public static boolean yields(long timestamp, long sentAt, long laterTimestamp, long laterSentAt) {
    return isAhead(timestamp, sentAt)
        && laterTimestamp >= sentAt - TRANSIT_MILLIS
        && laterTimestamp - laterSentAt < (timestamp - sentAt) / 2;
  }
}
