package io.rebalancer.history.backtest;

import io.rebalancer.history.estimate.ClosingPrices;
import io.rebalancer.history.estimate.Estimator;
import io.rebalancer.history.estimate.MarketTerms;
import io.rebalancer.history.estimate.Spacing;
import io.rebalancer.history.study.JobRunner;
import io.rebalancer.history.study.Rounding;
import io.rebalancer.model.InvalidInputException;
import io.rebalancer.model.Market;
import io.rebalancer.model.Subscription;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A walk through history. At each row it fills the orders of an earlier one, and then decides from
 * nothing but the rows so far.
 *
 * @param window how many returns each estimate looks back over; the walk starts after the first
 * @param rebalance how often it decides
 * @param reestimate how often the market is estimated anew
 * @param rounding for the classical answer
 * @param nodeLimit for each solve, which makes a run repeatable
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
    long nodeLimit) {

  /** Markets are estimated this many at a time: enough for the cores, and little for the heap. */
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
    SubscriptionFilter.requireKnown(subscription, history.table().symbols(), terms);
  }

  /** A year of daily prices, two of weekly or three of monthly ones, and at most half the rows. */
  public static int defaultWindow(ClosingPrices history) {
    double years = history.periodsPerYear() > 100 ? 1 : history.periodsPerYear() > 25 ? 2 : 3;
    return (int) Math.min(Math.round(years * history.periodsPerYear()), history.table().rows() / 2);
  }

  /** Runs every strategy, and gives the Rebalancer's result first. */
  public List<StrategyResult> run(JobRunner runner) {
    return run(runner, BacktestListener.NONE);
  }

  /** The same, with a witness to the Rebalancer's book. */
  List<StrategyResult> run(JobRunner runner, BacktestListener listener) {
    List<StrategyRun> runs =
        Arrays.stream(Strategy.values())
            .map(
                strategy ->
                    new StrategyRun(
                        this,
                        strategy,
                        strategy == Strategy.REBALANCER ? listener : BacktestListener.NONE))
            .toList();
    int rows = history.table().rows();
    List<Integer> starts =
        IntStream.range(window, rows).filter(row -> startsPeriod(reestimate, row)).boxed().toList();
    for (int first = 0; first < starts.size(); first += BATCH) {
      List<Integer> batch = starts.subList(first, Math.min(starts.size(), first + BATCH));
      int end = first + BATCH < starts.size() ? starts.get(first + BATCH) : rows;
      List<Market> markets =
          runner.map(
              batch,
              row -> estimator.estimate(history.slice(row - window, row + 1), terms, note -> {}));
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

  /** The first row of a period, since a row cannot know that it is the last. */
  private boolean startsPeriod(Spacing spacing, int row) {
    return row == window
        || spacing.period(history.table().day(row)) != spacing.period(history.table().day(row - 1));
  }
}
