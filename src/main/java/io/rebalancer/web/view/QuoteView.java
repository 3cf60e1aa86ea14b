package io.rebalancer.web.view;

import io.rebalancer.book.market.MarketQuotes;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** One asset's last good price in one market, and its state under the price guards. */
public record QuoteView(
    String marketId,
    String symbol,
    @Nullable String group,
    MarketQuotes.State state,
    @Nullable Double price,
    @Nullable Instant timestamp,
    @Nullable Double refusedPrice) {}
