package io.rebalancer.store;

import io.rebalancer.book.Prices;
import io.rebalancer.book.Tick;

/** The bytes of a price event. Every book reads each one, which as JSON would cost far more. */
public final class PriceCodec {
  private static final char PRICES = 'P';

  private PriceCodec() {}

  public static byte[] encode(Prices prices) {
    return new Encoder(PRICES).list(prices.ticks(), PriceCodec::writeTick).toBytes();
  }

  public static Prices decode(byte[] bytes) {
    return Decoder.read(bytes, in -> new Prices(in.expect(PRICES).list(PriceCodec::readTick)));
  }

  private static void writeTick(Encoder out, Tick tick) {
    out.text(tick.symbol())
        .number(tick.price())
        .whole(tick.timestamp())
        .optional(tick.currency(), Encoder::text)
        .flag(tick.confirmed())
        .optional(tick.split(), Encoder::decimal);
  }

  private static Tick readTick(Decoder in) {
    return new Tick(
        in.text(),
        in.number(),
        in.whole(),
        in.optional(Decoder::text),
        in.flag(),
        in.optional(Decoder::decimal));
  }
}
