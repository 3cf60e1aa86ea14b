package io.rebalancer.solver.diagnosis;

import io.rebalancer.model.Portfolio;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Violation;
import io.rebalancer.solver.search.SearchResult;
import java.util.Arrays;
import java.util.Collections;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Finds the value of a parameter that is nearest to the given one and makes the problem feasible.
 *
 * <p>Feasibility need not be monotone in the parameter, so this is a branch and bound over ranges.
 * One probe of a {@link RangeRelaxation} can rule out a whole range. A range that it cannot rule
 * out is halved, and the nearer half is searched first. A value is accepted only if a solved
 * portfolio keeps every rule at that value. Values are counted in ticks of the parameter's {@link
 * RemedyParameter.DecimalGrid}.
 */
final class RemedySearch {
  /** Gives a problem that is feasible if any value from {@code low} to {@code high} is. */
  interface RangeRelaxation {
    Problem of(double low, double high);
  }

  /**
   * A value that makes the problem feasible.
   *
   * @param nearlyMinimal true if the change is at most 10% larger than the smallest one that a time
   *     or node limit left undecided
   */
  record FeasibleValue(double value, boolean nearlyMinimal) {}

  private static final double NEARLY_MINIMAL_RATIO = 1.1;

  private final RemedyParameter parameter;
  private final FeasibilityOracle oracle;
  private final double ticksPerUnit;
  private final double given;

  /** The nearest feasible value so far, in ticks. It may rely on the feasibility tolerance. */
  private @Nullable Long best;

  /** The value to report: the best, moved clear of the tolerance if possible. */
  private long recommended;

  private long farthest;
  private int direction;
  private int probesLeft;

  /** The ticks from the given value to the nearest range that a probe left undecided. */
  private double nearestUndecided = Double.POSITIVE_INFINITY;

  private RemedySearch(RemedyParameter parameter, FeasibilityOracle oracle) {
    this.parameter = parameter;
    this.oracle = oracle;
    ticksPerUnit = Math.pow(10, parameter.grid().decimals());
    given = parameter.given() * ticksPerUnit;
  }

  static @Nullable FeasibleValue of(RemedyParameter parameter, FeasibilityOracle oracle) {
    RemedySearch search = new RemedySearch(parameter, oracle);
    parameter.searchRanges().accept(search);
    if (search.best == null) {
      return null;
    }
    double change = Math.abs(search.best - search.given);
    return new FeasibleValue(
        search.value(search.recommended), change <= NEARLY_MINIMAL_RATIO * search.nearestUndecided);
  }

  boolean hasFound() {
    return best != null;
  }

  /**
   * Searches a range as if feasibility were monotone: each value allows all that nearer ones do.
   */
  void bisect(double near, double far) {
    search(
        near,
        far,
        (low, high) -> parameter.problemAt().apply(far > near ? high : low),
        Integer.MAX_VALUE);
  }

  void search(double near, double far, RangeRelaxation relaxation, int maxProbes) {
    direction = far > near ? 1 : -1;
    probesLeft = maxProbes;
    farthest = Math.round(far * ticksPerUnit);
    visit(Math.round(near * ticksPerUnit + 0.499 * direction), farthest, relaxation);
  }

  private void visit(long near, long limit, RangeRelaxation relaxation) {
    long far = clipToImproving(limit);
    if (direction * (far - near) < 0 || probesLeft-- <= 0) {
      return;
    }
    SearchResult result =
        oracle.probe(() -> relaxation.of(value(Math.min(near, far)), value(Math.max(near, far))));
    Portfolio witness = result.best();
    if (witness == null) {
      if (!result.isInfeasible() && oracle.wasCutShort()) {
        nearestUndecided = Math.min(nearestUndecided, Math.abs(near - given));
      }
      return;
    }
    double[] shares = new double[witness.problem().size()];
    Arrays.setAll(shares, witness::shares);
    boolean feasible = recordNearestFeasible(shares, near, far);
    long end = clipToImproving(far);
    if (feasible || direction * (end - near) >= parameter.grid().resolution()) {
      long middle = near + (end - near) / 2;
      visit(near, middle, relaxation);
      visit(middle + direction, end, relaxation);
    }
  }

  /** Shortens a range to the values that are nearer than the best by at least the resolution. */
  private long clipToImproving(long end) {
    if (best == null) {
      return end;
    }
    long lastImproving =
        Math.round(given + direction * (Math.abs(best - given) - parameter.grid().resolution()));
    return direction * (end - lastImproving) > 0 ? lastImproving : end;
  }

  /**
   * Finds the nearest value in the range at which these shares keep every rule, and records it as
   * the best. Returns false if there is none. For fixed shares each rule is monotone in the
   * parameter, so bisection finds it.
   */
  private boolean recordNearestFeasible(double[] shares, long near, long far) {
    Map<String, Double> violated = violationsAt(near, shares);
    long before = near;
    long after = violated.isEmpty() ? near : far;
    if (!Collections.disjoint(violationsAt(after, shares).keySet(), violated.keySet())) {
      return false;
    }
    while (Math.abs(after - before) > 1) {
      long middle = before + (after - before) / 2;
      if (Collections.disjoint(violationsAt(middle, shares).keySet(), violated.keySet())) {
        after = middle;
      } else {
        before = middle;
      }
    }
    if (!violationsAt(after, shares).isEmpty()) {
      return false;
    }
    double noise = Problem.TOLERANCE * parameter.problemAt().apply(value(after)).capital();
    long strict =
        before
            + direction
                * ticksToZeroExcess(
                    violated, violationsAt(before, shares), Math.abs(before - near), noise);
    boolean inRange = direction * (strict - after) > 0 && direction * (farthest - strict) >= 0;
    best = after;
    recommended = inRange && violationsAt(strict, shares).isEmpty() ? strict : after;
    return true;
  }

  /**
   * Extrapolates the excesses linearly to 0, so that a remedy does not rely on the feasibility
   * tolerance. An excess that would still be above that one tick later did not fall in a line, but
   * jumped to 0, as when a breach becomes tolerated.
   */
  private static long ticksToZeroExcess(
      Map<String, Double> first, Map<String, Double> later, long apart, double noise) {
    double ticks = 0;
    for (Map.Entry<String, Double> excess : later.entrySet()) {
      double fall = first.getOrDefault(excess.getKey(), 0.0) - excess.getValue();
      if (fall > 0 && excess.getValue() - fall / apart <= 2 * noise) {
        ticks = Math.max(ticks, apart * excess.getValue() / fall);
      }
    }
    return (long) Math.ceil(ticks - 1e-3);
  }

  /** The largest excess of each rule that the shares break at this value. */
  private Map<String, Double> violationsAt(long ticks, double[] shares) {
    Portfolio portfolio = Portfolio.of(parameter.problemAt().apply(value(ticks)), shares);
    return portfolio.violations().stream()
        .collect(Collectors.toMap(Violation::rule, Violation::excess, Math::max));
  }

  private double value(long ticks) {
    return ticks / ticksPerUnit;
  }
}
