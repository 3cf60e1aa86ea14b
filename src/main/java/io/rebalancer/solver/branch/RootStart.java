package io.rebalancer.solver.branch;

import io.rebalancer.solver.formulation.ScaledProblem;
import java.util.Arrays;

/** An instance, and the point of the dual from which its relaxation sets out. */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and too hot to copy.
record RootStart(ScaledProblem instance, double[] weights, double[] multipliers) {
  static RootStart atZero(ScaledProblem instance) {
    return new RootStart(instance, new double[instance.size], new double[instance.rows.size]);
  }

  /** The point of a root, for an instance with the same assets and perhaps more caps. */
  static RootStart at(RootNode root, ScaledProblem instance) {
    return new RootStart(
        instance, root.weights, Arrays.copyOf(root.multipliers, instance.rows.size));
  }
}
