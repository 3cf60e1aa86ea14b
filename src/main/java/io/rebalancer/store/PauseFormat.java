package io.rebalancer.store;

import io.rebalancer.book.event.MarketPause;
import io.rebalancer.book.market.PauseState;

/** The stored form of a {@link PauseState}. */
final class PauseFormat {
  private PauseFormat() {}

  static void write(Encoder out, PauseState state) {
    MarketPause pause = state.pause();
    out.text(pause.marketId())
        .flag(pause.paused())
        .text(pause.user())
        .optional(pause.reason(), Encoder::text)
        .varLong(pause.timestamp());
  }

  static PauseState read(Decoder in) {
    return new PauseState(
        new MarketPause(in.text(), in.flag(), in.text(), in.optional(Decoder::text), in.varLong()));
  }
}
