package io.rebalancer.model;

/** The outcome of a solve, or the reason why the service gives no target. */
public enum Status {
  /** Every rule holds, and the loss or the variance is proved minimal to within the gap. */
  OPTIMAL,
  /** Every rule holds, but the search stopped before it proved optimality. */
  FEASIBLE,
  /** Proved: no allocation meets the rules. */
  INFEASIBLE,
  /** The search stopped before it found an allocation or proved that there is none. */
  UNKNOWN,
  /** The service has not yet received the market or a price. */
  WAITING,
  /** The investor's policy or a price guard says not to trade now. */
  HOLD;

  /** Whether the positions are a target that keeps every rule. */
  public boolean isSolved() {
    return this == OPTIMAL || this == FEASIBLE;
  }

  /** Whether the result is proved, so that more search could not change it. */
  public boolean isProved() {
    return this == OPTIMAL || this == INFEASIBLE;
  }
}
