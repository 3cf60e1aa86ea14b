package io.rebalancer.book.event;

import org.jspecify.annotations.Nullable;

/**
 * The Kafka record that an event came from. It is kept while the event may still be rejected, since
 * a rejection quotes it.
 *
 * @param value the start of the record's value, as text
 * @param timestamp the record's timestamp, in epoch milliseconds
 */
public record SourceRecord(
    String topic,
    int partition,
    long offset,
    @Nullable String key,
    @Nullable String value,
    boolean truncated,
    long timestamp) {

  /** For an event that did not come from Kafka. */
  public static final SourceRecord NONE = new SourceRecord("", -1, -1, null, null, false, -1);
}
