package io.rebalancer.model;

import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * Finds in a full covariance M what a factor model states: a diagonal D that leaves M - D definite.
 *
 * <p>R holds the variance of each asset that the others do not explain, 1 / (M⁻¹)ᵢᵢ. The largest
 * multiple of R that fits is one over the top eigenvalue of M⁻¹R. A factorisation confirms it.
 */
final class OwnVariance {
  private static final int POWER_STEPS = 30;

  /** What is left of a confirmed D, so that rounding in the confirmation cannot matter. */
  private static final double MARGIN = 0.99;

  /** An asset that the others explain but for this share makes the matrix as good as singular. */
  private static final double EXPLAINED = 1e-6;

  private OwnVariance() {}

  /** All 0 where none was found. */
  static double[] of(double[][] lower, Cholesky factor) {
    int n = lower.length;
    double[] residual = new double[n];
    for (int i = 0; i < n; i++) {
      residual[i] = 1 / factor.inverseAt(i);
      if (!(residual[i] > EXPLAINED * lower[i][i]) || lower[i][i] == 0) {
        return new double[n];
      }
    }
    double fits = 1 / topEigenvalue(factor, residual);
    for (double share : new double[] {0.95 * fits, 0.6 * fits}) {
      if (new Cholesky(lower, times(-share, residual)).exists()) {
        return times(MARGIN * share, residual);
      }
    }
    return new double[n];
  }

  private static double topEigenvalue(Cholesky factor, double[] residual) {
    double[] x = new SplittableRandom(1).doubles(residual.length, -1, 1).toArray();
    double length = 1;
    for (int step = 0; step < POWER_STEPS; step++) {
      for (int i = 0; i < x.length; i++) {
        x[i] *= residual[i] / length;
      }
      factor.solve(x);
      double squares = 0;
      for (int i = 0; i < x.length; i++) {
        squares += residual[i] * x[i] * x[i];
      }
      length = Math.sqrt(squares);
    }
    return length;
  }

  private static double[] times(double factor, double[] values) {
    return Arrays.stream(values).map(value -> factor * value).toArray();
  }
}
