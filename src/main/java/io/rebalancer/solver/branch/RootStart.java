package io.rebalancer.solver.branch;

import io.rebalancer.solver.formulation.ScaledProblem;
import java.util.Arrays;

/** A problem, and the weights and multipliers from which its relaxation starts. */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and too hot to copy.
record RootStart(ScaledProblem scaled, double[] weights, double[] multipliers) {
  /**
   * Starts at weights of 0. Where the objective rewards return, every asset would then be bought to
   * its limit, and would have to be sold again one by one. So the budget starts at a price that no
   * asset's return pays for.
   */
  static RootStart atZero(ScaledProblem scaled) {
    double[] multipliers = new double[scaled.rows.size];
    for (double slope : scaled.linear) {
      multipliers[scaled.rows.budget] = Math.max(multipliers[scaled.rows.budget], -slope);
    }
    return new RootStart(scaled, new double[scaled.size], multipliers);
  }

  /**
   * Starts from a root's optimum, for a problem with the same assets and perhaps more separable
   * rows.
   */
  static RootStart at(RootNode root, ScaledProblem scaled) {
    return new RootStart(scaled, root.weights, Arrays.copyOf(root.multipliers, scaled.rows.size));
  }
}
