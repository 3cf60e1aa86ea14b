package io.rebalancer.solver.cuttingplane;

import io.rebalancer.solver.search.SearchBudget;
import java.util.SplittableRandom;
import org.apache.commons.math3.linear.RealMatrix;
import org.jspecify.annotations.Nullable;

/**
 * The dual simplex method: minimises η over the rows and a box, from a parent's basis.
 *
 * <p>Its bound is valid by weak duality, whatever errors the pivots make. For any weights y ≥ 0,
 * every point that satisfies the rows has (Σ y·etaCoefficient) η ≥ (Σ y·slope)'x − Σ y·limit, and
 * the right side is minimised over the box. Where no weighted row involves η and that minimum is
 * above 0, the same sum is a Farkas certificate of infeasibility.
 */
final class DualSimplex {
  private static final double MIN_PIVOT = 1e-10;
  private static final double TIE = 1e-13;

  /** A tie that is broken at random may go to a pivot this many times smaller than the largest. */
  private static final double TIE_SPREAD = 1000;

  private final CutPool cuts;
  private final SearchBudget searchBudget;
  private final Box box;
  private final Basis basis;
  private final double[] x;
  private double eta;
  private double bound = Double.NEGATIVE_INFINITY;

  /** The basic asset whose violated range is the entering row, or -1. */
  private int outOfRange;

  /**
   * Set after many pivots. While η rests on its floor all duals tie, and a fixed rule can cycle.
   */
  private @Nullable SplittableRandom tieBreaker;

  DualSimplex(CutPool cuts, Box box, Basis basis, SearchBudget searchBudget) {
    this.cuts = cuts;
    this.box = box;
    this.basis = basis;
    this.searchBudget = searchBudget;
    x = box.low.clone();
  }

  /** A lower bound on η, which is infinite where no point satisfies the rows. */
  double solve() {
    int maxPivots = 200 + 20 * x.length;
    for (int pivots = 0; pivots < maxPivots && !searchBudget.isLate(); pivots++) {
      if (pivots == maxPivots / 2) {
        tieBreaker = new SplittableRandom(searchBudget.nodes());
      }
      RealMatrix inverse = basis.inverse();
      if (inverse == null) {
        // Parallel cuts, as from a singular covariance, can make the basis singular. No child must
        // inherit it.
        basis.reset();
        continue;
      }
      computeVertex(inverse);
      double[] duals = inverse.getRow(0);
      for (int r = 0; r < duals.length; r++) {
        duals[r] = Math.max(0, -duals[r]);
      }
      double[] reducedCost = basis.combine(duals);
      raiseBound(duals, reducedCost);
      Cut entering = entering();
      if (entering == null
          || !pivot(entering, inverse.preMultiply(basis.restrict(entering)), duals, reducedCost)) {
        break;
      }
    }
    cuts.markTight(basis.rows);
    return bound;
  }

  /** The last vertex, moved into the box. */
  double[] point() {
    double[] point = new double[x.length];
    for (int i = 0; i < x.length; i++) {
      point[i] = x[i] > box.low[i] ? Math.min(x[i], box.high[i]) : box.low[i];
    }
    return point;
  }

  double eta() {
    return eta;
  }

  private void computeVertex(RealMatrix inverse) {
    for (int i = 0; i < x.length; i++) {
      x[i] = basis.atHigh.get(i) ? box.high[i] : box.low[i];
    }
    eta = 0;
    double[] residual = new double[basis.rows.size()];
    for (int pass = 0; pass < 2; pass++) { // The second is iterative refinement.
      for (int r = 0; r < residual.length; r++) {
        residual[r] = basis.rows.get(r).excess(x, eta);
      }
      double[] change = inverse.operate(residual);
      eta -= change[0];
      for (int k = 0; k < basis.free.size(); k++) {
        x[basis.free.get(k)] -= change[k + 1];
      }
    }
  }

  private void raiseBound(double[] duals, double[] reducedCost) {
    double etaCoefficient = 0;
    double least = box.least(reducedCost);
    for (int r = 0; r < duals.length; r++) {
      etaCoefficient += duals[r] * basis.rows.get(r).etaCoefficient;
      least -= duals[r] * basis.rows.get(r).limit;
    }
    if (etaCoefficient > 0 && least / etaCoefficient > bound) {
      bound = least / etaCoefficient;
    }
  }

  private @Nullable Cut entering() {
    outOfRange = -1;
    double most = Cut.TOLERANCE / 10;
    for (int i : basis.free) {
      double excess = Math.max(x[i] - box.high[i], box.low[i] - x[i]);
      if (excess > most) {
        most = excess;
        outOfRange = i;
      }
    }
    if (outOfRange < 0) {
      return cuts.mostViolated(x, eta);
    }
    boolean high = x[outOfRange] > box.high[outOfRange];
    double[] slope = new double[x.length];
    slope[outOfRange] = high ? 1 : -1;
    return Cut.atMost(slope, high ? box.high[outOfRange] : -box.low[outOfRange]);
  }

  /** Raises the entering row's dual until another reaches 0. False where none ever does. */
  private boolean pivot(Cut entering, double[] rowRates, double[] duals, double[] reducedCost) {
    int rows = duals.length;
    double[] dualSlack = new double[rows + x.length];
    double[] rate = new double[rows + x.length];
    System.arraycopy(duals, 0, dualSlack, 0, rows);
    System.arraycopy(rowRates, 0, rate, 0, rows);
    double[] combined = basis.combine(rowRates);
    for (int i = 0; i < x.length; i++) {
      double side = box.isFixed(i) ? 0 : basis.atHigh.get(i) ? -1 : 1;
      dualSlack[rows + i] = Math.max(0, side * reducedCost[i]);
      rate[rows + i] = side * (combined[i] - entering.slope[i]);
    }
    basis.free.forEach(i -> rate[rows + i] = 0);
    int leaving = ratioTest(dualSlack, rate);
    if (leaving < 0) {
      bound = provesInfeasible(entering, rowRates) ? Double.POSITIVE_INFINITY : bound;
      return false;
    }
    if (leaving < rows) {
      basis.rows.remove(leaving);
    } else {
      basis.free.add(leaving - rows);
    }
    if (outOfRange < 0) {
      basis.rows.add(entering);
    } else {
      basis.free.remove((Integer) outOfRange);
      basis.atHigh.set(outOfRange, entering.slope[outOfRange] > 0);
    }
    return true;
  }

  /**
   * Harris's ratio test: of the duals that reach 0 first, or nearly so, takes the largest pivot.
   */
  private int ratioTest(double[] dualSlack, double[] rate) {
    double tie = 0;
    for (double entry : dualSlack) {
      tie = Math.max(tie, TIE * entry);
    }
    double step = Double.POSITIVE_INFINITY;
    for (int k = 0; k < dualSlack.length; k++) {
      step = rate[k] > MIN_PIVOT ? Math.min(step, (dualSlack[k] + tie) / rate[k]) : step;
    }
    int leaving = -1;
    double largest = 0;
    for (int k = 0; k < dualSlack.length; k++) {
      if (rate[k] > MIN_PIVOT && dualSlack[k] / rate[k] <= step) {
        double size =
            tieBreaker == null ? rate[k] : rate[k] * Math.pow(TIE_SPREAD, tieBreaker.nextDouble());
        if (size > largest) {
          largest = size;
          leaving = k;
        }
      }
    }
    return leaving;
  }

  private boolean provesInfeasible(Cut entering, double[] rowRates) {
    double[] weights = new double[rowRates.length];
    double limit = entering.limit;
    double total = 1;
    for (int r = 0; r < weights.length; r++) {
      weights[r] = basis.rows.get(r).etaCoefficient == 0 ? Math.max(0, -rowRates[r]) : 0;
      limit += weights[r] * basis.rows.get(r).limit;
      total += weights[r];
    }
    double[] slope = basis.combine(weights);
    for (int i = 0; i < slope.length; i++) {
      slope[i] += entering.slope[i];
    }
    return entering.etaCoefficient == 0 && box.least(slope) - limit > 1e-15 * total;
  }
}
