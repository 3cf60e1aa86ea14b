package io.rebalancer.json;

import java.time.Duration;
import java.time.Instant;

/** The time of a price or an activity. */
final class EventTime {
  private static final long MOST_AHEAD_MILLIS = Duration.ofHours(1).toMillis();

  private EventTime() {}

  /** A date far ahead would win against every true one until then, so it is refused. */
  static long read(JsonField event, long recordTimestamp, long now) {
    long time = event.get("timestamp", node -> node.instant().toEpochMilli(), recordTimestamp);
    if (time - MOST_AHEAD_MILLIS > now) {
      String source = event.has("timestamp") ? "is " : "is left out and the record's is ";
      throw event
          .get("timestamp")
          .invalid(
              source
                  + text(time)
                  + ", but may be at most an hour ahead of the clock, "
                  + text(now));
    }
    return time;
  }

  static String text(long time) {
    return Instant.ofEpochMilli(time).toString();
  }
}
