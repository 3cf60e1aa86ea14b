package io.rebalancer.model;

import org.jspecify.annotations.Nullable;

/**
 * The solver method and the stopping criteria for an investor's problem.
 *
 * @param relativeGap how far an {@code OPTIMAL} variance may be above the lower bound, as a
 *     fraction of the variance. It applies only without an {@link Objective}.
 * @param nodeLimit the most search nodes; unlike a time limit, it gives the same result on every
 *     run
 * @param absoluteGap how far an {@code OPTIMAL} loss may be above the lower bound, as a fraction of
 *     capital; null for 1e-5. It applies only with an {@link Objective}.
 */
public record SolverSettings(
    SolverMethod method,
    double relativeGap,
    @Nullable Double timeLimitMs,
    @Nullable Long nodeLimit,
    @Nullable Double absoluteGap) {

  public static final SolverSettings DEFAULT =
      new SolverSettings(SolverMethod.AUTO, 1e-4, null, null);

  public SolverSettings {
    Checks.fraction("relativeGap", relativeGap);
    Checks.fraction("absoluteGap", absoluteGap);
    Checks.positive("timeLimitMs", timeLimitMs);
    if (nodeLimit != null) {
      Checks.require(nodeLimit >= 0, "nodeLimit", nodeLimit.doubleValue(), "0 or more");
    }
  }

  /** Settings with the default absolute gap. */
  public SolverSettings(
      SolverMethod method,
      double relativeGap,
      @Nullable Double timeLimitMs,
      @Nullable Long nodeLimit) {
    this(method, relativeGap, timeLimitMs, nodeLimit, null);
  }

  public double absoluteGapOrDefault() {
    return absoluteGap == null ? 1e-5 : absoluteGap;
  }
}
