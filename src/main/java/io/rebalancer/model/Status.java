package io.rebalancer.model;

/** What an allocation claims. */
public enum Status {
  /** Every rule holds, and the variance is proved least to within the gap. */
  OPTIMAL,
  /** Every rule holds, but the search stopped before a proof. */
  FEASIBLE,
  /** Proved: no allocation meets the rules. */
  INFEASIBLE,
  /** The search stopped before it found an allocation or a proof. */
  UNKNOWN,
  /** The market or a price has not come yet. */
  WAITING,
  /** The policy or a guard says not to trade now. */
  HOLD;

  /** Whether the positions are a target that keeps every rule. */
  public boolean isSolved() {
    return this == OPTIMAL || this == FEASIBLE;
  }

  /** Whether more search could not change the answer. */
  public boolean isProved() {
    return this == OPTIMAL || this == INFEASIBLE;
  }
}
