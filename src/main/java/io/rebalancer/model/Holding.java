package io.rebalancer.model;

import io.rebalancer.model.internal.InputRange;
import org.jspecify.annotations.Nullable;

/**
 * The shares of one asset in an account.
 *
 * @param costBasis the cost of one share; null stands for the current price
 */
public record Holding(String symbol, double shares, @Nullable Double costBasis) {
  public Holding {
    Checks.name("symbol", symbol);
    if (!(shares >= 0 && shares <= InputRange.LARGEST_AMOUNT)) {
      Checks.require(
          false, "shares", shares, "0 or more for " + symbol + ": there are no short sales");
    }
    Checks.nonNegative("costBasis", costBasis);
  }
}
