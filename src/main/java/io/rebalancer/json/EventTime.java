package io.rebalancer.json;

import io.rebalancer.book.event.ClockSkew;
import java.time.Instant;

/** The timestamp of a price or an activity. */
final class EventTime {

  private EventTime() {}

  /** A timestamp far ahead is refused, since it would supersede every correct one until then. */
  static long read(JsonField event, long recordTimestamp, long now) {
    long time = event.get("timestamp", field -> field.instant().toEpochMilli(), recordTimestamp);
    if (time - ClockSkew.MAX_AHEAD_MILLIS > now) {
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
