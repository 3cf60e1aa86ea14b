package io.rebalancer.history.study;

import static io.rebalancer.history.report.Unit.COUNT;
import static io.rebalancer.history.report.Unit.MONEY;
import static io.rebalancer.history.report.Unit.PERCENT;
import static io.rebalancer.history.report.Unit.TEXT;

import io.rebalancer.history.report.Chart;
import io.rebalancer.history.report.Report;
import io.rebalancer.history.report.Table;
import io.rebalancer.history.study.LotSensitivity.Case;
import io.rebalancer.history.study.LotSensitivity.FreedAsset;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Status;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;

/** Builds the report of a lot-sensitivity study. */
public final class LotSensitivityReport {

  private static final int COSTLIEST = 10;

  private LotSensitivityReport() {}

  public static Report of(Problem problem, LotSensitivity study) {
    boolean hasObjective = problem.subscription().objective() != null;
    Table.Builder<Case> cases =
        Table.of("cases", "Lot sizes across account sizes", study.cases())
            .column("capital", "Capital", MONEY, Case::capital)
            .column("lots", "Lots", TEXT, each -> label(each.lotFactor()))
            .column("status", "Status", TEXT, each -> each.solved().status())
            .column("volatility", "Risk", PERCENT, each -> each.solved().volatility())
            .column("extraRisk", "Extra risk", PERCENT, LotSensitivityReport::extraRisk)
            .column("cash", "Idle cash", PERCENT, each -> each.solved().cash())
            .column(
                "extraCash",
                "Extra cash",
                PERCENT,
                each -> each.solved().cash() - each.divisible().cash())
            .column("positions", "Positions", COUNT, each -> each.solved().positions())
            .column("gap", "Gap", PERCENT, each -> each.solved().gap());
    if (hasObjective) {
      cases
          .column("loss", "Loss", MONEY, each -> each.solved().loss())
          .column("extraLoss", "Extra loss", MONEY, LotSensitivityReport::extraLoss);
    }
    List<FreedAsset> costliest = study.assets().stream().limit(COSTLIEST).toList();
    return new Report(
        "What lot sizes cost "
            + problem.subscription().investorId()
            + " in "
            + problem.market().marketId(),
        findings(problem, study),
        List.of(
            cases.build(),
            assets("costliest", "The lots that cost most", costliest, problem, study).build(),
            assets("assets", "Every lot", study.assets(), problem, study).buildDetail()),
        List.of(
            hasObjective
                ? chart(
                    "Loss that lots add",
                    "Share of capital",
                    study,
                    each -> extraLoss(each) / each.capital())
                : chart(
                    "Risk that lots add",
                    "Over the divisible risk",
                    study,
                    LotSensitivityReport::extraRisk),
            chart("Idle cash", "Share of capital", study, each -> each.solved().cash())),
        List.of(
            "Every lot is multiplied by the same factor, or made divisible. The target, limits and charges stay as they are.",
            "Another account size has the same mix of cash, reserve and holdings, in whole lots. Limits in money stay as they are.",
            "Each extra figure is against the same account with every asset divisible. Idle cash is all that is not in assets after charges.",
            "An asset's lot costs the %s that would be saved if it alone were divisible."
                .formatted(measure(problem)),
            "A chart has no point where there is no allocation. A FEASIBLE row was stopped by the node limit, and its %s is within the gap of the least."
                .formatted(hasObjective ? "loss" : "variance")));
  }

  private static Table.Builder<FreedAsset> assets(
      String name, String title, List<FreedAsset> assets, Problem problem, LotSensitivity study) {
    Table.Builder<FreedAsset> table =
        Table.of(name, title, assets)
            .column("symbol", "Made divisible", TEXT, FreedAsset::symbol)
            .column("lotValue", "One lot", MONEY, FreedAsset::lotValue)
            .column(
                "lotWeight", "Of capital", PERCENT, asset -> asset.lotValue() / problem.capital())
            .column("status", "Status", TEXT, asset -> asset.solved().status())
            .column("volatility", "Risk", PERCENT, asset -> asset.solved().volatility())
            .column(
                "riskSaved",
                "Risk saved",
                PERCENT,
                asset -> -asset.solved().riskOver(study.actual()));
    return problem.subscription().objective() == null
        ? table
        : table.column(
            "lossSaved",
            "Loss saved",
            MONEY,
            asset -> study.actual().loss() - asset.solved().loss());
  }

  /** What the study ranks by. With an objective, coarser lots may lower the risk and still cost. */
  private static String measure(Problem problem) {
    return problem.subscription().objective() == null ? "risk" : "loss";
  }

  private static String showScore(SolveSummary solved) {
    return (Double.isNaN(solved.loss()) ? PERCENT : MONEY).show(solved.score());
  }

  private static double extraLoss(Case each) {
    return each.solved().loss() - each.divisible().loss();
  }

  private static double extraRisk(Case each) {
    return each.solved().riskOver(each.divisible());
  }

  private static String label(double lotFactor) {
    return lotFactor == 0 ? "divisible" : "x" + TEXT.show(lotFactor);
  }

  private static Chart chart(
      String title, String measure, LotSensitivity study, ToDoubleFunction<Case> value) {
    Map<Double, List<Case>> byFactor =
        study.cases().stream()
            .collect(Collectors.groupingBy(Case::lotFactor, TreeMap::new, Collectors.toList()));
    return new Chart(
        title,
        new Chart.Axis("Capital", MONEY, true),
        new Chart.Axis(measure, PERCENT),
        byFactor.entrySet().stream()
            .map(
                group ->
                    Chart.Series.of(label(group.getKey()), group.getValue(), Case::capital, value))
            .toList());
  }

  private static List<String> findings(Problem problem, LotSensitivity study) {
    List<String> findings = new ArrayList<>();
    SolveSummary actual = study.actual();
    String account =
        "With a capital of " + MONEY.show(problem.capital()) + " and lots as they are, ";
    findings.add(
        account
            + (actual.hasAllocation()
                ? "the " + measure(problem) + " is " + showScore(actual) + "."
                : "the answer is " + actual.status() + "."));
    study.cases().stream()
        .filter(
            each ->
                each.capital() == problem.capital()
                    && each.lotFactor() == 0
                    && each.solved().hasAllocation())
        .forEach(
            each ->
                findings.add(
                    "With every asset divisible it would be " + showScore(each.solved()) + "."));
    study.assets().stream()
        .limit(1)
        .filter(
            asset -> asset.solved().hasAllocation() && !(asset.solved().score() >= actual.score()))
        .forEach(
            asset ->
                findings.add(
                    "The lot of "
                        + asset.symbol()
                        + " costs most: with that alone divisible, the "
                        + measure(problem)
                        + " would be "
                        + showScore(asset.solved())
                        + "."));
    long lost =
        study.cases().stream()
            .filter(
                each ->
                    each.solved().status() == Status.INFEASIBLE && each.divisible().hasAllocation())
            .count();
    findings.add(
        "Lots alone make " + lost + " of the " + study.cases().size() + " cases infeasible.");
    return findings;
  }
}
