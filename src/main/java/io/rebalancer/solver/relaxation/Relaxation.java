package io.rebalancer.solver.relaxation;

import io.rebalancer.solver.formulation.ScaledProblem;
import io.rebalancer.solver.formulation.Vectors;
import io.rebalancer.solver.search.SearchBudget;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Maximises a node's Lagrangian dual by an active-set method. Each bound that it returns comes from
 * {@link DualBound}, so an error here can weaken a bound but not invalidate it.
 *
 * <p>In the primal, each asset takes a convex combination of its allowed trades. That is the
 * tightest relaxation that treats the assets one by one: it includes the chords between lots, the
 * perspective reformulation of a position count and the convex envelope of every charge.
 *
 * <p>Each round solves the working set's KKT equations, and moves the dual point toward their
 * solution. If a trade ties with an asset's best on the way, the move stops and the tie enters the
 * working set. If the move arrives, a tie whose amount is out of range leaves, or a violated row
 * enters. The dual value never falls, so a child starts from its parent's state and stops as soon
 * as it passes the cutoff.
 */
public final class Relaxation {
  /** Reduced costs and amounts are of size 1 or less, and this is their rounding error. */
  private static final double NOISE = 1e-12;

  /** How far a ray of multipliers is followed before it counts as unbounded. */
  private static final double RAY_LENGTH = 1e7;

  private static final double FINEST_GRID = 1e-8;

  /**
   * The usual relative gap between the root's bound and the optimum, without and with a binding
   * separable row. It decides how fine a grid is useful.
   */
  private static final double USUAL_GAP = 5e-4;

  private static final double GAP_WITH_SEPARABLE_ROW = 0.02;

  private final ScaledProblem scaled;
  private final double[] diagonal;
  private final SearchBudget searchBudget;
  private final double toleranceShare;
  private final @Nullable BoundObserver observer;
  private final AssetSubproblem subproblem;
  private final ActiveSetState state;
  private final WorkingSet workingSet;
  private final LineSearch lineSearch;
  private final DualBound dualBound;
  private final PrimalSolution primal;
  private final double[] ray;
  private double bound;
  private double boundOnCoarserGrid;
  private boolean solved;

  /**
   * Starts at any weights y and multipliers λ ≥ 0.
   *
   * @param diagonal a D for which V - D is positive semidefinite
   * @param toleranceShare the most, as a share of a bound, by which ignoring the rows' tolerance
   *     may raise it
   * @param observer null, unless the bounds are being checked
   */
  public Relaxation(
      ScaledProblem scaled,
      double[] diagonal,
      double[] y,
      double[] multipliers,
      double toleranceShare,
      SearchBudget searchBudget,
      @Nullable BoundObserver observer) {
    this.scaled = scaled;
    this.diagonal = diagonal;
    this.toleranceShare = toleranceShare;
    this.searchBudget = searchBudget;
    this.observer = observer;
    subproblem = new AssetSubproblem(scaled, diagonal);
    state = new ActiveSetState(scaled, diagonal, subproblem);
    workingSet = state.workingSet;
    lineSearch = new LineSearch(scaled, state, subproblem);
    dualBound = new DualBound(scaled, state, subproblem);
    primal = new PrimalSolution(scaled, diagonal, state);
    ray = new double[scaled.rows.size];
    state.gridSpacing = initialGridSpacing(y);
    subproblem.setGridSpacing(state.gridSpacing);
    state.start(y, multipliers);
  }

  /**
   * A warm start: adds a tie at once for each asset that these trades leave a position in. It only
   * has an effect before the first solve from weights and multipliers of 0, where all trades tie.
   */
  public void seedWorkingSet(double[] trades) {
    for (int i = 0; i < trades.length; i++) {
      if (trades[i] > state.bestTrade[i] && state.reducedCost[i] == 0 && diagonal[i] == 0) {
        workingSet.add(state.tieTo(i, state.high[i]), -1);
      }
    }
  }

  /** A quarter of a typical position at the weights y, or 1 / √(n + 1) if they hold nothing. */
  private double initialGridSpacing(double[] y) {
    double sum = 0;
    double squares = 0;
    for (int i = 0; i < y.length; i++) {
      double position = y[i] - scaled.weight(i, scaled.exitTrade(i));
      sum += position;
      squares += position * position;
    }
    return sum > 1e-6 ? squares / sum / 4 : 1 / Math.sqrt(y.length + 1.0);
  }

  /**
   * Returns a lower bound for the node: infinity if it is infeasible, minus infinity if none was
   * reached.
   */
  public double solve(double cutoff) {
    return solve(cutoff, 4_000 + 40 * scaled.size);
  }

  /** The same, but gives up where the method stalls, in place of a restart. */
  public double solveUnlessStalled(double cutoff) {
    return solve(cutoff, stallLimit());
  }

  private int stallLimit() {
    return 100 + 4 * scaled.size;
  }

  private double solve(double cutoff, int limit) {
    state.syncWithBreakpoints();
    lineSearch.clearIgnored();
    solved = false;
    bound = Double.NEGATIVE_INFINITY;
    boundOnCoarserGrid = bound;
    boolean justRebuilt = false;
    int stallLimit = stallLimit();
    int roundsOnGrid = 0;
    int attempts = 0;
    for (int round = 1; round < limit; round++) {
      if ((round & 7) == 0 && searchBudget.isLate()) {
        break;
      }
      if (++roundsOnGrid > stallLimit) {
        // Stalled. Far from the optimum a fine grid only slows progress, and degenerate ties may
        // stop it, so restart on a coarser grid.
        double coarser = Math.max(8 * state.gridSpacing, Math.sqrt(state.gridSpacing) / 4);
        state.restart(Math.min(1, coarser), ++attempts);
        lineSearch.clearIgnored();
        roundsOnGrid = 0;
        stallLimit *= 2;
      }
      primal.solve(lineSearch.endReducedCost, lineSearch.endMultipliers);
      if (!justRebuilt
          && primal.error(lineSearch.endReducedCost, lineSearch.endMultipliers) > 1e-10) {
        workingSet.rebuild();
        justRebuilt = true;
        continue;
      }
      if (lineSearch.findBlock(NOISE)) {
        lineSearch.move();
        applyBlock();
        continue;
      }
      lineSearch.move();
      if (primal.value() >= cutoff && evaluateBound() >= cutoff) {
        return bound;
      }
      lineSearch.clearIgnored();
      justRebuilt = false;
      if (!updateWorkingSet()) {
        if (!solved || !refine(cutoff)) {
          return bound;
        }
        roundsOnGrid = 0;
      }
    }
    bound = boundOnCoarserGrid;
    return bound;
  }

  /** Refines the grid if its error is a large part of the remaining gap. Returns whether it did. */
  private boolean refine(double cutoff) {
    double value = primal.value();
    double likelyGap = USUAL_GAP;
    for (int j = scaled.rows.linearCount; j < scaled.rows.size; j++) {
      likelyGap = state.multipliers[j] > 0 ? GAP_WITH_SEPARABLE_ROW : likelyGap;
    }
    double remainingGap = Math.min(cutoff, value + likelyGap * scaled.magnitude(value)) - bound;
    if (!subproblem.isCoarse()
        || remainingGap <= 0
        || value - bound <= 0.2 * remainingGap
        || state.gridSpacing < FINEST_GRID) {
      return false;
    }
    boundOnCoarserGrid = Math.max(boundOnCoarserGrid, bound);
    solved = false;
    state.refine();
    return true;
  }

  /** The bound at the start, before any solve. It must be given the weights y of that start. */
  public double boundAtStart(double[] y) {
    double[] rowActivity = new double[scaled.rows.linearCount];
    Arrays.setAll(rowActivity, j -> Vectors.dot(scaled.rows.coefficients[j], y, y.length));
    return evaluateBound(y, rowActivity);
  }

  private double evaluateBound() {
    return evaluateBound(primal.weights(), primal.rowActivity);
  }

  private double evaluateBound(double[] y, double[] rowActivity) {
    bound = dualBound.evaluate(y, rowActivity, toleranceShare);
    if (observer != null) {
      DualPoint point = new DualPoint(y.clone(), multipliers(), diagonal.clone());
      observer.onBound(scaled, point, state.low.clone(), state.high.clone(), bound);
    }
    return bound;
  }

  private void applyBlock() {
    if (lineSearch.blockingRow >= 0) {
      if (!workingSet.remove(workingSet.slotOfRow(lineSearch.blockingRow))) {
        lineSearch.ignoreRow(lineSearch.blockingRow);
      }
    } else if (!workingSet.add(
        state.tieTo(lineSearch.blockingAsset, lineSearch.blockingTrade), -1)) {
      lineSearch.ignore(lineSearch.blockingAsset);
    }
  }

  /** Changes the working set where the primal solution is most infeasible. False ends the solve. */
  private boolean updateWorkingSet() {
    int row = primal.worstRow();
    int slot = primal.worstTie(NOISE);
    if (slot >= 0 && (row < 0 || primal.tieError >= primal.rowError)) {
      return releaseTie(slot);
    }
    if (row >= 0) {
      return enforceRow(row);
    }
    solved = true;
    evaluateBound();
    return false;
  }

  private boolean releaseTie(int slot) {
    double sign = Math.signum(primal.amounts[slot]);
    if (primal.overshoots) {
      int before = workingSet.size;
      state.promote(slot);
      if (workingSet.size < before) {
        return true;
      }
    }
    if (workingSet.remove(slot)) {
      return true;
    }
    rayAlong(workingSet.inverse.row(slot), -sign);
    return followRay(slot, -1);
  }

  private boolean enforceRow(int row) {
    if (workingSet.add(null, row)) {
      return true;
    }
    double sign = Math.signum(primal.excess(row));
    rayAlong(workingSet.inverse.lastProduct(), -sign);
    ray[row] = sign;
    return followRay(-1, row);
  }

  private void rayAlong(double[] bySlot, double factor) {
    Arrays.fill(ray, 0);
    for (int a = 0; a < workingSet.size; a++) {
      if (workingSet.ties[a] == null) {
        ray[workingSet.rows[a]] = factor * bySlot[a];
      }
    }
  }

  /**
   * Where the rows determine the primal solution, only multipliers move, as in the dual simplex
   * method. What blocks them is exchanged for the slot that leaves or the row that enters.
   */
  private boolean followRay(int leaving, int entering) {
    double largest = Double.MIN_NORMAL;
    for (double entry : ray) {
      largest = Math.max(largest, Math.abs(entry));
    }
    Vectors.copy(state.reducedCost, lineSearch.endReducedCost);
    for (int j = 0; j < ray.length; j++) {
      ray[j] = Math.abs(ray[j]) < 1e-11 * largest ? 0 : ray[j] / largest;
      lineSearch.endMultipliers[j] = state.multipliers[j] + RAY_LENGTH * ray[j];
      if (j < scaled.rows.linearCount && ray[j] != 0) {
        Vectors.add(
            lineSearch.endReducedCost,
            RAY_LENGTH * ray[j],
            scaled.rows.coefficients[j],
            scaled.size);
      }
    }
    if (!lineSearch.findBlock(RAY_LENGTH * 1e-10)) {
      if (dualBound.provesInfeasible(ray)) {
        bound = Double.POSITIVE_INFINITY;
        return false;
      }
      return useTolerance();
    }
    lineSearch.move();
    exchange(leaving, entering);
    return true;
  }

  private void exchange(int leaving, int entering) {
    if (lineSearch.blockingAsset >= 0) {
      TiedTrade tie = state.tieTo(lineSearch.blockingAsset, lineSearch.blockingTrade);
      if (!workingSet.add(tie, -1)) {
        workingSet.addWithoutUpdate(tie, -1);
      } else if (leaving >= 0 ? workingSet.remove(leaving) : workingSet.add(null, entering)) {
        return;
      }
    } else if (lineSearch.blockingRow == entering) {
      return;
    }
    int dropped = lineSearch.blockingRow < 0 ? -1 : workingSet.slotOfRow(lineSearch.blockingRow);
    for (int slot : new int[] {Math.max(leaving, dropped), Math.min(leaving, dropped)}) {
      if (slot >= 0) {
        workingSet.removeWithoutUpdate(slot);
      }
    }
    if (entering >= 0) {
      workingSet.addWithoutUpdate(null, entering);
    }
    workingSet.rebuild();
  }

  /**
   * Lets the primal solution exceed the rows' limits by their tolerance. Returns false if it
   * already may.
   */
  public boolean useTolerance() {
    boolean changed = !state.usesTolerance;
    state.usesTolerance = true;
    return changed;
  }

  /** Whether the last solve reached the optimum, so that {@link #primal} describes it. */
  public boolean isSolved() {
    return solved;
  }

  /** What the last solve returned. */
  public double bound() {
    return bound;
  }

  public PrimalSolution primal() {
    return primal;
  }

  public double low(int i) {
    return state.low[i];
  }

  public double high(int i) {
    return state.high[i];
  }

  /** The weight of a column of separable terms in the bound: its row's multiplier, or 1. */
  public double columnWeight(int column) {
    return column == scaled.costColumn ? 1 : state.multipliers[scaled.rows.firstSeparable + column];
  }

  public double[] multipliers() {
    return state.multipliers.clone();
  }

  /** Narrows an asset's range, whose new ends must be allowed trades. */
  public void narrow(int i, double from, double to) {
    state.syncWithBreakpoints();
    state.narrow(i, from, to);
  }

  /**
   * Reduced-cost fixing, after a full solve: drops the trades that alone would lift the bound past
   * {@code fixingThreshold}.
   */
  public void tightenRanges(double fixingThreshold) {
    double maxIncrease = fixingThreshold - bound;
    for (int i = 0; i < scaled.size; i++) {
      if (state.low[i] < state.high[i]) {
        double from = dualBound.furthestTrade(i, state.low[i], maxIncrease);
        double to = dualBound.furthestTrade(i, state.high[i], maxIncrease);
        if (from > state.low[i] || to < state.high[i]) {
          state.narrow(i, from, to);
        }
      }
    }
  }

  /** Saves the node, into {@code reused} if that is given. */
  public ActiveSetState save(@Nullable ActiveSetState reused) {
    ActiveSetState saved =
        reused == null ? new ActiveSetState(scaled, diagonal, subproblem) : reused;
    saved.copyFrom(state);
    return saved;
  }

  public void restore(ActiveSetState saved) {
    state.copyFrom(saved);
    subproblem.setGridSpacing(state.gridSpacing);
  }
}
