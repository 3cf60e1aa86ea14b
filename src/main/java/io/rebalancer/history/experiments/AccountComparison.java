package io.rebalancer.history.experiments;

import static java.util.Objects.requireNonNull;

import io.rebalancer.history.backtest.Strategy;
import io.rebalancer.history.backtest.StrategyResult;
import io.rebalancer.history.study.JobRunner;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/**
 * The backtests of one account, with each contender.
 *
 * @param lots the account's size in median lots
 */
record AccountComparison(
    Mandate mandate, int lots, String dataset, Map<Contender, StrategyResult> results) {

  static final List<Integer> ACCOUNT_LOTS = List.of(30, 1_000);

  /**
   * Runs every mandate at every account size on every dataset, and returns them in that order.
   *
   * @param costWeight the patient objective's weight on fees and taxes
   */
  static List<AccountComparison> runAll(
      List<Dataset> datasets, double costWeight, long nodeLimit, JobRunner runner) {
    List<Supplier<AccountComparison>> runs = new ArrayList<>();
    for (Mandate mandate : Mandate.values()) {
      for (int lots : ACCOUNT_LOTS) {
        datasets.forEach(
            dataset -> runs.add(() -> run(mandate, lots, dataset, costWeight, nodeLimit)));
      }
    }
    return runner.map("Accounts compared", runs, Supplier::get);
  }

  private static AccountComparison run(
      Mandate mandate, int lots, Dataset dataset, double costWeight, long nodeLimit) {
    List<Strategy> strategies =
        List.of(Strategy.REBALANCER, Strategy.PAPER, Strategy.CALENDAR, Strategy.BANDS);
    List<StrategyResult> usual =
        mandate.backtest(dataset, lots, 1, nodeLimit).run(strategies, JobRunner.SERIAL);
    List<StrategyResult> patient =
        mandate
            .backtest(dataset, lots, costWeight, nodeLimit)
            .run(List.of(Strategy.REBALANCER), JobRunner.SERIAL);
    return new AccountComparison(
        mandate,
        lots,
        dataset.name(),
        Map.of(
            Contender.OBJECTIVE, usual.get(0),
            Contender.PATIENT, patient.get(0),
            Contender.PAPER, usual.get(1),
            Contender.CALENDAR, usual.get(2),
            Contender.BANDS, usual.get(3)));
  }

  StrategyResult result(Contender contender) {
    return requireNonNull(results.get(contender));
  }

  /** The realised tracking error if the mandate has a benchmark, and else the volatility. */
  double risk(Contender contender) {
    return mandate.tracks() ? result(contender).trackingError() : result(contender).volatility();
  }

  /** Yearly fees and taxes after the first purchase, as a fraction of the account's value. */
  double costs(Contender contender) {
    return result(contender).afterFirstFills().yearlyCosts();
  }

  /**
   * The costs plus the price of the realised risk. Return is left out, since it is mostly noise.
   */
  double realisedLoss(Contender contender) {
    return mandate.priceOfRisk() * Math.pow(risk(contender), 2) + costs(contender);
  }
}
