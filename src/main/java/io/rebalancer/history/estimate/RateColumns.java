package io.rebalancer.history.estimate;

import io.rebalancer.history.prices.PriceTable;
import io.rebalancer.model.InvalidInputException;
import io.rebalancer.model.internal.Conversion;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The exchange rates in a price table: the columns, such as {@code EUR/USD}, that convert some
 * asset into the market's currency. Every other column is an asset.
 */
public final class RateColumns {
  private RateColumns() {}

  /** Returns the symbols that are assets. Refuses an asset whose rate has no column. */
  public static List<String> assetsAmong(List<String> symbols, MarketTerms terms) {
    Set<String> rates = new HashSet<>();
    for (String symbol : symbols) {
      Conversion conversion = terms.conversion(symbol);
      List<String> pairs =
          Stream.of(conversion.pair(), conversion.inversePair())
              .filter(pair -> pair != null && symbols.contains(pair))
              .toList();
      if (conversion.pair() != null && pairs.isEmpty()) {
        throw new InvalidInputException(
            "--assets",
            "prices %s in %s, but the prices have no column %s or %s for that exchange rate"
                .formatted(
                    symbol,
                    terms.asset(symbol, 0).currency(),
                    conversion.pair(),
                    conversion.inversePair()));
      }
      rates.addAll(pairs);
    }
    return symbols.stream().filter(symbol -> !rates.contains(symbol)).toList();
  }

  /** The assets' prices in the market's currency. A day without a rate has no such price. */
  public static ClosingPrices convert(ClosingPrices closes, MarketTerms terms) {
    PriceTable table = closes.table();
    List<String> assets = assetsAmong(table.symbols(), terms);
    if (assets.stream().map(terms::conversion).allMatch(Conversion.NONE::equals)) {
      return closes;
    }
    double[][] prices =
        IntStream.range(0, table.rows())
            .mapToObj(row -> convert(table.snapshot(row), assets, terms))
            .toArray(double[][]::new);
    return new ClosingPrices(
        table.withPrices(assets, prices), closes.periodsPerYear(), closes.longestPauseDays());
  }

  private static double[] convert(Map<String, Double> row, List<String> assets, MarketTerms terms) {
    return assets.stream()
        .mapToDouble(
            symbol ->
                row.getOrDefault(symbol, Double.NaN)
                    * terms.conversion(symbol).factor(pair -> row.getOrDefault(pair, Double.NaN)))
        .toArray();
  }
}
