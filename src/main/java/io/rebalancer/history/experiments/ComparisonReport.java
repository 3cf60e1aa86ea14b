package io.rebalancer.history.experiments;

import static io.rebalancer.history.report.Unit.COUNT;
import static io.rebalancer.history.report.Unit.PERCENT;
import static io.rebalancer.history.report.Unit.TEXT;

import io.rebalancer.history.backtest.Baselines;
import io.rebalancer.history.backtest.StrategyResult;
import io.rebalancer.history.report.Report;
import io.rebalancer.history.report.Table;
import io.rebalancer.history.study.JobRunner;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;

/** Compares the objective with the paper's model and with rule-based rebalancing, out of sample. */
public final class ComparisonReport {

  /** Of 1, 4, 12 and 52, it had the least loss on prices before those of docs/experiments.md. */
  public static final double DEFAULT_COST_WEIGHT = 12;

  /** One strategy in one or more markets. Each figure is a mean, weighted by the years tested. */
  private record Pooled(List<AccountComparison> markets, Contender contender) {
    AccountComparison first() {
      return markets.get(0);
    }

    double years(AccountComparison market) {
      return market.result(contender).years();
    }

    double totalYears() {
      return markets.stream().mapToDouble(this::years).sum();
    }

    double meanOf(ToDoubleFunction<AccountComparison> figure) {
      return markets.stream()
              .mapToDouble(market -> years(market) * figure.applyAsDouble(market))
              .sum()
          / totalYears();
    }

    double mean(ToDoubleFunction<StrategyResult> figure) {
      return meanOf(market -> figure.applyAsDouble(market.result(contender)));
    }

    /** A figure of trading, without the first purchase, which would dominate a short history. */
    double upkeep(ToDoubleFunction<StrategyResult> figure) {
      return mean(result -> figure.applyAsDouble(result.afterFirstFills()));
    }

    double risk() {
      return meanOf(market -> market.risk(contender));
    }

    double loss() {
      return meanOf(market -> market.realisedLoss(contender));
    }

    double returnOver(Contender other) {
      return mean(StrategyResult::yearlyReturn)
          - meanOf(market -> market.result(other).yearlyReturn());
    }

    /** Two standard errors of {@link #returnOver}, taking the markets as independent. */
    double noise(Contender other) {
      double variance = 0;
      for (AccountComparison market : markets) {
        double error = market.result(contender).standardErrorAgainst(market.result(other));
        variance += Math.pow(error * years(market) / totalYears(), 2);
      }
      return contender == other ? Double.NaN : 2 * Math.sqrt(variance);
    }
  }

  private ComparisonReport() {}

  /** Runs the backtests. The same prices and node limit give the same figures. */
  public static Report run(
      List<Dataset> datasets, double costWeight, long nodeLimit, JobRunner runner) {
    List<AccountComparison> all = AccountComparison.runAll(datasets, costWeight, nodeLimit, runner);
    List<Pooled> pooled = pool(all, datasets.size());
    return new Report(
        "The objective against the paper's model, the calendar and bands",
        findings(all, pooled),
        List.of(
            figures(
                    Table.of(
                        "objective",
                        "The objective and its alternatives, with rates a year",
                        pooled))
                .build(),
            figures(
                    Table.of("objectiveByMarket", "The same in each market", pool(all, 1))
                        .column("market", "Market", TEXT, row -> row.first().dataset()))
                .column(
                    "unanswered",
                    "No allocation",
                    PERCENT,
                    row -> row.mean(StrategyResult::noAllocationShare))
                .column(
                    "unproved", "Unproved", PERCENT, row -> row.mean(StrategyResult::unprovedShare))
                .column(
                    "rulesBroken",
                    "Rules broken",
                    PERCENT,
                    row -> row.mean(StrategyResult::rulesBroken))
                .column(
                    "averageCash", "Cash", PERCENT, row -> row.mean(StrategyResult::averageCash))
                .buildDetail()),
        List.of(),
        method(costWeight));
  }

  /** Returns a row for each strategy in each run of this many consecutive comparisons. */
  private static List<Pooled> pool(List<AccountComparison> all, int markets) {
    List<Pooled> rows = new ArrayList<>();
    for (int from = 0; from < all.size(); from += markets) {
      for (Contender contender : Contender.values()) {
        rows.add(new Pooled(all.subList(from, from + markets), contender));
      }
    }
    return rows;
  }

  private static Table.Builder<Pooled> figures(Table.Builder<Pooled> table) {
    return table
        .column("job", "Job", TEXT, row -> row.first().mandate().label)
        .column("lots", "Lots", COUNT, row -> row.first().lots())
        .column("strategy", "Strategy", TEXT, row -> row.contender().label)
        .column("yearlyReturn", "Return", PERCENT, row -> row.mean(StrategyResult::yearlyReturn))
        .column("noise", "Noise", PERCENT, row -> row.noise(Contender.OBJECTIVE))
        .column("risk", "Risk", PERCENT, Pooled::risk)
        .column("turnover", "Turnover", PERCENT, row -> row.upkeep(StrategyResult::turnover))
        .column("orders", "Orders", COUNT, row -> row.upkeep(StrategyResult::yearlyOrders))
        .column("costs", "Costs", PERCENT, row -> row.upkeep(StrategyResult::yearlyCosts))
        .column("loss", "Loss", PERCENT, Pooled::loss);
  }

  private static String contrast(
      List<AccountComparison> all, List<Pooled> pooled, Contender ours, Contender other) {
    List<Pooled> rows = pooled.stream().filter(row -> row.contender() == ours).toList();
    return "%s against %s: lower costs in %d of %d backtests, lower risk in %d, and a lower loss in %d. Beyond noise, the mean return is higher for %d of %d accounts, and lower for %d."
        .formatted(
            ours.label,
            other.label,
            all.stream().filter(run -> run.costs(ours) < run.costs(other)).count(),
            all.size(),
            all.stream().filter(run -> run.risk(ours) < run.risk(other)).count(),
            all.stream().filter(run -> run.realisedLoss(ours) < run.realisedLoss(other)).count(),
            rows.stream().filter(row -> row.returnOver(other) > row.noise(other)).count(),
            rows.size(),
            rows.stream().filter(row -> row.returnOver(other) < -row.noise(other)).count());
  }

  private static List<String> findings(List<AccountComparison> all, List<Pooled> pooled) {
    List<String> findings = new ArrayList<>();
    for (Contender ours : List.of(Contender.OBJECTIVE, Contender.PATIENT)) {
      for (Contender other : List.of(Contender.PAPER, Contender.CALENDAR, Contender.BANDS)) {
        findings.add(contrast(all, pooled, ours, other));
      }
    }
    findings.add(
        "The node limit stopped %s of the objective's decisions, and %s of those of the paper's model."
            .formatted(
                PERCENT.show(
                    new Pooled(all, Contender.OBJECTIVE).mean(StrategyResult::unprovedShare)),
                PERCENT.show(
                    new Pooled(all, Contender.PAPER).mean(StrategyResult::unprovedShare))));
    return findings;
  }

  private static List<String> method(double costWeight) {
    return List.of(
        "Each strategy decides at every row, and its orders fill at the next. The market is estimated monthly, from the prices before. Calendar rebalances every %d months, and Bands at a drift of %s of capital."
            .formatted(Baselines.DEFAULT.calendarMonths(), PERCENT.show(Baselines.DEFAULT.band())),
        "The tracking jobs hold the first shares of each file, and 60/30/10 has no risk model. The others choose among all shares, under a maxWeight of %s, and the target is %s. The riskAversion is %s."
            .formatted(
                PERCENT.show(RoundingExperiment.MAX_WEIGHT),
                PERCENT.show(RoundingExperiment.BACKTEST_TARGET),
                Arrays.stream(Mandate.values())
                    .map(job -> TEXT.show(job.objective.riskAversion()) + " for " + job.label)
                    .collect(Collectors.joining(", "))),
        "The patient objective has a feeWeight and a taxWeight of %s."
            .formatted(TEXT.show(costWeight)),
        "An order pays a fee of %s, and at least %s of the median lot's first value. A sale also pays a tax of %s."
            .formatted(
                PERCENT.show(Dataset.FEE_RATE),
                PERCENT.show(Mandate.MIN_FEE),
                PERCENT.show(Mandate.TAX_RATE)),
        "Figures are means over the markets, weighted by the years tested. Return is after all costs. Risk is the tracking error for a tracking job, and else the volatility. Turnover, orders and costs leave out the first purchase.",
        "Loss is the costs plus the square of the risk, priced at %s for a tracking error and %s for a volatility."
            .formatted(
                TEXT.show(Mandate.BASKET.priceOfRisk()), TEXT.show(Mandate.UTILITY.priceOfRisk())),
        "Noise is two standard errors of the difference from the objective's return.");
  }
}
