package io.rebalancer.solver.branch;

import io.rebalancer.solver.formulation.ScaledProblem;
import java.util.Arrays;

/** An instance, and the point of the dual from which its relaxation sets out. */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and too hot to copy.
record RootStart(ScaledProblem scaled, double[] weights, double[] multipliers) {
  static RootStart atZero(ScaledProblem scaled) {
    return new RootStart(scaled, new double[scaled.size], new double[scaled.rows.size]);
  }

  /** The point of a root, for an instance with the same assets and perhaps more caps. */
  static RootStart at(RootNode root, ScaledProblem scaled) {
    return new RootStart(scaled, root.weights, Arrays.copyOf(root.multipliers, scaled.rows.size));
  }
}
