package io.rebalancer.book.event;

import org.jspecify.annotations.Nullable;

/**
 * The record that an event came in. A book keeps it for as long as it may still refuse the event.
 *
 * @param value the start of the record's value, as text
 * @param timestamp the record's own, in epoch milliseconds
 */
public record SourceRecord(
    String topic,
    int partition,
    long offset,
    @Nullable String key,
    @Nullable String value,
    boolean truncated,
    long timestamp) {

  /** For an event that came in no record. */
  public static final SourceRecord NONE = new SourceRecord("", -1, -1, null, null, false, -1);
}
