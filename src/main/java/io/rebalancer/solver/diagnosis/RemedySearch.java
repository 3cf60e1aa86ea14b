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
 * Finds the value of a lever that is nearest to the given one and makes the problem feasible.
 *
 * <p>It need not be monotone. The search asks about a whole range at once, through a problem that
 * is feasible if any value in the range is, and halves the ranges that it cannot rule out, nearest
 * first. A value counts only when a solved portfolio keeps every rule at it. Values are counted in
 * ticks of the lever's last decimal.
 */
final class RemedySearch {
  /** A problem that is feasible if some value from {@code low} to {@code high} is. */
  interface RangeRelaxation {
    Problem of(double low, double high);
  }

  /**
   * A value that works.
   *
   * @param nearlyMinimal false if a limit left open a change that is smaller by more than a tenth
   */
  record FeasibleValue(double value, boolean nearlyMinimal) {}

  private static final double NEARLY_MINIMAL_RATIO = 1.1;

  private final RemedyParameter parameter;
  private final FeasibilityOracle oracle;
  private final double ticksPerUnit;
  private final double given;

  /** The nearest value that fits, and the one to advise: that, but clear of the tolerance. */
  private @Nullable Long best;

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

  /** Searches a range as if each value allowed all that the nearer ones do. */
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

  /** Draws an end in to where a value would be nearer than the best by the resolution. */
  private long clipToImproving(long end) {
    if (best == null) {
      return end;
    }
    long lastImproving =
        Math.round(given + direction * (Math.abs(best - given) - parameter.grid().resolution()));
    return direction * (end - lastImproving) > 0 ? lastImproving : end;
  }

  /** Each rule is linear in a lever, so the first value that mends all can be found by halving. */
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
    long strict =
        before
            + direction
                * ticksToZeroExcess(
                    violated, violationsAt(before, shares), Math.abs(before - near));
    boolean inRange = direction * (strict - after) > 0 && direction * (farthest - strict) >= 0;
    best = after;
    recommended = inRange && violationsAt(strict, shares).isEmpty() ? strict : after;
    return true;
  }

  /** Follows the excesses down to 0, so that a remedy does not lean on the model's tolerance. */
  private static long ticksToZeroExcess(
      Map<String, Double> first, Map<String, Double> later, long apart) {
    double ticks = 0;
    for (Map.Entry<String, Double> excess : later.entrySet()) {
      double fall = first.getOrDefault(excess.getKey(), 0.0) - excess.getValue();
      ticks = fall > 0 ? Math.max(ticks, apart * excess.getValue() / fall) : ticks;
    }
    return (long) Math.ceil(ticks - 1e-3);
  }

  /** The largest excess over each rule that is broken. */
  private Map<String, Double> violationsAt(long ticks, double[] shares) {
    Portfolio portfolio = Portfolio.of(parameter.problemAt().apply(value(ticks)), shares);
    return portfolio.violations().stream()
        .collect(Collectors.toMap(Violation::rule, Violation::excess, Math::max));
  }

  private double value(long ticks) {
    return ticks / ticksPerUnit;
  }
}
