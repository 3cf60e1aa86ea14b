package io.rebalancer.web;

import io.rebalancer.history.study.Frontier;
import io.rebalancer.history.study.SolveSummary;
import io.rebalancer.model.Status;
import java.time.Instant;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The reachable and the classical frontier, as two curves to draw. Target returns that were not met
 * are left out.
 */
record FrontierResponse(
    List<CurvePoint> reachable, List<CurvePoint> classical, @Nullable Instant asOf) {
  record CurvePoint(double expectedReturn, double netReturn, double volatility, Status status) {}

  static FrontierResponse of(Frontier frontier, @Nullable Instant asOf) {
    return new FrontierResponse(
        curve(frontier, Frontier.Point::reachable),
        curve(frontier, Frontier.Point::classical),
        asOf);
  }

  private static List<CurvePoint> curve(
      Frontier frontier, Function<Frontier.Point, SolveSummary> answer) {
    return frontier.points().stream()
        .map(answer)
        .filter(SolveSummary::hasAllocation)
        .map(
            solved ->
                new CurvePoint(
                    solved.expectedReturn(),
                    solved.netReturn(),
                    solved.volatility(),
                    solved.status()))
        .distinct()
        .toList();
  }
}
