package io.rebalancer.model.internal;

import java.util.Map;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * How an amount in an asset's currency becomes one in the market's.
 *
 * @param pair the symbol of the rate into the market's currency, such as {@code EUR/USD}; null if
 *     no rate is needed
 * @param inversePair the symbol of the same rate the other way round
 * @param assetUnits how many units of the asset's currency make a whole one: 100 for pence
 * @param marketUnits the same for the market's currency
 */
public record Conversion(
    @Nullable String pair, @Nullable String inversePair, int assetUnits, int marketUnits) {

  /** For an asset that is priced in the market's currency. */
  public static final Conversion NONE = new Conversion(null, null, 1, 1);

  private static final Map<String, String> HUNDREDTHS =
      Map.of("GBp", "GBP", "GBX", "GBP", "ZAc", "ZAR", "ILA", "ILS");

  public static Conversion of(@Nullable String assetCurrency, @Nullable String marketCurrency) {
    if (assetCurrency == null || marketCurrency == null) {
      return NONE;
    }
    String from = HUNDREDTHS.getOrDefault(assetCurrency, assetCurrency);
    String into = HUNDREDTHS.getOrDefault(marketCurrency, marketCurrency);
    int assetUnits = from.equals(assetCurrency) ? 1 : 100;
    int marketUnits = into.equals(marketCurrency) ? 1 : 100;
    if (!from.equals(into)) {
      return new Conversion(from + "/" + into, into + "/" + from, assetUnits, marketUnits);
    }
    return assetUnits == marketUnits ? NONE : new Conversion(null, null, assetUnits, marketUnits);
  }

  /** The rate that converts a price, or that it waits for. Null if it needs none. */
  public @Nullable String rateInUse(Predicate<String> hasPrice) {
    return pair != null && inversePair != null && !hasPrice.test(pair) && hasPrice.test(inversePair)
        ? inversePair
        : pair;
  }

  /**
   * What one unit of the asset's currency is worth in the market's, or NaN for want of a rate.
   *
   * @param prices gives the price of a symbol, or NaN
   */
  public double factor(ToDoubleFunction<String> prices) {
    double rate = pair == null ? 1 : prices.applyAsDouble(pair);
    if (Double.isNaN(rate) && inversePair != null) {
      rate = 1 / prices.applyAsDouble(inversePair);
    }
    return rate * marketUnits / assetUnits;
  }
}
