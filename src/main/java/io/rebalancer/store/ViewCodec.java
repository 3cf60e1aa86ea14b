package io.rebalancer.store;

import io.rebalancer.book.investor.AccountView;
import io.rebalancer.book.market.MarketQuotes;
import io.rebalancer.json.StoredJson;
import io.rebalancer.json.SubscriptionJson;
import io.rebalancer.model.catalog.OwnTerms;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * Encodes and decodes the accounts and quotes topics, which feed every instance's HTTP views.
 * Versions 1 to 4 of an account have the same layout, but JSON with fields that the one before
 * refuses. Version 5 adds a follower's own terms and its model's fault.
 */
public final class ViewCodec {

  private ViewCodec() {}

  public static byte[] encode(AccountView view) {
    return new Encoder(ValueKind.ACCOUNT_VIEW)
        .block(SubscriptionJson.write(view.subscription()))
        .varLong(view.accountVersion())
        .optional(view.lastActivityId(), Encoder::text)
        .optional(view.ownTerms(), ModelFormat::writeOwnTerms)
        .optional(view.modelFault(), Encoder::text)
        .toBytes();
  }

  /** Takes the parts of an {@link AccountView}, with the subscription still as JSON. */
  public interface AccountParts<T> {
    T read(
        byte[] subscription,
        long accountVersion,
        @Nullable String lastActivityId,
        @Nullable OwnTerms ownTerms,
        @Nullable String modelFault);
  }

  public static AccountView decodeAccount(byte[] bytes) {
    return decodeAccount(
        bytes,
        (json, version, lastActivityId, ownTerms, modelFault) ->
            new AccountView(
                StoredJson.subscription(json), version, lastActivityId, ownTerms, modelFault));
  }

  public static <T> T decodeAccount(byte[] bytes, AccountParts<T> parts) {
    return Decoder.read(
        bytes,
        in ->
            parts.read(
                in.expect(ValueKind.ACCOUNT_VIEW).block(),
                in.varLong(),
                in.optional(Decoder::text),
                in.version() < 5 ? null : in.optional(ModelFormat::readOwnTerms),
                in.version() < 5 ? null : in.optional(Decoder::text)));
  }

  public static byte[] encode(MarketQuotes quotes) {
    return new Encoder(ValueKind.QUOTES)
        .text(quotes.marketId())
        .varLong(quotes.revision())
        .list(quotes.prices(), ViewCodec::writePrice)
        .optional(quotes.asOf(), (out, asOf) -> out.varLong(asOf.toEpochMilli()))
        .flag(quotes.silent())
        .toBytes();
  }

  public static MarketQuotes decodeQuotes(byte[] bytes) {
    return Decoder.read(
        bytes,
        in ->
            new MarketQuotes(
                in.expect(ValueKind.QUOTES).text(),
                in.varLong(),
                in.list(ViewCodec::readPrice),
                in.optional(time -> Instant.ofEpochMilli(time.varLong())),
                in.flag()));
  }

  private static void writePrice(Encoder out, MarketQuotes.Price price) {
    out.text(price.symbol())
        .text(price.state().name())
        .compactDouble(price.price())
        .varLong(price.timestamp())
        .optional(price.refusedPrice(), Encoder::compactDouble);
  }

  private static MarketQuotes.Price readPrice(Decoder in) {
    return new MarketQuotes.Price(
        in.name(),
        MarketQuotes.State.valueOf(in.text()),
        in.compactDouble(),
        in.varLong(),
        in.optional(Decoder::compactDouble));
  }
}
