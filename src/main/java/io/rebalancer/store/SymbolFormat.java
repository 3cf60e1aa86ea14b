package io.rebalancer.store;

import io.rebalancer.book.event.StockSplit;
import io.rebalancer.book.market.GuardedPrice;
import io.rebalancer.book.market.SymbolState;

/** A symbol's splits and prices. */
final class SymbolFormat {
  private SymbolFormat() {}

  static Encoder write(Encoder out, SymbolState state) {
    return out.text(state.symbol())
        .list(state.splits(), SymbolFormat::writeSplit)
        .list(state.tracks(), SymbolFormat::writeTrack);
  }

  static SymbolState read(Decoder in) {
    return new SymbolState(
        in.name(), in.list(SymbolFormat::readSplit), in.list(SymbolFormat::readTrack));
  }

  static void writeSplit(Encoder out, StockSplit split) {
    out.whole(split.timestamp()).decimal(split.ratio());
  }

  static StockSplit readSplit(Decoder in) {
    return new StockSplit(in.whole(), in.decimal());
  }

  private static void writeTrack(Encoder out, GuardedPrice track) {
    out.optional(track.currency(), Encoder::text)
        .number(track.maxJump())
        .optional(track.good(), SymbolFormat::writeQuote)
        .optional(track.suspect(), SymbolFormat::writeQuote)
        .whole(track.revision())
        .whole(track.movedRevision());
  }

  private static GuardedPrice readTrack(Decoder in) {
    return new GuardedPrice(
        in.optional(Decoder::name),
        in.number(),
        in.optional(SymbolFormat::readQuote),
        in.optional(SymbolFormat::readQuote),
        in.whole(),
        in.whole());
  }

  private static void writeQuote(Encoder out, GuardedPrice.Quote quote) {
    out.number(quote.price())
        .whole(quote.timestamp())
        .optional(quote.currency(), Encoder::text)
        .whole(quote.timestamp() - quote.sentAt())
        .flag(quote.cameEarly());
  }

  private static GuardedPrice.Quote readQuote(Decoder in) {
    double price = in.number();
    long timestamp = in.whole();
    String currency = in.optional(Decoder::name);
    long ahead = in.version() < 2 ? 0 : in.whole();
    return new GuardedPrice.Quote(
        price, timestamp, currency, timestamp - ahead, in.version() >= 2 && in.flag());
  }
}
