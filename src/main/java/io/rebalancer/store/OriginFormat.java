package io.rebalancer.store;

import io.rebalancer.book.Origin;

/** The record that an event came in. */
final class OriginFormat {
  private OriginFormat() {}

  static Encoder write(Encoder out, Origin origin) {
    return out.text(origin.topic())
        .whole(origin.partition())
        .whole(origin.offset())
        .optional(origin.key(), Encoder::text)
        .optional(origin.value(), Encoder::text)
        .flag(origin.truncated())
        .whole(origin.timestamp());
  }

  static Origin read(Decoder in) {
    return new Origin(
        in.name(),
        (int) in.whole(),
        in.whole(),
        in.optional(Decoder::text),
        in.optional(Decoder::text),
        in.flag(),
        in.whole());
  }
}
