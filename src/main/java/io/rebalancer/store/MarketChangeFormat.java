package io.rebalancer.store;

import io.rebalancer.book.investor.MarketChange;

/** The stored form of a {@link MarketChange}. Version 3 adds {@code ofModel}. */
final class MarketChangeFormat {
  private MarketChangeFormat() {}

  static void write(Encoder out, MarketChange change) {
    out.varLong(change.number())
        .text(change.subject())
        .optional(change.split(), SymbolFormat::writeSplit)
        .varLong(change.timestamp())
        .flag(change.ofModel());
  }

  static MarketChange read(Decoder in) {
    return new MarketChange(
        in.varLong(),
        in.text(),
        in.optional(SymbolFormat::readSplit),
        in.varLong(),
        in.version() >= 3 && in.flag());
  }
}
