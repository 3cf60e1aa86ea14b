package io.rebalancer.history.experiments;

import static io.rebalancer.history.report.Unit.COUNT;
import static io.rebalancer.history.report.Unit.PERCENT;
import static io.rebalancer.history.report.Unit.TEXT;

import io.rebalancer.history.backtest.NetLosses;
import io.rebalancer.history.backtest.StrategyResult;
import io.rebalancer.history.report.Report;
import io.rebalancer.history.report.Table;
import io.rebalancer.history.study.JobRunner;
import java.util.ArrayList;
import java.util.Collection;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;

/** Compares tracking that harvests losses with tracking that does not, after tax and costs. */
public final class HarvestReport {

  /** One policy in one or more trials. Each figure is their mean. */
  private record PolicyMeans(List<HarvestTrial> trials, TaxPolicy policy) {
    HarvestTrial first() {
      return trials.get(0);
    }

    double mean(ToDoubleFunction<StrategyResult> figure) {
      return trials.stream()
          .map(trial -> trial.result(policy))
          .mapToDouble(figure)
          .average()
          .orElseThrow();
    }
  }

  private HarvestReport() {}

  /** Runs the backtests. The same prices and node limit give the same figures. */
  public static Report run(List<Dataset> datasets, long nodeLimit, JobRunner runner) {
    List<HarvestTrial> all = HarvestTrial.runAll(datasets, nodeLimit, runner);
    List<PolicyMeans> byMarket =
        rows(
            all.stream()
                .collect(
                    Collectors.groupingBy(
                        trial -> List.of(trial.dataset(), trial.netLosses()),
                        LinkedHashMap::new,
                        Collectors.toList()))
                .values());
    List<PolicyMeans> byStart = rows(all.stream().map(List::of).toList());
    return new Report(
        "Tracking with and without harvesting",
        findings(all),
        List.of(
            figures(
                    Table.of(
                        "harvesting", "Means over the start dates, with rates a year", byMarket))
                .build(),
            figures(
                    Table.of("harvestingByStart", "The same from each start date", byStart)
                        .column("start", "Start", TEXT, row -> row.first().start()))
                .column("years", "Years", COUNT, row -> row.mean(StrategyResult::years))
                .buildDetail()),
        List.of(),
        method());
  }

  private static List<PolicyMeans> rows(Collection<List<HarvestTrial>> groups) {
    List<PolicyMeans> rows = new ArrayList<>();
    for (List<HarvestTrial> trials : groups) {
      for (TaxPolicy policy : TaxPolicy.values()) {
        rows.add(new PolicyMeans(trials, policy));
      }
    }
    return rows;
  }

  private static Table.Builder<PolicyMeans> figures(Table.Builder<PolicyMeans> table) {
    return table
        .column("market", "Market", TEXT, row -> row.first().dataset())
        .column("netLosses", "Net losses", TEXT, row -> name(row.first().netLosses()))
        .column("strategy", "Strategy", TEXT, row -> row.policy().label)
        .column(
            "yearlyReturn", "Before tax", PERCENT, row -> row.mean(StrategyResult::yearlyReturn))
        .column(
            "returnAfterTax", "After tax", PERCENT, row -> row.mean(StrategyResult::returnAfterTax))
        .column(
            "returnAfterSale",
            "After sale",
            PERCENT,
            row -> row.mean(StrategyResult::returnAfterSale))
        .column(
            "trackingError",
            "Tracking error",
            PERCENT,
            row -> row.mean(StrategyResult::trackingError))
        .column(
            "turnover",
            "Turnover",
            PERCENT,
            row -> row.mean(result -> result.afterFirstFills().turnover()))
        .column(
            "fees",
            "Fees",
            PERCENT,
            row -> row.mean(result -> result.afterFirstFills().yearlyCosts()));
  }

  private static List<String> findings(List<HarvestTrial> all) {
    List<String> findings = new ArrayList<>();
    for (NetLosses netLosses : NetLosses.values()) {
      List<HarvestTrial> trials =
          all.stream().filter(trial -> trial.netLosses() == netLosses).toList();
      for (TaxPolicy other : List.of(TaxPolicy.BLIND, TaxPolicy.AWARE)) {
        findings.add(
            "Net losses %s, Harvesting against %s. Before tax: %s. After tax: %s. After a final sale: %s."
                .formatted(
                    name(netLosses),
                    other.label,
                    lead(trials, other, StrategyResult::yearlyReturn),
                    lead(trials, other, StrategyResult::returnAfterTax),
                    lead(trials, other, StrategyResult::returnAfterSale)));
      }
    }
    findings.add(
        "The node limit stopped %s of Harvesting's decisions."
            .formatted(
                PERCENT.show(
                    new PolicyMeans(all, TaxPolicy.HARVESTING)
                        .mean(StrategyResult::unprovedShare))));
    return findings;
  }

  private static String lead(
      List<HarvestTrial> trials, TaxPolicy other, ToDoubleFunction<StrategyResult> figure) {
    List<Double> leads =
        trials.stream()
            .map(
                trial ->
                    figure.applyAsDouble(trial.result(TaxPolicy.HARVESTING))
                        - figure.applyAsDouble(trial.result(other)))
            .toList();
    DoubleSummaryStatistics range =
        leads.stream().mapToDouble(Double::doubleValue).summaryStatistics();
    return String.format(
        Locale.ROOT,
        "%+.2f points a year (%+.2f to %+.2f), ahead in %d of %d",
        100 * range.getAverage(),
        100 * range.getMin(),
        100 * range.getMax(),
        leads.stream().filter(lead -> lead > 0).count(),
        leads.size());
  }

  private static String name(NetLosses netLosses) {
    return netLosses == NetLosses.CARRY ? "carried" : "refunded";
  }

  private static List<String> method() {
    return List.of(
        "An account starts in cash, with %d median lots for each share, and tracks equal weights of the first %d shares that have a history at its start. Each market has up to %d evenly spaced starts. An account runs for %d years, or for three quarters of the prices after the first window if that is less."
            .formatted(
                HarvestTrial.LOTS_PER_SHARE,
                HarvestTrial.MAX_SHARES,
                HarvestTrial.STARTS,
                HarvestTrial.MAX_YEARS),
        "It decides monthly, with a riskAversion of %s, an absoluteGap of %s, and risk estimated from the prices before. Orders fill at the next row, for a fee of %s. Turnover and fees leave out the first purchase."
            .formatted(
                TEXT.show(TaxPolicy.RISK_AVERSION),
                TEXT.show(HarvestTrial.GAP),
                PERCENT.show(Dataset.FEE_RATE)),
        "Gains are taxed at %s, or %s after a year, and the tax is paid yearly out of the account. A net loss is either carried forward, or refunded as if it offset other gains. No strategy buys a share within %d days of selling it at a loss."
            .formatted(
                PERCENT.show(TaxPolicy.US.shortTermRate()),
                PERCENT.show(TaxPolicy.US.longTermRate()),
                TaxPolicy.US.washSaleDays()),
        "Tax-blind has a taxWeight of 0 and sells by FIFO. Tax-aware sells by LEAST_TAX, with a lossCredit of 0. Harvesting does too, with a lossCredit of %s and a minLoss of %s."
            .formatted(TEXT.show(TaxPolicy.LOSS_CREDIT), TEXT.show(TaxPolicy.MIN_LOSS)));
  }
}
