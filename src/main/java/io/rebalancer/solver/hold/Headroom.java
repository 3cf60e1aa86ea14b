package io.rebalancer.solver.hold;

import io.rebalancer.model.Problem;

/**
 * How far trades may move an account towards a limit, as a fraction of capital. It errs both ways
 * on the safe side: it finds a breach a little early, and allows trades a little too much.
 */
final class Headroom {
  /** More than the model lets a rule be missed by, so that it covers rounding too. */
  static final double SLACK = 1.1 * Problem.TOLERANCE;

  private static final double ROUNDING = 1e-12;

  private Headroom() {}

  /**
   * Returns the headroom, or NaN if holding may break the limit.
   *
   * @param distance from where the account stands to the limit; below 0 beyond it
   * @param tolerance how far beyond the limit an account may stand, whereupon the limit moves there
   */
  static double of(double distance, double tolerance) {
    if (distance >= 0) {
      return distance;
    }
    return -distance <= Math.max(tolerance - ROUNDING, Problem.TOLERANCE / 2) ? 0 : Double.NaN;
  }
}
