package io.rebalancer.store;

import io.rebalancer.book.Split;
import io.rebalancer.book.SymbolState;
import io.rebalancer.book.Track;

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

  static void writeSplit(Encoder out, Split split) {
    out.whole(split.timestamp()).decimal(split.ratio());
  }

  static Split readSplit(Decoder in) {
    return new Split(in.whole(), in.decimal());
  }

  private static void writeTrack(Encoder out, Track track) {
    out.optional(track.currency(), Encoder::text)
        .number(track.maxJump())
        .optional(track.good(), SymbolFormat::writeQuote)
        .optional(track.suspect(), SymbolFormat::writeQuote)
        .whole(track.revision())
        .whole(track.movedRevision());
  }

  private static Track readTrack(Decoder in) {
    return new Track(
        in.optional(Decoder::name),
        in.number(),
        in.optional(SymbolFormat::readQuote),
        in.optional(SymbolFormat::readQuote),
        in.whole(),
        in.whole());
  }

  private static void writeQuote(Encoder out, Track.Quote quote) {
    out.number(quote.price())
        .whole(quote.timestamp())
        .optional(quote.currency(), Encoder::text)
        .whole(quote.timestamp() - quote.sentAt())
        .flag(quote.cameEarly());
  }

  private static Track.Quote readQuote(Decoder in) {
    double price = in.number();
    long timestamp = in.whole();
    String currency = in.optional(Decoder::name);
    long ahead = in.version() < 2 ? 0 : in.whole();
    return new Track.Quote(
        price, timestamp, currency, timestamp - ahead, in.version() >= 2 && in.flag());
  }
}
