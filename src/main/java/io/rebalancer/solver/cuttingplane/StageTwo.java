package io.rebalancer.solver.cuttingplane;

import io.rebalancer.model.Portfolio;
import io.rebalancer.model.Violation;
import io.rebalancer.solver.search.SearchBudget;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Takes a point of the master problem, keeps it if it is the best so far, and cuts it off, until no
 * better point is left. Where no cut removes a point, it branches.
 *
 * <p>A better point must be better by the gap. That is the ε of Remark 3, and the bound allows for
 * it: it is the least over every box that was pruned.
 */
final class StageTwo implements MasterProblem.StageCallbacks {
  /** A cut that raises η by less than this share of the gap does not justify another round. */
  private static final double USEFUL_SHARE_OF_GAP = 0.1;

  private final TradeSpace space;
  private final ObjectiveOracle objective;
  private final List<CostConstraint> constraints;
  private final List<UserCost> costs;
  private final double shareOfGap;
  private final Trace trace;
  private final MasterProblem master;
  private @Nullable Portfolio best;
  private double bestValue = Double.POSITIVE_INFINITY;

  StageTwo(
      TradeSpace space,
      ObjectiveOracle objective,
      List<UserCost> costs,
      double shareOfGap,
      double[] start,
      SearchBudget searchBudget,
      Trace trace) {
    this.space = space;
    this.objective = objective;
    this.costs = costs;
    this.shareOfGap = shareOfGap;
    this.trace = trace;
    constraints = CostConstraint.all(space);
    if (space.hasObjective() && Arrays.stream(start).anyMatch(trade -> trade != 0)) {
      visit(new double[space.size]); // No cut on a loss bounds holding.
    }
    visit(start);
    Cut first = objective.cut(space.box(), start, bestValue);
    if (first != null && first.isFinite()) {
      objective.report(trace, first, start, false);
    } else {
      first = Cut.under(new double[space.size], start, objective.floor());
    }
    master = new MasterProblem(space, first, objective.floor(), this, searchBudget);
  }

  void run() {
    for (double[] x = master.nextPoint(); x != null; x = master.nextPoint()) {
      visit(x);
      if (!master.pruneIfAboveCutoff() && !cutCosts(x, false) && !cutObjective(x, false)) {
        branchAround(x);
      }
    }
  }

  @Nullable Portfolio best() {
    return best;
  }

  double bestValue() {
    return bestValue;
  }

  double lowerBound() {
    return Math.min(bestValue, master.bound());
  }

  /** Step 5: evaluates a point, and keeps it if it is feasible and the best so far. */
  private void visit(double[] point) {
    double[] x = space.withoutDust(point);
    Portfolio portfolio = space.portfolio(x);
    List<String> violated = violated(x, portfolio);
    if (!violated.isEmpty() && !Arrays.equals(x, point)) {
      x = point;
      portfolio = space.portfolio(x);
      violated = violated(x, portfolio);
    }
    double value = objective.value(x, portfolio);
    boolean improves = violated.isEmpty() && value < bestValue;
    if (improves) {
      best = portfolio;
      bestValue = value;
    }
    trace.iterate(x, value, violated, improves);
  }

  private List<String> violated(double[] x, Portfolio portfolio) {
    return Stream.concat(
            portfolio.violations().stream().map(Violation::rule),
            costs.stream().filter(cost -> cost.isViolated(space, x)).map(UserCost::name))
        .toList();
  }

  /** Steps 1 and 2: cuts off a point that violates a cost constraint. Returns whether it did. */
  private boolean cutCosts(double[] x, boolean fractional) {
    for (CostConstraint constraint : constraints) {
      if (constraint.isViolated(x)
          && add(constraint.name, constraint.cut(master.box(), x), true, fractional)) {
        return true;
      }
    }
    for (UserCost cost : costs) {
      if (cost.isViolated(space, x) && add(cost.name(), cost.cut(space, x), false, fractional)) {
        return true;
      }
    }
    return false;
  }

  private boolean add(String rule, Cut cut, boolean local, boolean fractional) {
    boolean added = master.add(cut, local, 0);
    if (added) {
      trace.ruleCut(rule, cut, fractional);
    }
    return added;
  }

  /** Step 3: adds a gradient cut on the objective. Returns whether it did. */
  private boolean cutObjective(double[] x, boolean fractional) {
    Cut cut = objective.cut(master.box(), x, bestValue);
    if (cut == null) {
      return false;
    }
    double height = cut.excess(x, 0) / cut.etaCoefficient;
    double margin = USEFUL_SHARE_OF_GAP * shareOfGap * objective.gapInEta(height);
    boolean added = master.add(cut, objective.hasLocalCuts(), margin);
    if (added) {
      objective.report(trace, cut, x, fractional);
    }
    return added;
  }

  private void branchAround(double[] x) {
    Box box = master.box();
    BoxSplit split = null;
    for (CostConstraint constraint : constraints) {
      split = split == null && constraint.isViolated(x) ? constraint.split(box, x) : split;
    }
    split = split == null ? objective.split(box, x) : split;
    boolean isPoint = true;
    for (int i = 0; i < space.size && split == null; i++) {
      isPoint &= box.isFixed(i);
      if (!box.isFixed(i) && !space.domain(i).divisible) {
        split = BoxSplit.beside(space, i, x[i], x[i] < box.high[i]);
      } else if (!box.isFixed(i)) {
        split = BoxSplit.ofTinySale(space, i, box);
      }
    }
    if (split == null) {
      master.close(!isPoint);
    } else {
      trace.branch(split);
      master.branch(split);
    }
  }

  @Override
  public double bound(double eta, Box box) {
    return objective.bound(eta, box, bestValue);
  }

  /** Just inside the gap, so that a rounding error cannot undo the proof. */
  @Override
  public double cutoff() {
    return best == null
        ? bestValue
        : bestValue - 0.999 * objective.allowedGap(bestValue, shareOfGap);
  }

  @Override
  public boolean cutFractionalPoint(double[] point) {
    return cutCosts(point, true) || cutObjective(point, true);
  }
}
