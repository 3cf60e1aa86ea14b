package io.rebalancer.model;

import org.jspecify.annotations.Nullable;

/**
 * When the service publishes an allocation, and when it says not to trade.
 *
 * @param driftBand hold while every weight is this close to the optimum's; null turns it off
 * @param cooldownSeconds hold for this long after a fill
 */
public record Policy(Publish publish, @Nullable Double driftBand, double cooldownSeconds) {
  public static final Policy DEFAULT = new Policy(Publish.ON_CHANGE, null, 0);

  /** Which recomputations go out. */
  public enum Publish {
    ON_CHANGE,
    ALWAYS
  }

  public Policy {
    Checks.fraction("driftBand", driftBand);
    Checks.nonNegative("cooldownSeconds", cooldownSeconds);
  }
}
