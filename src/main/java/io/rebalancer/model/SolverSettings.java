package io.rebalancer.model;

import org.jspecify.annotations.Nullable;

/**
 * The solver method and the stopping criteria for an investor's problem.
 *
 * @param relativeGap how far an {@code OPTIMAL} variance may be above the lower bound, as a
 *     fraction of the variance
 * @param nodeLimit the most search nodes; unlike a time limit, it gives the same result on every
 *     run
 */
public record SolverSettings(
    SolverMethod method,
    double relativeGap,
    @Nullable Double timeLimitMs,
    @Nullable Long nodeLimit) {

  public static final SolverSettings DEFAULT =
      new SolverSettings(SolverMethod.AUTO, 1e-4, null, null);

  public SolverSettings {
    Checks.fraction("relativeGap", relativeGap);
    Checks.positive("timeLimitMs", timeLimitMs);
    if (nodeLimit != null) {
      Checks.require(nodeLimit >= 0, "nodeLimit", nodeLimit.doubleValue(), "0 or more");
    }
  }
}
