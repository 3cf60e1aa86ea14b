package io.rebalancer.model;

import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * Extracts specific variances from a full covariance M, like those that a factor model states: a
 * diagonal D such that M - D is positive definite.
 *
 * <p>D is a multiple of R, the diagonal of residual variances. Rᵢ = 1 / (M⁻¹)ᵢᵢ is the variance of
 * asset i that the other assets do not explain. The largest valid multiple is one over the largest
 * eigenvalue of M⁻¹R. Power iteration estimates it, and a Cholesky factorisation confirms D.
 */
final class SpecificVariance {
  private static final int POWER_ITERATIONS = 30;

  /** A confirmed D is shrunk by this factor, to cover rounding errors in the confirmation. */
  private static final double SAFETY_FACTOR = 0.99;

  /** If a residual is below this share of its asset's variance, M counts as singular. */
  private static final double MIN_RESIDUAL_SHARE = 1e-6;

  private SpecificVariance() {}

  /** Returns the diagonal of D, or all zeros if none was found. */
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
