package io.rebalancer.history.backtest;

import io.rebalancer.history.estimate.ClosingPrices;
import io.rebalancer.history.estimate.Estimator;
import io.rebalancer.history.estimate.MarketTerms;
import io.rebalancer.history.estimate.RateColumns;
import io.rebalancer.history.estimate.Spacing;
import io.rebalancer.history.prices.PriceTable;
import io.rebalancer.history.study.JobRunner;
import io.rebalancer.history.study.Rounding;
import io.rebalancer.model.InvalidInputException;
import io.rebalancer.model.Market;
import io.rebalancer.model.Subscription;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A walk-forward backtest. At each row it fills the open orders, and then decides using only the
 * rows so far.
 *
 * @param window how many returns each estimate uses; the test starts after the first window
 * @param rebalance how often it decides
 * @param reestimate how often the market is estimated again
 * @param rounding how the classical strategy rounds to lots
 * @param baselines when the calendar and band strategies trade, which run beside an objective
 * @param netLosses what a net loss is worth, under a gains tax
 * @param nodeLimit the limit for each solve, which unlike a time limit makes a run repeatable
 */
public record Backtest(
    ClosingPrices history,
    Subscription subscription,
    Estimator estimator,
    MarketTerms terms,
    int window,
    Spacing rebalance,
    Spacing reestimate,
    Rounding rounding,
    Baselines baselines,
    NetLosses netLosses,
    long nodeLimit) {

  /** Markets are estimated this many at a time, which keeps the cores busy and the heap small. */
  private static final int BATCH = 16;

  public Backtest {
    int rows = history.table().rows();
    if (window < 2 || window > rows - 2) {
      throw new InvalidInputException(
          "--window",
          "is "
              + window
              + ", but with "
              + rows
              + " rows of prices it must be from 2 to "
              + (rows - 2)
              + ", to leave some to test on");
    }
    if (subscription.account() == null) {
      throw new InvalidInputException(
          "cash", "is missing from the subscription, but a backtest needs the account");
    }
    subscription.requireDatedBy(history.table().day(window));
    SubscriptionFilter.requireKnown(
        subscription,
        RateColumns.assetsAmong(history.table().symbols(), terms),
        terms,
        estimator.method() != Estimator.Method.NONE);
  }

  /** A year of daily prices, two of weekly or three of monthly ones, and at most half the rows. */
  public static int defaultWindow(ClosingPrices history) {
    double years = history.periodsPerYear() > 100 ? 1 : history.periodsPerYear() > 25 ? 2 : 3;
    return (int) Math.min(Math.round(years * history.periodsPerYear()), history.table().rows() / 2);
  }

  /** Runs every strategy that applies, and returns the Rebalancer's result first. */
  public List<StrategyResult> run(JobRunner runner) {
    return run(Strategy.comparedWith(subscription), runner);
  }

  /** Runs these strategies, and returns their results in the same order. */
  public List<StrategyResult> run(List<Strategy> strategies, JobRunner runner) {
    return run(strategies, runner, BacktestListener.NONE);
  }

  /** Also reports the Rebalancer strategy's events and allocations to a listener. */
  List<StrategyResult> run(List<Strategy> strategies, JobRunner runner, BacktestListener listener) {
    List<StrategyRun> runs =
        strategies.stream()
            .map(
                strategy ->
                    new StrategyRun(
                        this,
                        strategy,
                        strategy == Strategy.REBALANCER ? listener : BacktestListener.NONE))
            .toList();
    ZoneOffset zone = subscription.gainsTax() == null ? ZoneOffset.UTC : tradingZone();
    int rows = history.table().rows();
    List<Integer> starts =
        IntStream.range(window, rows).filter(row -> startsPeriod(reestimate, row)).boxed().toList();
    for (int first = 0; first < starts.size(); first += BATCH) {
      List<Integer> batch = starts.subList(first, Math.min(starts.size(), first + BATCH));
      int end = first + BATCH < starts.size() ? starts.get(first + BATCH) : rows;
      List<Market> markets = runner.map(batch, row -> estimate(row, zone));
      runner.map(
          runs,
          run -> {
            for (int row = batch.get(0); row < end; row++) {
              run.step(
                  row,
                  batch.contains(row) ? markets.get(batch.indexOf(row)) : null,
                  startsPeriod(rebalance, row));
              if (run == runs.get(0)) {
                runner.progress().report("Rows tested", row + 1 - window, rows - window);
              }
            }
            return run;
          });
    }
    return runs.stream().map(StrategyRun::result).toList();
  }

  private Market estimate(int row, ZoneOffset zone) {
    Market market = estimator.estimate(history.slice(row - window, row + 1), terms, note -> {});
    return new Market(
        market.marketId(),
        market.currency(),
        market.cashReturn(),
        market.assets(),
        market.hasRiskModel() ? market.risk() : null,
        market.guards(),
        zone,
        market.sellRemainders());
  }

  /** The zone nearest to UTC in which most rows fall on their trading day, which dates the lots. */
  private ZoneOffset tradingZone() {
    PriceTable table = history.table();
    Comparator<ZoneOffset> byWrongDays =
        Comparator.comparingLong(
            zone ->
                IntStream.range(0, table.rows())
                    .filter(
                        row -> !LocalDate.ofInstant(table.time(row), zone).equals(table.day(row)))
                    .count());
    return IntStream.rangeClosed(-12, 14)
        .mapToObj(ZoneOffset::ofHours)
        .min(byWrongDays.thenComparingInt(zone -> Math.abs(zone.getTotalSeconds())))
        .orElseThrow();
  }

  /** Returns true for the first row of a period. Finding the last would need a look ahead. */
  private boolean startsPeriod(Spacing spacing, int row) {
    return row == window
        || spacing.period(history.table().day(row)) != spacing.period(history.table().day(row - 1));
  }
}
