package io.rebalancer.store;

import io.rebalancer.book.event.MarketPause;

/** The stored form of a {@link MarketPause}, in a book's state and in the record topic. */
final class PauseFormat {
  private PauseFormat() {}

  static void write(Encoder out, MarketPause pause) {
    out.text(pause.marketId())
        .flag(pause.paused())
        .text(pause.user())
        .optional(pause.reason(), Encoder::text)
        .varLong(pause.timestamp());
  }

  static MarketPause read(Decoder in) {
    return new MarketPause(
        in.text(), in.flag(), in.text(), in.optional(Decoder::text), in.varLong());
  }
}
