package io.rebalancer.solver.diagnosis;

import java.util.List;

/**
 * A set of rules that is proved infeasible. If every rule is necessary, it is an irreducible
 * infeasible subset (IIS).
 *
 * @param necessary the rules for which it was shown that the others are feasible without them
 */
record Conflict(List<RelaxableRule> rules, List<RelaxableRule> necessary) {
  static final Conflict NONE = new Conflict(List.of(), List.of());

  /**
   * Returns true if every rule is necessary. Otherwise the search may have stopped before it could
   * remove some.
   */
  boolean isIrreducible() {
    return necessary.size() == rules.size();
  }
}
