package io.rebalancer.solver.relaxation;

import io.rebalancer.solver.formulation.ScaledProblem;
import io.rebalancer.solver.formulation.Vectors;
import io.rebalancer.solver.search.SearchBudget;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Maximises the {@link DualBound} of a node by an active-set method.
 *
 * <p>In the primal each asset mixes its allowed trades, which is the tightest relaxation that
 * treats the assets one by one: it holds the chords between lots, the perspective of a position
 * count and the convex hull of every charge. Each round solves the working set's equations, walks
 * toward that solution, and either gains the tie that blocks it or, on arrival, lets go of a tie
 * whose amount is out of range or takes up a broken row. The bound never falls, so a child starts
 * from its parent and stops as soon as it passes the cutoff.
 */
public final class Relaxation {
  /** Prices and amounts are of size 1 or less, and this is their rounding error. */
  private static final double NOISE = 1e-12;

  /** How far a ray of multipliers is followed before it is taken to be endless. */
  private static final double FAR = 1e7;

  private static final double FINEST_GRID = 1e-8;

  /**
   * How far the optimum tends to lie above the root, which says how fine a grid is worth having.
   */
  private static final double USUAL_GAP = 5e-4;

  private static final double GAP_UNDER_A_CAP = 0.02;

  private final ScaledProblem instance;
  private final double[] diagonal;
  private final SearchBudget allowance;
  private final double forgiven;
  private final AssetSubproblem pricing;
  private final ActiveSetState at;
  private final WorkingSet working;
  private final LineSearch line;
  private final DualBound dual;
  private final PrimalSolution mix;
  private final double[] ray;
  private double bound;
  private double reached;
  private boolean solved;

  /**
   * Starts at the weights y and the rows' multipliers, where any values will do.
   *
   * @param diagonal a D for which V - D is semidefinite
   * @param forgiven the share of a bound that may be gained by taking the rules as exact
   */
  public Relaxation(
      ScaledProblem instance,
      double[] diagonal,
      double[] y,
      double[] multipliers,
      double forgiven,
      SearchBudget allowance) {
    this.instance = instance;
    this.diagonal = diagonal;
    this.forgiven = forgiven;
    this.allowance = allowance;
    pricing = new AssetSubproblem(instance, diagonal);
    at = new ActiveSetState(instance, diagonal, pricing);
    working = at.working;
    line = new LineSearch(instance, at, pricing);
    dual = new DualBound(instance, at, pricing);
    mix = new PrimalSolution(instance, diagonal, at);
    ray = new double[instance.rows.size];
    at.coarseness = firstCoarseness(y);
    pricing.setCoarseness(at.coarseness);
    at.start(y, multipliers);
  }

  /**
   * Frees, in one go, the assets that these trades would not sell out of. It only has an effect
   * before the first solve from weights and multipliers of 0, where every trade is as good.
   */
  public void expect(double[] trades) {
    for (int i = 0; i < trades.length; i++) {
      if (trades[i] > at.key[i] && at.price[i] == 0 && diagonal[i] == 0) {
        working.add(at.tieTo(i, at.high[i]), -1);
      }
    }
  }

  /** A fraction of a typical position at the weights y, or of an even spread if there is none. */
  private double firstCoarseness(double[] y) {
    double sum = 0;
    double squares = 0;
    for (int i = 0; i < y.length; i++) {
      double position = y[i] - instance.weight(i, instance.exit(i));
      sum += position;
      squares += position * position;
    }
    return sum > 1e-6 ? squares / sum / 4 : 1 / Math.sqrt(y.length + 1.0);
  }

  /**
   * Returns a lower bound for the node: infinite if it is empty, minus infinity if none was had.
   */
  public double solve(double cutoff) {
    return solve(cutoff, 4_000 + 40 * instance.size);
  }

  /** The same, but gives up as soon as it finds itself crawling. */
  public double solveIfEasy(double cutoff) {
    return solve(cutoff, patience());
  }

  private int patience() {
    return 100 + 4 * instance.size;
  }

  private double solve(double cutoff, int limit) {
    at.followCurves();
    line.heedAll();
    solved = false;
    bound = Double.NEGATIVE_INFINITY;
    reached = bound;
    boolean fresh = false;
    int patience = patience();
    int crawled = 0;
    int attempts = 0;
    for (int round = 1; round < limit; round++) {
      if ((round & 7) == 0 && allowance.isLate()) {
        break;
      }
      if (++crawled > patience) {
        // Far from the optimum a fine grid only slows the way, and a tangle of ties may stop it.
        double coarser = Math.max(8 * at.coarseness, Math.sqrt(at.coarseness) / 4);
        at.startOver(Math.min(1, coarser), ++attempts);
        line.heedAll();
        crawled = 0;
        patience *= 2;
      }
      mix.solve(line.endPrice, line.endMultipliers);
      if (!fresh && mix.error(line.endPrice, line.endMultipliers) > 1e-10) {
        working.rebuild();
        fresh = true;
        continue;
      }
      if (line.findBlock(NOISE)) {
        line.move();
        takeBlock();
        continue;
      }
      line.move();
      if (mix.value() >= cutoff && certify() >= cutoff) {
        return bound;
      }
      line.heedAll();
      fresh = false;
      if (!improve()) {
        if (!solved || !refine(cutoff)) {
          return bound;
        }
        crawled = 0;
      }
    }
    bound = reached;
    return bound;
  }

  /** Goes on with a finer grid if the coarse one costs much of what the bound still lacks. */
  private boolean refine(double cutoff) {
    double value = mix.value();
    double likelyGap = USUAL_GAP;
    for (int j = instance.rows.linear; j < instance.rows.size; j++) {
      likelyGap = at.multipliers[j] > 0 ? GAP_UNDER_A_CAP : likelyGap;
    }
    double lacking = Math.min(cutoff, value + likelyGap * Math.abs(value)) - bound;
    if (!pricing.isCoarse()
        || lacking <= 0
        || value - bound <= 0.2 * lacking
        || at.coarseness < FINEST_GRID) {
      return false;
    }
    reached = Math.max(reached, bound);
    solved = false;
    at.refine();
    return true;
  }

  private double certify() {
    bound = dual.at(mix.weights(), mix.use, forgiven);
    return bound;
  }

  private void takeBlock() {
    if (line.blockingRow >= 0) {
      if (!working.remove(working.slotOfRow(line.blockingRow))) {
        line.ignoreRow(line.blockingRow);
      }
    } else if (!working.add(at.tieTo(line.blockingAsset, line.blockingTrade), -1)) {
      line.ignore(line.blockingAsset);
    }
  }

  /** Changes the working set where the mix is furthest from feasible. False ends the solve. */
  private boolean improve() {
    int row = mix.worstRow();
    int slot = mix.worstTie(NOISE);
    if (slot >= 0 && (row < 0 || mix.tieError >= mix.rowError)) {
      return release(slot);
    }
    if (row >= 0) {
      return enforce(row);
    }
    solved = true;
    certify();
    return false;
  }

  private boolean release(int slot) {
    double sign = Math.signum(mix.amounts[slot]);
    if (mix.overshoots) {
      int before = working.size;
      at.promote(slot);
      if (working.size < before) {
        return true;
      }
    }
    if (working.remove(slot)) {
      return true;
    }
    rayAlong(working.inverse.row(slot), -sign);
    return followRay(slot, -1);
  }

  private boolean enforce(int row) {
    if (working.add(null, row)) {
      return true;
    }
    double sign = Math.signum(mix.excess(row));
    rayAlong(working.inverse.dependence(), -sign);
    ray[row] = sign;
    return followRay(-1, row);
  }

  private void rayAlong(double[] bySlot, double factor) {
    Arrays.fill(ray, 0);
    for (int a = 0; a < working.size; a++) {
      if (working.ties[a] == null) {
        ray[working.rows[a]] = factor * bySlot[a];
      }
    }
  }

  /**
   * Where the rows leave the mix no freedom, only multipliers move, as in the dual simplex method.
   * What blocks them is exchanged for the slot that leaves or the row that enters.
   */
  private boolean followRay(int leaving, int entering) {
    double largest = Double.MIN_NORMAL;
    for (double entry : ray) {
      largest = Math.max(largest, Math.abs(entry));
    }
    Vectors.copy(at.price, line.endPrice);
    for (int j = 0; j < ray.length; j++) {
      ray[j] = Math.abs(ray[j]) < 1e-11 * largest ? 0 : ray[j] / largest;
      line.endMultipliers[j] = at.multipliers[j] + FAR * ray[j];
      if (j < instance.rows.linear && ray[j] != 0) {
        Vectors.add(line.endPrice, FAR * ray[j], instance.rows.coefficients[j], instance.size);
      }
    }
    if (!line.findBlock(FAR * 1e-10)) {
      if (dual.provesEmpty(ray)) {
        bound = Double.POSITIVE_INFINITY;
        return false;
      }
      return useTolerance();
    }
    line.move();
    exchange(leaving, entering);
    return true;
  }

  private void exchange(int leaving, int entering) {
    if (line.blockingAsset >= 0) {
      TiedTrade tie = at.tieTo(line.blockingAsset, line.blockingTrade);
      if (!working.add(tie, -1)) {
        working.force(tie, -1);
      } else if (leaving >= 0 ? working.remove(leaving) : working.add(null, entering)) {
        return;
      }
    } else if (line.blockingRow == entering) {
      return;
    }
    int dropped = line.blockingRow < 0 ? -1 : working.slotOfRow(line.blockingRow);
    for (int slot : new int[] {Math.max(leaving, dropped), Math.min(leaving, dropped)}) {
      if (slot >= 0) {
        working.forceOut(slot);
      }
    }
    if (entering >= 0) {
      working.force(null, entering);
    }
    working.rebuild();
  }

  /** Lets the mix pass the rows' limits by their tolerance. Returns false if it already may. */
  public boolean useTolerance() {
    boolean changed = !at.lenient;
    at.lenient = true;
    return changed;
  }

  /** Whether the last solve reached the optimum, so that {@link #mix} describes it. */
  public boolean isSolved() {
    return solved;
  }

  /** What the last solve returned. */
  public double bound() {
    return bound;
  }

  public PrimalSolution mix() {
    return mix;
  }

  public double low(int i) {
    return at.low[i];
  }

  public double high(int i) {
    return at.high[i];
  }

  public double multiplier(int row) {
    return at.multipliers[row];
  }

  public double[] multipliers() {
    return at.multipliers.clone();
  }

  /** Keeps an asset's trades between two allowed ones. */
  public void narrow(int i, double from, double to) {
    at.followCurves();
    at.narrow(i, from, to);
  }

  /** After a full solve, drops the trades that alone would lift the bound past {@code ceiling}. */
  public void tighten(double ceiling) {
    double room = ceiling - bound;
    for (int i = 0; i < instance.size; i++) {
      if (at.low[i] < at.high[i]) {
        double from = dual.reach(i, at.low[i], room);
        double to = dual.reach(i, at.high[i], room);
        if (from > at.low[i] || to < at.high[i]) {
          at.narrow(i, from, to);
        }
      }
    }
  }

  /** Saves the node, into {@code reused} if that is given. */
  public ActiveSetState save(@Nullable ActiveSetState reused) {
    ActiveSetState saved =
        reused == null ? new ActiveSetState(instance, diagonal, pricing) : reused;
    saved.copyFrom(at);
    return saved;
  }

  public void restore(ActiveSetState saved) {
    at.copyFrom(saved);
    pricing.setCoarseness(at.coarseness);
  }
}
