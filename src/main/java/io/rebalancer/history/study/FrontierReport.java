package io.rebalancer.history.study;

import static io.rebalancer.history.report.Unit.COUNT;
import static io.rebalancer.history.report.Unit.MONEY;
import static io.rebalancer.history.report.Unit.PERCENT;
import static io.rebalancer.history.report.Unit.TEXT;

import io.rebalancer.history.report.Chart;
import io.rebalancer.history.report.Report;
import io.rebalancer.history.report.Table;
import io.rebalancer.history.study.Frontier.Point;
import io.rebalancer.model.Problem;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Builds the report of a frontier. */
public final class FrontierReport {

  private FrontierReport() {}

  public static Report of(Problem problem, Frontier frontier) {
    List<Point> points = frontier.points();
    Double target = frontier.ownTarget();
    boolean hasObjective = problem.subscription().objective() != null;
    List<Point> own =
        points.stream().filter(point -> target != null && point.targetReturn() == target).toList();
    String risk = riskLabel(problem);
    Table table =
        Table.of("frontier", "The frontier", points)
            .column("targetReturn", "Target", PERCENT, Point::targetReturn)
            .column("status", "Status", TEXT, point -> point.reachable().status())
            .column(
                "expectedReturn", "Return", PERCENT, point -> point.reachable().expectedReturn())
            .column("netReturn", "After charges", PERCENT, point -> point.reachable().netReturn())
            .column("volatility", risk, PERCENT, point -> point.reachable().volatility())
            .column(
                "classicalVolatility",
                "Classical",
                PERCENT,
                point -> point.classical().volatility())
            .column("extraRisk", "Extra risk", PERCENT, FrontierReport::extraRisk)
            .column("cash", "Cash", PERCENT, point -> point.reachable().cash())
            .column("positions", "Positions", COUNT, point -> point.reachable().positions())
            .column("gap", "Gap", PERCENT, point -> point.reachable().gap())
            .build();
    Chart curves =
        new Chart(
            "What this account can reach",
            new Chart.Axis(risk, PERCENT),
            new Chart.Axis("Expected return after charges", PERCENT),
            List.of(
                curve("In lots, after charges", points, Point::reachable),
                curve("Classical", points, Point::classical),
                curve("Your target", own, Point::reachable)));
    Chart extra =
        new Chart(
            "Risk that lots and charges add",
            new Chart.Axis("Target return", PERCENT),
            new Chart.Axis("Over the classical risk", PERCENT),
            List.of(
                Chart.Series.of(
                    "Extra risk", points, Point::targetReturn, FrontierReport::extraRisk)));
    return new Report(
        "Frontier of " + problem.subscription().investorId() + " in " + problem.market().marketId(),
        findings(problem, points, own),
        List.of(table),
        List.of(curves, extra),
        List.of(
            hasObjective
                ? "Each row is the allocation of least loss for a target, in whole lots and within every cap and limit. The target takes the place of returnWeight, and a trade that it does not force must pay for itself."
                : "Each row is the allocation of least risk for a target, in whole lots and within every cap and limit.",
            "The classical answer keeps the limits, but trades any fraction of a share, pays no charge and reserves nothing for one.",
            "Extra risk is the share by which the first is riskier than the second.",
            "A FEASIBLE row was stopped by the node limit. Its %s is within the gap of the least."
                .formatted(hasObjective ? "loss" : "variance")));
  }

  private static String riskLabel(Problem problem) {
    if (!problem.market().hasRiskModel()) {
      return "Distance from benchmark";
    }
    return problem.subscription().benchmark().isEmpty() ? "Volatility" : "Tracking error";
  }

  private static double extraRisk(Point point) {
    return point.reachable().riskOver(point.classical());
  }

  private static Chart.Series curve(
      String name, List<Point> points, Function<Point, SolveSummary> side) {
    return Chart.Series.of(
        name,
        points.stream().map(side).toList(),
        SolveSummary::volatility,
        SolveSummary::netReturn);
  }

  private static List<String> findings(Problem problem, List<Point> points, List<Point> own) {
    List<String> findings = new ArrayList<>();
    if (points.stream().noneMatch(point -> point.reachable().hasAllocation())) {
      return List.of(
          "No allocation was found for any target. Run solve on the problem to see which rules clash.");
    }
    findings.add(
        "With a capital of %s, the highest target met is %s. The classical frontier ends at %s."
            .formatted(
                MONEY.show(problem.capital()),
                PERCENT.show(top(points, Point::reachable)),
                PERCENT.show(top(points, Point::classical))));
    for (Point point : own) {
      boolean stated = Objects.equals(problem.subscription().targetReturn(), point.targetReturn());
      String target =
          (stated ? "At your target of " : "At the return that your objective chooses, ")
              + PERCENT.show(point.targetReturn());
      findings.add(
          point.reachable().hasAllocation() && point.classical().hasAllocation()
              ? "%s, the risk is %s, against a classical %s."
                  .formatted(
                      target,
                      PERCENT.show(point.reachable().volatility()),
                      PERCENT.show(point.classical().volatility()))
              : target + ", the answer in lots is " + point.reachable().status() + ".");
    }
    return findings;
  }

  private static @Nullable Double top(List<Point> points, Function<Point, SolveSummary> side) {
    return points.stream()
        .filter(point -> side.apply(point).hasAllocation())
        .map(Point::targetReturn)
        .max(Double::compare)
        .orElse(null);
  }
}
