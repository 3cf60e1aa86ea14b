package io.rebalancer.solver.diagnosis;

import java.util.List;

/**
 * Rules that are proved infeasible together.
 *
 * @param needed those without which the others were shown to have an allocation
 */
record Clash(List<RelaxableRule> rules, List<RelaxableRule> needed) {
  static final Clash NONE = new Clash(List.of(), List.of());

  /** Whether no rule can be spared. Otherwise some may be there only for want of time. */
  boolean isIrreducible() {
    return needed.size() == rules.size();
  }
}
