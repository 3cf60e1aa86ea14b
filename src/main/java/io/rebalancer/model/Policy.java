package io.rebalancer.model;

import org.jspecify.annotations.Nullable;

/**
 * When the service publishes an allocation, and when it answers {@code HOLD} instead of trading.
 *
 * @param driftBand hold while every weight is within this distance of its target, so 0.02 is 2
 *     percentage points; null turns it off
 * @param cooldownSeconds hold for this long after a fill
 */
public record Policy(Publish publish, @Nullable Double driftBand, double cooldownSeconds) {
  public static final Policy DEFAULT = new Policy(Publish.ON_CHANGE, null, 0);

  /** Whether to publish only an allocation that changed, or every one that is computed. */
  public enum Publish {
    ON_CHANGE,
    ALWAYS
  }

  public Policy {
    Checks.fraction("driftBand", driftBand);
    Checks.nonNegative("cooldownSeconds", cooldownSeconds);
  }
}
