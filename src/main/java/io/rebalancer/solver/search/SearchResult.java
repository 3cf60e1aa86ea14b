package io.rebalancer.solver.search;

import io.rebalancer.model.Portfolio;
import io.rebalancer.model.Problem;
import io.rebalancer.model.SolverSettings;
import org.jspecify.annotations.Nullable;

/**
 * What a search found.
 *
 * @param best the best feasible portfolio that it found
 * @param lowerBound on the {@linkplain Portfolio#objectiveValue objective value} of every feasible
 *     portfolio. With an objective it need not cover holding, which the caller values itself. If
 *     there is no best portfolio, infinity proves that none is feasible.
 */
public record SearchResult(@Nullable Portfolio best, double lowerBound) {
  public static final SearchResult INFEASIBLE = new SearchResult(null, Double.POSITIVE_INFINITY);

  /** The absolute part of the gap on a variance, as a fraction of capital squared. */
  public static final double ABSOLUTE_GAP = 1e-15;

  /**
   * What is added to the gap on a loss, so that a gap of 0 can close: this fraction of capital, or
   * of the loss if that is larger.
   */
  private static final double LOSS_ROUNDING = 1e-9;

  /** How far below an objective value the bound may be, for that value to count as optimal. */
  public static double allowedGap(Problem problem, double value) {
    SolverSettings settings = problem.subscription().solver();
    double capital = problem.capital();
    return problem.subscription().objective() != null
        ? settings.absoluteGapOrDefault() * capital
            + LOSS_ROUNDING * Math.max(capital, Math.abs(value))
        : settings.relativeGap() * value + ABSOLUTE_GAP * capital * capital;
  }

  public boolean isInfeasible() {
    return best == null && lowerBound == Double.POSITIVE_INFINITY;
  }
}
