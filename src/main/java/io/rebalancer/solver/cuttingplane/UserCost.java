package io.rebalancer.solver.cuttingplane;

import io.rebalancer.model.Problem;

/**
 * A caller's constraint: function ≤ cap.
 *
 * @param name how errors and the trace refer to it
 */
record UserCost(String name, SmoothFunction function, double cap) {
  boolean isViolated(TradeSpace space, double[] x) {
    return on(space).value(x) > cap + Problem.TOLERANCE * Math.abs(cap);
  }

  /** A cut that removes the violating point x, and no point that is feasible. */
  Cut cut(TradeSpace space, double[] x) {
    return on(space).cutAbove(cap, x);
  }

  private UserFunction on(TradeSpace space) {
    return new UserFunction(name, space, function);
  }
}
