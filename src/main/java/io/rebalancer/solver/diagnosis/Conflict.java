package io.rebalancer.solver.diagnosis;

import java.util.List;

/**
 * Rules that are proved infeasible together.
 *
 * @param necessary those without which the others were shown to have an allocation
 */
record Conflict(List<RelaxableRule> rules, List<RelaxableRule> necessary) {
  static final Conflict NONE = new Conflict(List.of(), List.of());

  /** Whether no rule can be spared. Otherwise some may be there only for want of time. */
  boolean isIrreducible() {
    return necessary.size() == rules.size();
  }
}
