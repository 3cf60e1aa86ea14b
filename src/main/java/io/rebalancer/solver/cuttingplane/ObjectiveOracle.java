package io.rebalancer.solver.cuttingplane;

import io.rebalancer.model.Portfolio;
import org.jspecify.annotations.Nullable;

/** The function that is minimised: its values, its gradient cuts, and the bound that they give. */
interface ObjectiveOracle {
  double value(double[] x, Portfolio portfolio);

  /** The gradient with respect to the lots, as the paper writes its cuts. */
  double[] gradient(double[] x);

  /** Step 3: a cut at any point, given the best value so far; null where none would be valid. */
  @Nullable Cut cut(double[] x, double best);

  /** A trivial lower bound on η. */
  double floor();

  /** A lower bound on the objective in a box where the cuts force η to at least this. */
  double bound(double eta, Box box, double best);

  /** The absolute part of the optimality gap. */
  double absoluteGap();
}
