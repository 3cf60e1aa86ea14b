package io.rebalancer.store;

import io.rebalancer.book.event.StockSplit;
import io.rebalancer.book.market.GuardedPrice;
import io.rebalancer.book.market.SymbolState;

/**
 * The stored form of a {@link SymbolState}. Version 2 adds each quote's {@code sentAt} and {@code
 * aheadOfClock}.
 */
final class SymbolFormat {
  private SymbolFormat() {}

  static void write(Encoder out, SymbolState state) {
    out.text(state.symbol())
        .list(state.splits(), SymbolFormat::writeSplit)
        .list(state.prices(), SymbolFormat::writePrice);
  }

  static SymbolState read(Decoder in) {
    return new SymbolState(
        in.name(), in.list(SymbolFormat::readSplit), in.list(SymbolFormat::readPrice));
  }

  static void writeSplit(Encoder out, StockSplit split) {
    out.varLong(split.timestamp()).decimal(split.ratio());
  }

  static StockSplit readSplit(Decoder in) {
    return new StockSplit(in.varLong(), in.decimal());
  }

  private static void writePrice(Encoder out, GuardedPrice price) {
    out.optional(price.currency(), Encoder::text)
        .compactDouble(price.maxJump())
        .optional(price.good(), SymbolFormat::writeQuote)
        .optional(price.suspect(), SymbolFormat::writeQuote)
        .varLong(price.revision())
        .varLong(price.priceRevision());
  }

  private static GuardedPrice readPrice(Decoder in) {
    return new GuardedPrice(
        in.optional(Decoder::name),
        in.compactDouble(),
        in.optional(SymbolFormat::readQuote),
        in.optional(SymbolFormat::readQuote),
        in.varLong(),
        in.varLong());
  }

  private static void writeQuote(Encoder out, GuardedPrice.Quote quote) {
    out.compactDouble(quote.price())
        .varLong(quote.timestamp())
        .optional(quote.currency(), Encoder::text)
        .varLong(quote.timestamp() - quote.sentAt())
        .flag(quote.aheadOfClock());
  }

  private static GuardedPrice.Quote readQuote(Decoder in) {
    double price = in.compactDouble();
    long timestamp = in.varLong();
    String currency = in.optional(Decoder::name);
    long ahead = in.version() < 2 ? 0 : in.varLong();
    return new GuardedPrice.Quote(
        price, timestamp, currency, timestamp - ahead, in.version() >= 2 && in.flag());
  }
}
