package io.rebalancer.store;

import io.rebalancer.book.event.PriceUpdate;
import io.rebalancer.book.event.Tick;

/**
 * Encodes a price event for the repartition topic. Every book decodes each one, which would cost
 * far more as JSON.
 */
public final class PriceCodec {

  private PriceCodec() {}

  public static byte[] encode(PriceUpdate prices) {
    return new Encoder(ValueKind.PRICE_UPDATE)
        .list(prices.ticks(), PriceCodec::writeTick)
        .toBytes();
  }

  public static PriceUpdate decode(byte[] bytes) {
    return Decoder.read(
        bytes, in -> new PriceUpdate(in.expect(ValueKind.PRICE_UPDATE).list(PriceCodec::readTick)));
  }

  private static void writeTick(Encoder out, Tick tick) {
    out.text(tick.symbol())
        .compactDouble(tick.price())
        .varLong(tick.timestamp())
        .optional(tick.currency(), Encoder::text)
        .flag(tick.confirmed())
        .optional(tick.split(), Encoder::decimal);
  }

  private static Tick readTick(Decoder in) {
    return new Tick(
        in.text(),
        in.compactDouble(),
        in.varLong(),
        in.optional(Decoder::text),
        in.flag(),
        in.optional(Decoder::decimal));
  }
}
