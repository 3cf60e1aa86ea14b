package io.rebalancer.model;

import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * Finds in a full covariance M what a factor model states: a diagonal D that leaves M - D definite.
 *
 * <p>R holds the variance of each asset that the others do not explain, 1 / (M⁻¹)ᵢᵢ. The largest
 * multiple of R that fits is one over the top eigenvalue of M⁻¹R. A factorisation confirms it.
 */
final class SpecificVariance {
  private static final int POWER_ITERATIONS = 30;

  /** What is left of a confirmed D, so that rounding in the confirmation cannot matter. */
  private static final double SAFETY_FACTOR = 0.99;

  /** An asset that the others explain but for this share makes the matrix as good as singular. */
  private static final double MIN_RESIDUAL_SHARE = 1e-6;

  private SpecificVariance() {}

  /** All 0 where none was found. */
  static double[] of(double[][] lower, Cholesky factor) {
    int n = lower.length;
    double[] residual = new double[n];
    for (int i = 0; i < n; i++) {
      residual[i] = 1 / factor.inverseDiagonal(i);
      if (!(residual[i] > MIN_RESIDUAL_SHARE * lower[i][i]) || lower[i][i] == 0) {
        return new double[n];
      }
    }
    double maxMultiple = 1 / largestEigenvalue(factor, residual);
    for (double multiple : new double[] {0.95 * maxMultiple, 0.6 * maxMultiple}) {
      if (new Cholesky(lower, scale(-multiple, residual)).exists()) {
        return scale(SAFETY_FACTOR * multiple, residual);
      }
    }
    return new double[n];
  }

  private static double largestEigenvalue(Cholesky factor, double[] residual) {
    double[] x = new SplittableRandom(1).doubles(residual.length, -1, 1).toArray();
    double norm = 1;
    for (int step = 0; step < POWER_ITERATIONS; step++) {
      for (int i = 0; i < x.length; i++) {
        x[i] *= residual[i] / norm;
      }
      factor.solve(x);
      double squares = 0;
      for (int i = 0; i < x.length; i++) {
        squares += residual[i] * x[i] * x[i];
      }
      norm = Math.sqrt(squares);
    }
    return norm;
  }

  private static double[] scale(double factor, double[] values) {
    return Arrays.stream(values).map(value -> factor * value).toArray();
  }
}
