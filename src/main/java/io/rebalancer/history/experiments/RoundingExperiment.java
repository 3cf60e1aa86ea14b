package io.rebalancer.history.experiments;

import io.rebalancer.history.backtest.Backtest;
import io.rebalancer.history.backtest.Baselines;
import io.rebalancer.history.backtest.NetLosses;
import io.rebalancer.history.backtest.Strategy;
import io.rebalancer.history.backtest.StrategyResult;
import io.rebalancer.history.estimate.Estimator;
import io.rebalancer.history.estimate.Spacing;
import io.rebalancer.history.study.Frontier;
import io.rebalancer.history.study.JobRunner;
import io.rebalancer.history.study.ProblemVariants;
import io.rebalancer.history.study.Rounding;
import io.rebalancer.model.Limits;
import io.rebalancer.model.Market;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Subscription;
import io.rebalancer.solver.Effort;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Whole lots against the rounded classical answer: the trials and one backtest for each dataset.
 */
public record RoundingExperiment(List<Trial> trials, Map<String, List<StrategyResult>> backtests) {

  static final int DATES = 4;
  static final List<Integer> ACCOUNT_LOTS = List.of(30, 100, 1_000);

  /** Target returns, as fractions of the way from the minimum-risk return to the highest return. */
  static final List<Double> TARGETS = List.of(0.25, 0.5, 0.75);

  static final double MAX_WEIGHT = 0.15;
  static final double MAX_CASH = 0.02;
  static final int BACKTEST_LOTS = 100;
  static final double BACKTEST_TARGET = 0.05;

  private record Scenario(Dataset dataset, Limits limits, int row) {}

  /** Runs them all. The same prices and node limit give the same figures. */
  public static RoundingExperiment run(List<Dataset> datasets, long nodeLimit, JobRunner runner) {
    Map<String, List<StrategyResult>> backtests = new LinkedHashMap<>();
    List<Scenario> scenarios = new ArrayList<>();
    for (Dataset dataset : datasets) {
      backtests.put(
          dataset.name(),
          backtest(dataset, nodeLimit)
              .run(List.of(Strategy.REBALANCER, Strategy.CLASSICAL), runner));
      int span = dataset.history().table().rows() - 1 - dataset.window();
      for (Limits limits :
          List.of(Limits.NONE, Limits.builder().maxWeight(MAX_WEIGHT).maxCash(MAX_CASH).build())) {
        IntStream.range(0, DATES)
            .forEach(
                k ->
                    scenarios.add(
                        new Scenario(dataset, limits, dataset.window() + span * k / (DATES - 1))));
      }
    }
    List<List<Trial>> trials =
        runner.map(
            "Dates and limits tried",
            scenarios,
            scenario -> trials(scenario, Effort.ofNodes(nodeLimit)));
    return new RoundingExperiment(trials.stream().flatMap(List::stream).toList(), backtests);
  }

  /**
   * Returns no trial if the range of targets is empty, as after a year in which every asset fell.
   */
  private static List<Trial> trials(Scenario scenario, Effort effort) {
    Dataset dataset = scenario.dataset();
    Market market = dataset.market(scenario.row());
    IntFunction<Problem> account =
        lots -> dataset.account(market, scenario.row(), lots, scenario.limits());
    // With divisible assets the range of returns does not depend on the account's size.
    double[] range = Frontier.range(ProblemVariants.divisible(account.apply(1)), () -> effort);
    List<Trial> trials = new ArrayList<>();
    if (range.length > 0 && range[0] < range[1]) {
      for (int lots : ACCOUNT_LOTS) {
        for (double share : TARGETS) {
          Problem problem =
              ProblemVariants.withTarget(
                  account.apply(lots), range[0] + share * (range[1] - range[0]));
          trials.add(Trial.run(dataset.name(), lots, problem, effort));
        }
      }
    }
    return trials;
  }

  private static Backtest backtest(Dataset dataset, long nodeLimit) {
    int start = dataset.window();
    Problem account =
        dataset.account(
            dataset.market(start),
            start,
            BACKTEST_LOTS,
            Limits.builder().maxWeight(MAX_WEIGHT).build());
    Subscription subscription = ProblemVariants.withTarget(account, BACKTEST_TARGET).subscription();
    return new Backtest(
        dataset.history(),
        subscription,
        Estimator.DEFAULT,
        dataset.terms(),
        start,
        Spacing.MONTHLY,
        Spacing.MONTHLY,
        Rounding.NEAREST,
        Baselines.DEFAULT,
        NetLosses.CARRY,
        nodeLimit);
  }
}
