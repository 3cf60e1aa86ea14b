package io.rebalancer.solver.relaxation;

import io.rebalancer.solver.formulation.ScaledProblem;

/** Sees every bound that a {@link Relaxation} evaluates, so that it can be checked. */
public interface BoundObserver {
  /**
   * Called with the node's trade ranges and the dual point behind its bound. The arrays are copies.
   * The problem is not, and later breakpoints may raise its terms, so check the bound at once.
   */
  void onBound(ScaledProblem scaled, DualPoint point, double[] low, double[] high, double bound);
}
