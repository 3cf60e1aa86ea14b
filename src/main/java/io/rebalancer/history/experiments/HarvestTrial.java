package io.rebalancer.history.experiments;

import static java.util.Objects.requireNonNull;

import io.rebalancer.history.backtest.Backtest;
import io.rebalancer.history.backtest.Baselines;
import io.rebalancer.history.backtest.NetLosses;
import io.rebalancer.history.backtest.Strategy;
import io.rebalancer.history.backtest.StrategyResult;
import io.rebalancer.history.estimate.Estimator;
import io.rebalancer.history.estimate.Spacing;
import io.rebalancer.history.prices.PriceTable;
import io.rebalancer.history.study.JobRunner;
import io.rebalancer.history.study.Rounding;
import io.rebalancer.model.Charge;
import io.rebalancer.model.Limits;
import io.rebalancer.model.Market;
import io.rebalancer.model.SolverMethod;
import io.rebalancer.model.SolverSettings;
import io.rebalancer.model.Subscription;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** One account that tracks equal weights from one start date, under each tax policy. */
record HarvestTrial(
    String dataset, LocalDate start, NetLosses netLosses, Map<TaxPolicy, StrategyResult> results) {
  static final int STARTS = 6;
  static final int MAX_YEARS = 5;
  static final int MAX_SHARES = 50;

  /** The account's size for each share that it tracks, in median lots. */
  static final int LOTS_PER_SHARE = 100;

  static final double GAP = 1e-4;

  /** Runs every dataset from each of its start dates, with net losses carried and refunded. */
  static List<HarvestTrial> runAll(List<Dataset> datasets, long nodeLimit, JobRunner runner) {
    List<Supplier<HarvestTrial>> runs = new ArrayList<>();
    for (Dataset dataset : datasets) {
      int window = dataset.window();
      int rows = dataset.history().table().rows() - window;
      int length =
          (int) Math.min(MAX_YEARS * dataset.history().periodsPerYear(), Math.ceil(0.75 * rows));
      int[] starts =
          IntStream.range(0, STARTS)
              .map(k -> window + k * (rows - length) / (STARTS - 1))
              .distinct()
              .toArray();
      for (NetLosses netLosses : NetLosses.values()) {
        for (int start : starts) {
          runs.add(() -> run(dataset, start, length, netLosses, nodeLimit));
        }
      }
    }
    return runner.map("Accounts taxed", runs, Supplier::get);
  }

  private static HarvestTrial run(
      Dataset whole, int row, int length, NetLosses netLosses, long nodeLimit) {
    LocalDate day = whole.history().table().day(row);
    Dataset dataset = whole.firstEstimated(MAX_SHARES, row);
    // The rows in which only other shares had a price are gone.
    PriceTable table = dataset.history().table();
    int start =
        (int)
            IntStream.range(0, table.rows()).filter(each -> table.day(each).isBefore(day)).count();
    int window = Math.min(start, dataset.window());
    Market first = dataset.market(start);
    Map<String, Double> benchmark = new LinkedHashMap<>();
    first.assets().forEach(asset -> benchmark.put(asset.symbol(), 1.0 / first.size()));
    Subscription.Builder terms =
        dataset
            .account(first, start, LOTS_PER_SHARE * first.size(), Limits.NONE)
            .subscription()
            .toBuilder()
            .targetReturn(null)
            .benchmark(benchmark)
            .fees(List.of(Charge.builder().rate(Dataset.FEE_RATE).build()))
            .solver(
                new SolverSettings(
                    SolverMethod.AUTO, SolverSettings.DEFAULT.relativeGap(), null, null, GAP));
    Map<TaxPolicy, StrategyResult> results = new EnumMap<>(TaxPolicy.class);
    for (TaxPolicy policy : TaxPolicy.values()) {
      Backtest backtest =
          new Backtest(
              dataset.history().slice(start - window, Math.min(table.rows(), start + length)),
              terms.objective(policy.objective()).gainsTax(policy.gainsTax()).build(),
              Estimator.DEFAULT,
              dataset.terms(),
              window,
              Spacing.MONTHLY,
              Spacing.MONTHLY,
              Rounding.NEAREST,
              Baselines.DEFAULT,
              netLosses,
              nodeLimit);
      results.put(policy, backtest.run(List.of(Strategy.REBALANCER), JobRunner.SERIAL).get(0));
    }
    return new HarvestTrial(whole.name(), day, netLosses, results);
  }

  StrategyResult result(TaxPolicy policy) {
    return requireNonNull(results.get(policy));
  }
}
