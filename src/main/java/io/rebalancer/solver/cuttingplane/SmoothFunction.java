package io.rebalancer.solver.cuttingplane;

/**
 * A differentiable, pseudoconvex function of the lots held, in asset order: f(x) &lt; f(y) implies
 * f'(y)(x − y) &lt; 0. A proof is only as good as that promise.
 */
public interface SmoothFunction {
  double value(double[] lots);

  /** Where it is not finite, the search branches in place of a cut. */
  double[] gradient(double[] lots);

  /**
   * True promises convexity, which gives deeper cuts and a bound at any stop, and allows divisible
   * assets.
   */
  default boolean isConvex() {
    return false;
  }
}
