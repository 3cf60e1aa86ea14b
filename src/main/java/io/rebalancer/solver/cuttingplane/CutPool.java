package io.rebalancer.solver.cuttingplane;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The rows of the master problem. Following Remark 1, a cut that has long been slack is set aside.
 * It returns when it is violated, since the method could otherwise cycle.
 */
final class CutPool {
  private static final int IDLE_PROGRAMS = 50;
  private static final int MAX_IDLE_CUTS = 4000;
  private static final int MAX_IDLE_NUMBERS = 2_000_000;

  private final List<Cut> rules;
  private final List<Cut> local = new ArrayList<>();
  private final List<Cut> active = new ArrayList<>();
  private final List<Cut> idle = new ArrayList<>();
  private long programs;

  CutPool(List<Cut> rules) {
    this.rules = rules;
  }

  /** Adds a cut that holds everywhere. */
  void add(Cut cut) {
    cut.lastUsed = programs;
    active.add(cut);
  }

  /** Adds a cut that holds in the current box only. */
  void addLocal(Cut cut) {
    local.add(cut);
  }

  /** Moves to a new box, for which these cuts are known to hold. */
  void enter(List<Cut> inherited) {
    local.clear();
    local.addAll(inherited);
  }

  /** Records which rows were tight at the end of a linear program. */
  void markTight(List<Cut> tight) {
    programs++;
    tight.forEach(cut -> cut.lastUsed = programs);
    if (programs % IDLE_PROGRAMS == 0) {
      long since = programs - IDLE_PROGRAMS;
      active.stream().filter(cut -> cut.lastUsed < since).forEach(idle::add);
      active.removeIf(cut -> cut.lastUsed < since);
      // Dropping the oldest idle cuts bounds memory. It only relaxes the master problem, so
      // proofs stay valid.
      int capacity = Math.min(MAX_IDLE_CUTS, MAX_IDLE_NUMBERS / rules.get(0).slope.length);
      idle.subList(0, Math.max(0, idle.size() - capacity)).clear();
    }
  }

  @Nullable Cut mostViolated(double[] x, double eta) {
    Cut worst = worst(active, x, eta, worst(local, x, eta, worst(rules, x, eta, null)));
    if (worst == null) {
      worst = worst(idle, x, eta, null);
      if (worst != null) {
        idle.remove(worst);
        add(worst);
      }
    }
    return worst;
  }

  private static @Nullable Cut worst(List<Cut> cuts, double[] x, double eta, @Nullable Cut soFar) {
    Cut worst = soFar;
    double most = soFar == null ? Cut.TOLERANCE : soFar.excess(x, eta);
    for (Cut cut : cuts) {
      double excess = cut.excess(x, eta);
      if (excess > most) {
        worst = cut;
        most = excess;
      }
    }
    return worst;
  }
}
