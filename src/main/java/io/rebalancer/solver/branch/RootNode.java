package io.rebalancer.solver.branch;

import io.rebalancer.solver.formulation.ScaledProblem;
import io.rebalancer.solver.formulation.Vectors;
import io.rebalancer.solver.relaxation.ActiveSetState;
import io.rebalancer.solver.relaxation.FractionalTrades;
import io.rebalancer.solver.relaxation.Relaxation;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A problem with its relaxation solved, from which a search starts. */
final class RootNode {
  final ScaledProblem scaled;
  final double[] diagonal;
  final Relaxation relaxation;
  final double bound;
  final boolean solved;
  final FractionalTrades fractional;

  /** The optimum of the relaxation, or its start if it was not reached. */
  final double[] weights;

  final double[] multipliers;

  private final Incumbent incumbent;
  private @Nullable ActiveSetState saved;

  /** Takes a relaxation whose first solve has ended, and the point that it started from. */
  RootNode(RootStart start, double[] diagonal, Relaxation relaxation, Incumbent incumbent) {
    this.diagonal = diagonal;
    this.relaxation = relaxation;
    this.incumbent = incumbent;
    scaled = start.scaled();
    bound = relaxation.bound();
    solved = relaxation.isSolved();
    fractional = new FractionalTrades(scaled.size);
    if (solved) {
      relaxation.primal().writeTo(fractional);
    }
    weights = solved ? relaxation.primal().weights().clone() : start.weights();
    multipliers = solved ? relaxation.multipliers() : start.multipliers();
  }

  /**
   * The root's state, saved so that it can be restored after a tree has moved the relaxation on.
   */
  ActiveSetState savedState() {
    if (saved == null) {
      saved = relaxation.save(null);
    }
    return saved;
  }

  /** A narrower problem, and the index that each of its assets has in this one. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Narrowing(RootStart start, int[] kept) {}

  /** The problem after reduced-cost fixing, without the assets that it leaves only one trade. */
  Narrowing narrowed() {
    if (saved != null) {
      relaxation.restore(saved);
      relaxation.solve(Double.POSITIVE_INFINITY);
    }
    if (relaxation.isSolved() && incumbent.exists() && relaxation.bound() < incumbent.cutoff()) {
      relaxation.tightenRanges(incumbent.fixingThreshold(relaxation.bound()));
    }
    double[] from = new double[scaled.size];
    double[] to = new double[scaled.size];
    int[] kept = new int[scaled.size];
    int count = 0;
    for (int i = 0; i < scaled.size; i++) {
      from[i] = relaxation.low(i);
      to[i] = relaxation.high(i);
      if (from[i] < to[i]) {
        kept[count++] = i;
      }
    }
    kept = Arrays.copyOf(kept, count);
    return new Narrowing(
        new RootStart(scaled.narrowed(from, to, kept), Vectors.pick(weights, kept), multipliers),
        kept);
  }

  /** Whether narrowing now would leave less than this share of the assets. */
  boolean wouldShrink(double share) {
    if (!incumbent.exists() || !solved) {
      return false;
    }
    relaxation.restore(savedState());
    if (relaxation.solve(incumbent.cutoff()) >= incumbent.cutoff() || !relaxation.isSolved()) {
      return false;
    }
    relaxation.tightenRanges(incumbent.fixingThreshold(relaxation.bound()));
    int open = 0;
    for (int i = 0; i < scaled.size; i++) {
      open += relaxation.low(i) < relaxation.high(i) ? 1 : 0;
    }
    return open < share * scaled.size;
  }

  /** The allowed trades nearest to the relaxation's optimum. */
  double[] rounded() {
    double[] x = new double[scaled.size];
    for (int i = 0; i < x.length; i++) {
      double mean = solved ? fractional.mean[i] : (weights[i] - scaled.base[i]) / scaled.step[i];
      x[i] = scaled.nearest(i, mean);
    }
    return x;
  }

  /** Whether whole lots can be enumerated around this root. */
  boolean suitsEnumeration() {
    for (int i = 0; i < scaled.size; i++) {
      boolean offGrid =
          scaled.integral[i] ? scaled.low[i] < scaled.exitTrade(i) : scaled.low[i] < scaled.high[i];
      if (diagonal[i] < 0 || offGrid) {
        return false;
      }
    }
    if (scaled.costColumn >= 0) {
      return false;
    }
    for (int j = scaled.rows.firstSeparable; j < scaled.rows.size; j++) {
      if (multipliers[j] > 0) {
        return false;
      }
    }
    return solved;
  }
}
