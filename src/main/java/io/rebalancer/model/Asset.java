package io.rebalancer.model;

import io.rebalancer.model.internal.InputRange;
import org.jspecify.annotations.Nullable;

/**
 * One instrument of a market.
 *
 * @param expectedReturn NaN if the market states none
 * @param lotSize the number of shares in one lot
 * @param group a sector or other class that {@link Limits#groups} may name
 * @param divisible whether any fraction of a lot may be traded
 * @param currency that of its prices; null for the market's
 */
public record Asset(
    String symbol,
    double expectedReturn,
    double lotSize,
    @Nullable String group,
    boolean divisible,
    @Nullable String currency) {

  public Asset {
    Checks.name("symbol", symbol);
    Checks.name("group", group);
    Checks.name("currency", currency);
    Checks.require(
        !(Math.abs(expectedReturn) > InputRange.LARGEST_AMOUNT),
        "expectedReturn",
        expectedReturn,
        "a finite fraction for " + symbol);
    Checks.require(
        lotSize > 0 && lotSize <= InputRange.LARGEST_AMOUNT,
        "lotSize",
        lotSize,
        "above 0 for " + symbol);
  }

  /** An asset that is priced in the market's currency. */
  public Asset(
      String symbol,
      double expectedReturn,
      double lotSize,
      @Nullable String group,
      boolean divisible) {
    this(symbol, expectedReturn, lotSize, group, divisible, null);
  }

  /** An asset in no group that trades in whole lots. */
  public Asset(String symbol, double expectedReturn, double lotSize) {
    this(symbol, expectedReturn, lotSize, null, false);
  }

  /** An asset with no expected return, in no group, that trades in whole shares. */
  public Asset(String symbol) {
    this(symbol, Double.NaN, 1);
  }

  public boolean hasExpectedReturn() {
    return !Double.isNaN(expectedReturn);
  }
}
