package io.rebalancer.solver.branch;

import io.rebalancer.solver.formulation.ScaledProblem;
import io.rebalancer.solver.formulation.Vectors;
import io.rebalancer.solver.relaxation.ActiveSetState;
import io.rebalancer.solver.relaxation.FractionalTrades;
import io.rebalancer.solver.relaxation.Relaxation;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** An instance with its relaxation solved, from which a search starts. */
final class RootNode {
  final ScaledProblem instance;
  final double[] diagonal;
  final Relaxation relaxation;
  final double bound;
  final boolean solved;
  final FractionalTrades blend;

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
    instance = start.instance();
    bound = relaxation.bound();
    solved = relaxation.isSolved();
    blend = new FractionalTrades(instance.size);
    if (solved) {
      relaxation.mix().describe(blend);
    }
    weights = solved ? relaxation.mix().weights().clone() : start.weights();
    multipliers = solved ? relaxation.multipliers() : start.multipliers();
  }

  /** The root's state, for a tree that moves the relaxation on and must come back. */
  ActiveSetState vertex() {
    if (saved == null) {
      saved = relaxation.save(null);
    }
    return saved;
  }

  /** The instance without the trades that this bound rules out, and without assets left fixed. */
  RootStart narrowed() {
    if (saved != null) {
      relaxation.restore(saved);
      relaxation.solve(Double.POSITIVE_INFINITY);
    }
    if (relaxation.isSolved() && incumbent.exists() && relaxation.bound() < incumbent.cutoff()) {
      relaxation.tighten(incumbent.ceiling(relaxation.bound()));
    }
    double[] from = new double[instance.size];
    double[] to = new double[instance.size];
    int[] kept = new int[instance.size];
    int count = 0;
    for (int i = 0; i < instance.size; i++) {
      from[i] = relaxation.low(i);
      to[i] = relaxation.high(i);
      if (from[i] < to[i]) {
        kept[count++] = i;
      }
    }
    kept = Arrays.copyOf(kept, count);
    return new RootStart(
        instance.narrowed(from, to, kept), Vectors.pick(weights, kept), multipliers);
  }

  /** Whether narrowing now would leave less than this share of the assets. */
  boolean wouldShrink(double share) {
    if (!incumbent.exists() || !solved) {
      return false;
    }
    relaxation.restore(vertex());
    if (relaxation.solve(incumbent.cutoff()) >= incumbent.cutoff() || !relaxation.isSolved()) {
      return false;
    }
    relaxation.tighten(incumbent.ceiling(relaxation.bound()));
    int open = 0;
    for (int i = 0; i < instance.size; i++) {
      open += relaxation.low(i) < relaxation.high(i) ? 1 : 0;
    }
    return open < share * instance.size;
  }

  /** The allowed trades nearest to the relaxation's optimum. */
  double[] rounded() {
    double[] x = new double[instance.size];
    for (int i = 0; i < x.length; i++) {
      double mean = solved ? blend.mean[i] : (weights[i] - instance.base[i]) / instance.step[i];
      x[i] = instance.nearest(i, mean);
    }
    return x;
  }

  /** Whether whole lots can be enumerated around this root. */
  boolean suitsLattice() {
    for (int i = 0; i < instance.size; i++) {
      if (diagonal[i] < 0 || (!instance.whole[i] && instance.low[i] < instance.high[i])) {
        return false;
      }
    }
    for (int j = instance.rows.linear; j < instance.rows.size; j++) {
      if (multipliers[j] > 0) {
        return false;
      }
    }
    return solved;
  }
}
