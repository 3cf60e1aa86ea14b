package io.rebalancer.model;

import io.rebalancer.model.internal.Conversion;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A market's prices on one date, converted into its currency. Build it once for each tick, and
 * share it among that tick's problems.
 */
public final class MarketPrices {
  private final Market market;
  private final double[] local;
  private final double[] converted;
  private final Map<String, Double> rates;
  private final @Nullable LocalDate asOf;

  private MarketPrices(
      Market market,
      double[] local,
      double[] converted,
      Map<String, Double> rates,
      @Nullable LocalDate asOf) {
    Checks.date("asOf", asOf);
    this.market = market;
    this.local = local;
    this.converted = converted;
    this.rates = rates;
    this.asOf = asOf;
  }

  /**
   * Takes prices by symbol, each in its asset's currency, and exchange rates under symbols such as
   * {@code EUR/USD}. Symbols that the market does not need are ignored.
   */
  public static MarketPrices of(Market market, Map<String, Double> prices) {
    double[] inOrder = new double[market.size()];
    Arrays.setAll(inOrder, i -> prices.getOrDefault(market.asset(i).symbol(), Double.NaN));
    return of(market, inOrder, prices);
  }

  /**
   * Takes prices in asset order, each in its asset's currency, with NaN for one that is missing.
   *
   * @param rates exchange rates by symbol. Of two directions, that into the market's currency wins.
   */
  public static MarketPrices of(Market market, double[] prices, Map<String, Double> rates) {
    market.requireOnePerAsset("prices", prices);
    double[] local = prices.clone();
    double[] converted = prices.clone();
    Map<String, Double> used = new LinkedHashMap<>();
    for (int i = 0; i < local.length; i++) {
      if (market.asset(i).currency() != null) {
        Conversion conversion = conversion(market, i);
        String rate = conversion.rateInUse(rates::containsKey);
        if (rate != null && rates.containsKey(rate)) {
          used.put(rate, rates.get(rate));
        }

        converted[i] *= conversion.factor(pair -> rates.getOrDefault(pair, Double.NaN));
      }
    }

    return new MarketPrices(market, local, converted, Checks.orderedCopy(used), null);
  }

  private static Conversion conversion(Market market, int asset) {
    return Conversion.of(market.asset(asset).currency(), market.currency());
  }

  /** Returns a copy with this date, which a subscription with a gains tax needs. */
  public MarketPrices on(@Nullable LocalDate date) {
    return new MarketPrices(market, local, converted, rates, date);
  }

  /** Returns the same prices in another market that lists the same assets in the same order. */
  public MarketPrices in(Market other) {
    return of(other, local, rates).on(asOf);
  }

  public Market market() {
    return market;
  }

  public @Nullable LocalDate asOf() {
    return asOf;
  }

  /** The price in the market's currency, or NaN if it or its exchange rate is missing. */
  public double price(int asset) {
    return converted[asset];
  }

  /** The price in the asset's own currency, or NaN if it is missing. */
  public double localPrice(int asset) {
    return local[asset];
  }

  /** The exchange rates that the prices were converted at, by symbol. */
  public Map<String, Double> rates() {
    return rates;
  }

  /** Not a copy, so it must not be changed. */
  double[] converted() {
    return converted;
  }

  /** Returns true if the asset is priced in another currency than the market's. */
  boolean isForeign(int asset) {
    return !conversion(market, asset).equals(Conversion.NONE);
  }

  /** The error for an asset that needs a price and has none. It names the price or the rate. */
  InvalidInputException missing(int asset) {
    String symbol = market.asset(asset).symbol();
    if (Double.isNaN(local[asset])) {
      return new InvalidInputException(
          "prices." + symbol, "is missing, but must be a number above 0");
    }
    Conversion conversion = conversion(market, asset);
    return new InvalidInputException(
        "prices." + conversion.pair(),
        "is missing, but that exchange rate or %s is required, because %s is priced in %s"
            .formatted(conversion.inversePair(), symbol, market.asset(asset).currency()));
  }
}
