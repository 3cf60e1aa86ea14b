package io.rebalancer.json;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoField;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Parses timestamps: ISO 8601 text, or epoch milliseconds. */
public final class Timestamps {
  /** Only the years 1 to 9999 are accepted. */
  private static final long MIN_EPOCH_MILLIS = -62_135_596_800_000L;

  private static final long MAX_EPOCH_MILLIS = 253_402_300_799_999L;

  private static final DateTimeFormatter ISO_8601 =
      new DateTimeFormatterBuilder()
          .parseCaseInsensitive()
          .append(DateTimeFormatter.ISO_LOCAL_DATE)
          .optionalStart()
          .appendLiteral('T')
          .append(DateTimeFormatter.ISO_LOCAL_TIME)
          .appendPattern("[XXXXX][X]")
          .optionalEnd()
          .parseDefaulting(ChronoField.HOUR_OF_DAY, 0)
          .parseDefaulting(ChronoField.OFFSET_SECONDS, 0)
          .toFormatter(Locale.ROOT)
          .withResolverStyle(ResolverStyle.STRICT);

  private Timestamps() {}

  /** Returns null if the text is not ISO 8601. A time without an offset is in UTC. */
  public static @Nullable Instant parse(String text) {
    OffsetDateTime time = parseWithOffset(text);
    return time == null ? null : time.toInstant();
  }

  static @Nullable OffsetDateTime parseWithOffset(String text) {
    try {
      OffsetDateTime time = OffsetDateTime.parse(text.replace(' ', 'T'), ISO_8601);
      return time.getYear() >= 1 && time.getYear() <= 9999 ? time : null;
    } catch (DateTimeException e) {
      return null;
    }
  }

  static @Nullable Instant ofMillis(double millis) {
    return millis >= MIN_EPOCH_MILLIS && millis <= MAX_EPOCH_MILLIS
        ? Instant.ofEpochMilli((long) millis)
        : null;
  }
}
