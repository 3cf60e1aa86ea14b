package io.rebalancer.solver.cuttingplane;

import io.rebalancer.model.Portfolio;
import org.jspecify.annotations.Nullable;

/** The function that is minimised: its values, its gradient cuts, and the bound that they give. */
interface ObjectiveOracle {
  double value(double[] x, Portfolio portfolio);

  /**
   * Step 3: a cut at any point of a box, given the best value so far; null where none would be
   * valid.
   */
  @Nullable Cut cut(Box box, double[] x, double best);

  /** Whether a cut holds only in its box. */
  default boolean hasLocalCuts() {
    return false;
  }

  /** A split that brings the cuts nearer to the value at x; null where they already reach it. */
  default @Nullable BoxSplit split(Box box, double[] x) {
    return null;
  }

  /** Writes the cut that was made at x. */
  void report(Trace trace, Cut cut, double[] x, boolean fractional);

  /** A trivial lower bound on η. */
  double floor();

  /** A lower bound on the objective in a box where the cuts force η to at least this. */
  double bound(double eta, Box box, double best);

  /** How far below a value its bound may be, in a search that has this share of the gap. */
  double allowedGap(double value, double share);

  /** About how much of η the whole gap is, near this η. */
  double gapInEta(double eta);
}
