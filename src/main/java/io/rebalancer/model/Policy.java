package io.rebalancer.model;

import org.jspecify.annotations.Nullable;

/**
 * When the service publishes an allocation, and when it answers {@code HOLD} instead of trading.
 *
 * @param driftBand hold while every weight is within this distance of its target, so 0.02 is 2
 *     percentage points; null turns it off
 * @param cooldownSeconds hold for this long after a fill
 * @param orders whether the service turns trades into orders
 */
public record Policy(
    Publish publish, @Nullable Double driftBand, double cooldownSeconds, Orders orders) {
  public static final Policy DEFAULT = new Policy(Publish.ON_CHANGE, null, 0);

  /** Whether to publish only an allocation that changed, or every one that is computed. */
  public enum Publish {
    ON_CHANGE,
    ALWAYS
  }

  /** Whether trades become orders never, at once, or when a trader approves them. */
  public enum Orders {
    OFF,
    AUTO,
    APPROVE
  }

  public Policy {
    Checks.fraction("driftBand", driftBand);
    Checks.nonNegative("cooldownSeconds", cooldownSeconds);
  }

  /** A policy that sends no orders. */
  public Policy(Publish publish, @Nullable Double driftBand, double cooldownSeconds) {
    this(publish, driftBand, cooldownSeconds, Orders.OFF);
  }

  public Policy withOrders(Orders mode) {
    return new Policy(publish, driftBand, cooldownSeconds, mode);
  }
}
