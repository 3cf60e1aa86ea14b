package io.rebalancer.solver.branch;

import io.rebalancer.solver.weights.Instance;
import java.util.Arrays;

/** An instance, and the point of the dual from which its relaxation sets out. */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and too hot to copy.
record Start(Instance instance, double[] weights, double[] multipliers) {
  static Start atZero(Instance instance) {
    return new Start(instance, new double[instance.size], new double[instance.rows.size]);
  }

  /** The point of a root, for an instance with the same assets and perhaps more caps. */
  static Start at(Root root, Instance instance) {
    return new Start(instance, root.weights, Arrays.copyOf(root.multipliers, instance.rows.size));
  }
}
