package io.rebalancer.web.view;

import io.rebalancer.book.market.MarketQuotes;
import io.rebalancer.model.Market;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * The last good price of an asset or an exchange rate in one market, and its state under the price
 * guards.
 *
 * @param currency the asset's own, if it states one
 */
public record QuoteView(
    String marketId,
    String symbol,
    @Nullable String group,
    MarketQuotes.State state,
    @Nullable Double price,
    @Nullable Instant timestamp,
    @Nullable Double refusedPrice,
    @Nullable String currency) {

  static QuoteView of(Market market, String symbol, MarketQuotes.@Nullable Price price) {
    int index = market.indexOf(symbol);
    String group = index < 0 ? null : market.asset(index).group();
    String currency = index < 0 ? null : market.asset(index).currency();
    return price == null
        ? new QuoteView(
            market.marketId(),
            symbol,
            group,
            MarketQuotes.State.MISSING,
            null,
            null,
            null,
            currency)
        : new QuoteView(
            market.marketId(),
            symbol,
            group,
            price.state(),
            price.price(),
            Instant.ofEpochMilli(price.timestamp()),
            price.refusedPrice(),
            currency);
  }
}
