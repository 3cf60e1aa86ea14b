package io.rebalancer.solver.search;

import io.rebalancer.model.Portfolio;
import org.jspecify.annotations.Nullable;

/**
 * What a search found.
 *
 * @param best the best feasible portfolio that it found
 * @param lowerBound on the variance of every feasible portfolio; infinity proves that there is none
 */
public record SearchResult(@Nullable Portfolio best, double lowerBound) {
  public static final SearchResult INFEASIBLE = new SearchResult(null, Double.POSITIVE_INFINITY);

  /** The absolute part of the gap, as a fraction of capital squared. */
  public static final double ABSOLUTE_GAP = 1e-15;

  public boolean isInfeasible() {
    return best == null && lowerBound == Double.POSITIVE_INFINITY;
  }
}
