package io.rebalancer.solver.cuttingplane;

import io.rebalancer.solver.search.SearchBudget;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds a first point that satisfies the linear rules, or proves that there is none. */
final class StageOne implements MasterProblem.StageCallbacks {
  private final TradeSpace space;
  private final SearchBudget searchBudget;
  private final Trace trace;
  private final List<Cut> rules;
  private boolean infeasible;

  StageOne(TradeSpace space, SearchBudget searchBudget, Trace trace) {
    this.space = space;
    this.searchBudget = searchBudget;
    this.trace = trace;
    rules = space.rules();
  }

  /** Null where there is no such point, or the search budget ran out first. */
  double @Nullable [] start() {
    double[] previous = space.problem.previous();
    if (previous != null) {
      trace.note("stage 1: the previous allocation");
      return space.vector(i -> space.domain(i).nearest(space.domain(i).tradeTo(previous[i])));
    }
    double[] held = new double[space.size];
    if (space.hasObjective() && keepsLinearRules(held)) {
      trace.note("stage 1: the holdings keep the linear rules");
      return held;
    }
    double[] single = oneAssetAndCash();
    return single != null ? single : knapsack();
  }

  boolean isInfeasible() {
    return infeasible;
  }

  private boolean keepsLinearRules(double[] x) {
    return IntStream.range(0, space.size).allMatch(i -> space.domain(i).nearest(x[i]) == x[i])
        && rules.stream().allMatch(rule -> rule.excess(x, 0) <= Cut.TOLERANCE);
  }

  /** As many lots of one asset as the budget buys, with every other at its least. */
  private double @Nullable [] oneAssetAndCash() {
    double[] x = space.box().low;
    double[] slack = rules.stream().mapToDouble(rule -> -rule.excess(x, 0)).toArray();
    for (int k = 0; k < space.size; k++) {
      double bought = space.domain(k).floor(x[k] + slack[0]) - x[k];
      boolean fits = bought >= 0;
      for (int r = 0; r < slack.length && fits; r++) {
        fits = rules.get(r).slope[k] * bought <= slack[r] + Cut.TOLERANCE;
      }
      if (fits) {
        trace.note(
            "stage 1: "
                + space.problem.market().asset(k).symbol()
                + " and cash keep the linear rules");
        x[k] = space.domain(k).nearest(x[k] + bought);
        return x;
      }
    }
    return null;
  }

  /** Seeks the highest return, and stops at the first point that reaches the target. */
  private double @Nullable [] knapsack() {
    trace.note("stage 1: no one asset and cash keep the linear rules, so the knapsack is solved");
    double[] loss = space.vector(i -> -space.excessReturn(i));
    Cut objective = Cut.under(loss, new double[space.size], 0);
    MasterProblem master =
        new MasterProblem(space, objective, space.box().least(loss) - 1, this, searchBudget);
    double[] point = master.nextPoint();
    infeasible = point == null && master.bound() == Double.POSITIVE_INFINITY;
    return point;
  }

  @Override
  public double bound(double eta, Box box) {
    return eta;
  }

  @Override
  public double cutoff() {
    return Double.POSITIVE_INFINITY;
  }

  @Override
  public boolean cutFractionalPoint(double[] point) {
    return false;
  }
}
