package io.rebalancer.solver.branch;

import io.rebalancer.solver.formulation.ScaledProblem;
import java.util.Arrays;

/** A problem, and the weights and multipliers from which its relaxation starts. */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and too hot to copy.
record RootStart(ScaledProblem scaled, double[] weights, double[] multipliers) {
  static RootStart atZero(ScaledProblem scaled) {
    return new RootStart(scaled, new double[scaled.size], new double[scaled.rows.size]);
  }

  /**
   * Starts from a root's optimum, for a problem with the same assets and perhaps more separable
   * rows.
   */
  static RootStart at(RootNode root, ScaledProblem scaled) {
    return new RootStart(scaled, root.weights, Arrays.copyOf(root.multipliers, scaled.rows.size));
  }
}
