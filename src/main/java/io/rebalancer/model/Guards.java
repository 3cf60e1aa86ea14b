package io.rebalancer.model;

import org.jspecify.annotations.Nullable;

/**
 * When the service stops trusting a market's prices.
 *
 * @param maxPriceAgeSeconds counted back from the market's newest price
 * @param maxPriceJump a factor, up or down
 * @param maxStaleShare the share of the assets that may be stale or suspect
 * @param maxSilenceSeconds by the clock; null turns it off, so that history can be replayed
 */
public record Guards(
    double maxPriceAgeSeconds,
    double maxPriceJump,
    double maxStaleShare,
    @Nullable Double maxSilenceSeconds) {

  public static final Guards DEFAULT = new Guards(3600, 3, 0.1, null);

  public Guards {
    Checks.nonNegative("maxPriceAgeSeconds", maxPriceAgeSeconds);
    Checks.require(maxPriceJump > 1, "maxPriceJump", maxPriceJump, "a factor above 1");
    Checks.finite("maxPriceJump", maxPriceJump);
    Checks.fraction("maxStaleShare", maxStaleShare);
    Checks.positive("maxSilenceSeconds", maxSilenceSeconds);
  }
}
