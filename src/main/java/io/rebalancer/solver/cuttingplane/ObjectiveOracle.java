package io.rebalancer.solver.cuttingplane;

import io.rebalancer.model.Portfolio;
import org.jspecify.annotations.Nullable;

/** What is minimised, and how its gradients bound it. */
interface ObjectiveOracle {
  double value(double[] x, Portfolio portfolio);

  /** The gradient by the lots, as the paper writes its cuts. */
  double[] gradient(double[] x);

  /** Step 3: a cut at any point, given the best value so far; null where none would be valid. */
  @Nullable Cut cut(double[] x, double best);

  /** A value of η that says nothing. */
  double floor();

  /** The least value in a box where the cuts hold η at or above this. */
  double bound(double eta, Box box, double best);

  /** The part of the gap that does not grow with the value. */
  double absoluteGap();
}
