package io.rebalancer.store;

import io.rebalancer.book.Split;
import io.rebalancer.book.SymbolState;
import io.rebalancer.book.Track;

/** A symbol's splits and prices. */
final class SymbolFormat {
  private SymbolFormat() {}

  static Encoder write(Encoder out, SymbolState state) {
    return out.text(state.symbol())
        .list(state.splits(), (to, split) -> to.whole(split.timestamp()).decimal(split.ratio()))
        .list(state.tracks(), SymbolFormat::writeTrack);
  }

  static SymbolState read(Decoder in) {
    return new SymbolState(
        in.name(),
        in.list(from -> new Split(from.whole(), from.decimal())),
        in.list(SymbolFormat::readTrack));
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
    out.number(quote.price()).whole(quote.timestamp()).optional(quote.currency(), Encoder::text);
  }

  private static Track.Quote readQuote(Decoder in) {
    return new Track.Quote(in.number(), in.whole(), in.optional(Decoder::name));
  }
}
