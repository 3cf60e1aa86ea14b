package io.rebalancer.store;

import io.rebalancer.book.event.SourceRecord;

/** The record that an event came in. */
final class SourceRecordFormat {
  private SourceRecordFormat() {}

  static Encoder write(Encoder out, SourceRecord origin) {
    return out.text(origin.topic())
        .whole(origin.partition())
        .whole(origin.offset())
        .optional(origin.key(), Encoder::text)
        .optional(origin.value(), Encoder::text)
        .flag(origin.truncated())
        .whole(origin.timestamp());
  }

  static SourceRecord read(Decoder in) {
    return new SourceRecord(
        in.name(),
        (int) in.whole(),
        in.whole(),
        in.optional(Decoder::text),
        in.optional(Decoder::text),
        in.flag(),
        in.whole());
  }
}
