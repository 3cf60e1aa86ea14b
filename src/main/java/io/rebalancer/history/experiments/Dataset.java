package io.rebalancer.history.experiments;

import io.rebalancer.history.backtest.Backtest;
import io.rebalancer.history.estimate.ClosingPrices;
import io.rebalancer.history.estimate.Estimator;
import io.rebalancer.history.estimate.MarketTerms;
import io.rebalancer.history.prices.PriceTable;
import io.rebalancer.model.Asset;
import io.rebalancer.model.Charge;
import io.rebalancer.model.Limits;
import io.rebalancer.model.Market;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Subscription;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.rank.Median;

/** One exchange's prices and lots, and the accounts that the experiments open there. */
public record Dataset(String name, ClosingPrices history, MarketTerms terms) {

  static final double FEE_RATE = 0.001;
  static final double FEE_CAP = 0.005;

  int window() {
    return Backtest.defaultWindow(history);
  }

  /** Keeps the first shares of the file that have a price when the backtests start. */
  Dataset firstShares(int count) {
    return firstShares(count, window(), symbol -> true);
  }

  /** Keeps the first shares of the file that have a price at this row, and enough before it. */
  Dataset firstEstimated(int count, int row) {
    Market market = market(row);
    return firstShares(count, row, symbol -> market.indexOf(symbol) >= 0);
  }

  private Dataset firstShares(int count, int row, Predicate<String> wanted) {
    PriceTable table = history.table();
    Map<String, Double> quoted = table.snapshot(row);
    List<String> kept =
        table.symbols().stream().filter(wanted.and(quoted::containsKey)).limit(count).toList();
    PriceTable fewer =
        table.without(table.symbols().stream().filter(symbol -> !kept.contains(symbol)).toList());
    return new Dataset(
        name,
        new ClosingPrices(fewer, history.periodsPerYear(), history.longestPauseDays()),
        terms);
  }

  /** Estimates the market from the window that ends at this row. */
  Market market(int row) {
    return Estimator.DEFAULT.estimate(
        history.slice(Math.max(0, row - window()), row + 1), terms, note -> {});
  }

  /**
   * Returns the problem of an all-cash account worth {@code lots} times the median lot value. That
   * makes account sizes comparable across currencies.
   */
  Problem account(Market market, int row, int lots, Limits limits) {
    Map<String, Double> quoted = history.table().snapshot(row);
    double[] prices =
        market.assets().stream()
            .mapToDouble(asset -> quoted.getOrDefault(asset.symbol(), Double.NaN))
            .toArray();
    Set<String> unquoted =
        market.assets().stream()
            .map(Asset::symbol)
            .filter(symbol -> !quoted.containsKey(symbol))
            .collect(Collectors.toSet());
    double medianLot =
        new Median()
            .evaluate(
                IntStream.range(0, prices.length)
                    .mapToDouble(i -> prices[i] * market.asset(i).lotSize())
                    .toArray());
    Subscription subscription =
        Subscription.builder("investor", market.marketId())
            .cash(lots * medianLot)
            .targetReturn(0.0)
            .fees(List.of(Charge.builder().rate(FEE_RATE).build()), FEE_CAP)
            .limits(limits)
            .build();
    return Problem.of(market, prices, subscription, unquoted);
  }
}
