package io.rebalancer.history.backtest;

import io.rebalancer.history.Histories;
import io.rebalancer.history.estimate.ClosingPrices;
import io.rebalancer.history.estimate.Estimator;
import io.rebalancer.history.estimate.MarketTerms;
import io.rebalancer.history.estimate.Spacing;
import io.rebalancer.history.study.JobRunner;
import io.rebalancer.history.study.Rounding;
import io.rebalancer.model.Account;
import io.rebalancer.model.Holding;
import io.rebalancer.model.Objective;
import io.rebalancer.model.Subscription;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Backtests with no risk model and no charges, whose figures can be worked out by hand. */
final class PlainBacktests {
  static final int FIRST_ROW = 5;
  static final LocalDate FIRST_DAY = LocalDate.of(2024, 1, 8);

  private PlainBacktests() {}

  /** An account with these holdings and no cash, that wants only this symbol. */
  static Subscription.Builder tracking(String symbol, Holding... holdings) {
    return Subscription.builder("i", "m")
        .account(Account.of(0, holdings))
        .benchmark(Map.of(symbol, 1.0))
        .objective(Objective.of(1_000));
  }

  static double[][] constant(int rows, double... prices) {
    return Stream.generate(prices::clone).limit(rows).toArray(double[][]::new);
  }

  static Backtest of(double[][] prices, Subscription.Builder terms, NetLosses netLosses) {
    return of(Histories.closes(prices), terms, Histories.TERMS, netLosses);
  }

  static Backtest of(
      ClosingPrices history, Subscription.Builder terms, MarketTerms market, NetLosses netLosses) {
    return new Backtest(
        history,
        terms.build(),
        Estimator.DEFAULT.withoutRiskModel(),
        market,
        FIRST_ROW,
        Spacing.DAILY,
        Spacing.WEEKLY,
        Rounding.NEAREST,
        Baselines.DEFAULT,
        netLosses,
        BacktestTest.NODES);
  }

  static StrategyResult run(Strategy strategy, Backtest backtest) {
    return backtest.run(List.of(strategy), JobRunner.SERIAL).get(0);
  }

  /** Each fill, as in "2024-01-09 SELL 100.0 A". */
  static List<String> fills(StrategyResult result) {
    return result.days.stream()
        .flatMap(
            day ->
                day.fills().stream()
                    .map(
                        fill ->
                            day.day()
                                + " "
                                + fill.side()
                                + " "
                                + fill.shares()
                                + " "
                                + fill.symbol()))
        .toList();
  }
}
