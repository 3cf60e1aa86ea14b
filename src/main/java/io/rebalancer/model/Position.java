package io.rebalancer.model;

import org.jspecify.annotations.Nullable;

/**
 * The target holding of one asset.
 *
 * @param lots fractional if it includes an odd lot
 * @param price in the market's currency
 * @param localPrice in the asset's currency; null where that is the market's
 */
public record Position(
    String symbol,
    double lots,
    double shares,
    double price,
    double value,
    double weight,
    @Nullable Double localPrice) {

  /** A position in an asset that is priced in the market's currency. */
  public Position(
      String symbol, double lots, double shares, double price, double value, double weight) {
    this(symbol, lots, shares, price, value, weight, null);
  }
}
