package io.rebalancer.history.experiments;

import static io.rebalancer.history.report.Unit.COUNT;
import static io.rebalancer.history.report.Unit.PERCENT;
import static io.rebalancer.history.report.Unit.TEXT;

import io.rebalancer.history.backtest.StrategyResult;
import io.rebalancer.history.report.Chart;
import io.rebalancer.history.report.Report;
import io.rebalancer.history.report.Table;
import io.rebalancer.history.report.Unit;
import io.rebalancer.history.study.Rounding;
import io.rebalancer.model.Status;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.apache.commons.math3.stat.descriptive.rank.Median;

/** Builds the report of the rounding experiment. */
public final class RoundingReport {

  /** A breach is "clear" above this share of capital. A smaller one may not matter to everyone. */
  private static final double CLEAR_BREACH = 0.001;

  /** Added risk below this share is negligible. */
  private static final double NO_GAIN = 0.001;

  private record Run(String dataset, StrategyResult result) {}

  private RoundingReport() {}

  public static Report of(RoundingExperiment experiments) {
    List<Trial> all = experiments.trials();
    List<Trial> solved = solved(all);
    List<List<Trial>> bySize = groups(all, trial -> List.of(trial.dataset(), trial.lots()));
    return new Report(
        "Whole lots against the rounded classical answer",
        findings(all, solved),
        List.of(
            breaches(groups(solved, trial -> List.of(trial.dataset(), trial.limited()))),
            sizes(bySize),
            backtests(experiments)),
        List.of(
            chart("Risk that lots add to the classical answer", bySize, RoundingReport::lotRisk),
            chart(
                "Risk that greedy rounding adds where it keeps the rules",
                bySize,
                group -> addedRisk(group, Rounding.GREEDY))),
        List.of(
            "Each market is estimated at %d evenly spaced dates, from the prices before each (a year of daily ones). A date is left out where no target lies above the return of the safest portfolio."
                .formatted(RoundingExperiment.DATES),
            "New accounts worth %s median lots aim at targets %s of the way from the safest portfolio to the highest return."
                .formatted(
                    each(RoundingExperiment.ACCOUNT_LOTS, COUNT),
                    each(RoundingExperiment.TARGETS, PERCENT)),
            "They pay a fee of %s under a cap of %s. Limits are a maxWeight of %s and a maxCash of %s."
                .formatted(
                    PERCENT.show(Dataset.FEE_RATE),
                    PERCENT.show(Dataset.FEE_CAP),
                    PERCENT.show(RoundingExperiment.MAX_WEIGHT),
                    PERCENT.show(RoundingExperiment.MAX_CASH)),
            "A clear breach is one of more than %s of capital. Added risks are medians, as shares of the volatility."
                .formatted(PERCENT.show(CLEAR_BREACH)),
            "The backtest rebalances %d median lots monthly, towards a target of %s and under the maxWeight."
                .formatted(
                    RoundingExperiment.BACKTEST_LOTS,
                    PERCENT.show(RoundingExperiment.BACKTEST_TARGET))));
  }

  private static List<String> findings(List<Trial> all, List<Trial> solved) {
    List<String> findings = new ArrayList<>();
    findings.add(
        "Of %d problems, the solver proved %d optimal and %d infeasible. The node limit stopped it with an allocation on %d, and without one on %d."
            .formatted(
                all.size(),
                count(all, Status.OPTIMAL),
                count(all, Status.INFEASIBLE),
                count(all, Status.FEASIBLE),
                count(all, Status.UNKNOWN)));
    for (Rounding rounding : Rounding.values()) {
      List<Trial> compliant = compliant(solved, rounding);
      findings.add(
          "%s breaks a rule on %d of the %d that have an allocation."
                  .formatted(label(rounding), solved.size() - compliant.size(), solved.size())
              + (compliant.isEmpty()
                  ? ""
                  : " On the rest it adds a median %s of risk, at most %s, and under %s on %d."
                      .formatted(
                          PERCENT.show(addedRisk(solved, rounding)),
                          PERCENT.show(
                              compliant.stream()
                                  .mapToDouble(trial -> trial.addedRisk(rounding))
                                  .max()
                                  .orElseThrow()),
                          PERCENT.show(NO_GAIN),
                          compliant.stream()
                              .filter(trial -> trial.addedRisk(rounding) < NO_GAIN)
                              .count())));
    }
    return findings;
  }

  private static Table breaches(List<List<Trial>> groups) {
    Table.Builder<List<Trial>> table =
        Table.of("breaches", "How often rounding breaks a rule", groups)
            .column("market", "Market", TEXT, group -> group.get(0).dataset())
            .column("limits", "Limits", TEXT, group -> group.get(0).limited() ? "yes" : "no")
            .column("problems", "Problems", COUNT, List::size);
    for (Rounding rounding : Rounding.values()) {
      table.column(
          rounding.toString(),
          label(rounding),
          COUNT,
          group -> group.size() - compliant(group, rounding).size());
      table.column(
          rounding + "Clearly",
          "clearly",
          COUNT,
          group -> group.stream().filter(trial -> trial.excess(rounding) > CLEAR_BREACH).count());
    }
    return table.build();
  }

  private static Table sizes(List<List<Trial>> groups) {
    Table.Builder<List<Trial>> table =
        Table.of("sizes", "What lots cost, and what rounding adds where it keeps the rules", groups)
            .column("market", "Market", TEXT, group -> group.get(0).dataset())
            .column("lots", "Account in lots", COUNT, group -> group.get(0).lots())
            .column("infeasible", "Infeasible", COUNT, group -> count(group, Status.INFEASIBLE))
            .column(
                "unproved",
                "Unproved",
                COUNT,
                group -> count(group, Status.FEASIBLE) + count(group, Status.UNKNOWN))
            .column("lotRisk", "Lots add", PERCENT, RoundingReport::lotRisk);
    for (Rounding rounding : Rounding.values()) {
      table.column(
          rounding + "Risk",
          label(rounding) + " adds",
          PERCENT,
          group -> addedRisk(group, rounding));
    }
    return table.build();
  }

  private static Table backtests(RoundingExperiment experiments) {
    List<Run> runs = new ArrayList<>();
    experiments
        .backtests()
        .forEach(
            (dataset, results) -> results.forEach(result -> runs.add(new Run(dataset, result))));
    return Table.of("backtests", "Out of sample, with rates a year", runs)
        .column("market", "Market", TEXT, Run::dataset)
        .column("strategy", "Strategy", TEXT, run -> run.result().label())
        .column("yearlyReturn", "Return", PERCENT, run -> run.result().yearlyReturn())
        .column("volatility", "Volatility", PERCENT, run -> run.result().volatility())
        .column("maxDrawdown", "Drawdown", PERCENT, run -> run.result().maxDrawdown())
        .column("costs", "Fees", PERCENT, run -> run.result().yearlyCosts())
        .column("unanswered", "No allocation", PERCENT, run -> run.result().noAllocationShare())
        .column("rulesBroken", "Rules broken", PERCENT, run -> run.result().rulesBroken())
        .build();
  }

  private static Chart chart(
      String title, List<List<Trial>> bySize, ToDoubleFunction<List<Trial>> value) {
    return new Chart(
        title,
        new Chart.Axis("Account in median lots", COUNT, true),
        new Chart.Axis("Median added risk", PERCENT),
        groups(bySize, group -> group.get(0).dataset()).stream()
            .map(
                market ->
                    Chart.Series.of(
                        market.get(0).get(0).dataset(),
                        market,
                        group -> group.get(0).lots(),
                        value))
            .toList());
  }

  private static double lotRisk(List<Trial> trials) {
    return median(solved(trials), trial -> trial.exact().riskOver(trial.classical()));
  }

  private static double addedRisk(List<Trial> trials, Rounding rounding) {
    return median(compliant(solved(trials), rounding), trial -> trial.addedRisk(rounding));
  }

  private static List<Trial> solved(List<Trial> trials) {
    return trials.stream()
        .filter(trial -> trial.exact().hasAllocation() && trial.classical().hasAllocation())
        .toList();
  }

  private static List<Trial> compliant(List<Trial> trials, Rounding rounding) {
    return trials.stream().filter(trial -> trial.excess(rounding) == 0).toList();
  }

  private static long count(List<Trial> trials, Status status) {
    return trials.stream().filter(trial -> trial.exact().status() == status).count();
  }

  private static double median(List<Trial> trials, ToDoubleFunction<Trial> value) {
    return new Median().evaluate(trials.stream().mapToDouble(value).toArray());
  }

  private static String each(List<? extends Number> values, Unit unit) {
    return values.stream().map(unit::show).collect(Collectors.joining(" / "));
  }

  private static String label(Rounding rounding) {
    return rounding.name().charAt(0) + rounding.toString().substring(1);
  }

  private static <T> List<List<T>> groups(List<T> items, Function<T, Object> key) {
    return List.copyOf(
        items.stream()
            .collect(Collectors.groupingBy(key, LinkedHashMap::new, Collectors.toList()))
            .values());
  }
}
