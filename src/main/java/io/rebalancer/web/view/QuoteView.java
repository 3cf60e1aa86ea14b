package io.rebalancer.web.view;

import io.rebalancer.book.market.MarketQuotes;
import io.rebalancer.model.Market;
import io.rebalancer.model.MarketPrices;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * The last good price of an asset or an exchange rate in one market, and its state under the price
 * guards.
 *
 * @param currency the asset's own, if it states one
 * @param convertedPrice for such an asset, the price in the market's currency
 */
public record QuoteView(
    String marketId,
    String symbol,
    @Nullable String group,
    MarketQuotes.State state,
    @Nullable Double price,
    @Nullable Instant timestamp,
    @Nullable Double refusedPrice,
    @Nullable String currency,
    @Nullable Double convertedPrice) {

  static QuoteView of(MarketPrices prices, String symbol, MarketQuotes.@Nullable Price price) {
    Market market = prices.market();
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
            currency,
            null)
        : new QuoteView(
            market.marketId(),
            symbol,
            group,
            price.state(),
            price.price(),
            Instant.ofEpochMilli(price.timestamp()),
            price.refusedPrice(),
            currency,
            currency == null || Double.isNaN(prices.price(index)) ? null : prices.price(index));
  }
}
