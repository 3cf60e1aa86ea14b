package io.rebalancer.model;

import org.jspecify.annotations.Nullable;

/**
 * How an investor's problem is solved, and when the search may stop.
 *
 * @param relativeGap the share of the variance by which an {@code OPTIMAL} answer may be off
 * @param nodeLimit unlike a time limit, it makes a run repeatable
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
