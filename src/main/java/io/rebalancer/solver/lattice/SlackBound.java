package io.rebalancer.solver.lattice;

import java.util.Arrays;

/**
 * A look-ahead bound on what the unfixed levels and the rows' slacks must still add to the
 * objective.
 *
 * <p>Those levels add Σ curvature × z², and leave the slacks s - Σ rates × z. A slack costs λ a
 * unit and must not be negative, so it costs at least μ a unit for any μ ≤ λ. Minimising over all
 * real z then gives the bound μ's - μ'Gμ/2, where G = Σ rates rates' / (2 curvature). A larger G
 * only lowers it, so a little is added to the diagonal to keep G invertible.
 */
final class SlackBound {
  private static final double INITIAL_DIAGONAL = 1e-30;
  private static final double DIAGONAL_INFLATION = 1 + 1e-6;

  /** Rounds of coordinate ascent on μ, for three rows or more. */
  private static final int PASSES = 2;

  private final int rows;
  private final double[] lambda;
  private final double[] matrix;
  private final double[] reciprocal;

  /** For two rows, the first row of G's inverse. */
  private final double inverseOwn;

  private final double inverseOther;

  private SlackBound(double[] lambda, double[] matrix) {
    this.lambda = lambda;
    this.matrix = matrix;
    rows = lambda.length;
    reciprocal = new double[rows];
    Arrays.setAll(reciprocal, r -> 1 / matrix[r * rows + r]);
    double determinant = rows == 2 ? matrix[0] * matrix[3] - matrix[1] * matrix[1] : 0;
    inverseOwn = determinant > 0 ? matrix[3] / determinant : 0;
    inverseOther = determinant > 0 ? -matrix[1] / determinant : 0;
  }

  /** For no unfixed level, and rows whose multipliers are λ. */
  static SlackBound none(double[] lambda) {
    double[] matrix = new double[lambda.length * lambda.length];
    for (int r = 0; r < lambda.length; r++) {
      matrix[r * lambda.length + r] = INITIAL_DIAGONAL;
    }
    return new SlackBound(lambda, matrix);
  }

  /** With one more unfixed level. */
  SlackBound plus(double[] rowRates, double curvature) {
    double[] sum = matrix.clone();
    for (int r = 0; r < rows; r++) {
      for (int t = 0; t < rows; t++) {
        sum[r * rows + t] +=
            rowRates[r] * rowRates[t] / (2 * curvature) * (r == t ? DIAGONAL_INFLATION : 1);
      }
    }
    return new SlackBound(lambda, sum);
  }

  /**
   * The bound at the slacks s. It seeks a good μ from {@code start}, and leaves it in {@code mu}.
   */
  double evaluate(double[] s, double[] start, double[] mu) {
    if (rows == 1) {
      mu[0] = atMost(lambda[0], s[0] * reciprocal[0]);
      return mu[0] * (s[0] - mu[0] * matrix[0] / 2);
    }
    return rows == 2 ? evaluateTwoRows(s, mu) : evaluateManyRows(s, start, mu);
  }

  /**
   * The usual case, of return and budget. From the unconstrained optimum, two steps find the best
   * μ.
   */
  private double evaluateTwoRows(double[] s, double[] mu) {
    double offDiagonal = matrix[1];
    double first = atMost(lambda[0], inverseOwn * s[0] + inverseOther * s[1]);
    double second = atMost(lambda[1], (s[1] - offDiagonal * first) * reciprocal[1]);
    double rest = s[0] - offDiagonal * second;
    first = atMost(lambda[0], rest * reciprocal[0]);
    mu[0] = first;
    mu[1] = second;
    return first * (rest - first * matrix[0] / 2) + second * (s[1] - second * matrix[3] / 2);
  }

  private double evaluateManyRows(double[] s, double[] start, double[] mu) {
    System.arraycopy(start, 0, mu, 0, rows);
    for (int pass = 0; pass < PASSES; pass++) {
      for (int r = 0; r < rows; r++) {
        mu[r] = 0;
        mu[r] = atMost(lambda[r], (s[r] - rowTimes(r, mu)) * reciprocal[r]);
      }
    }
    double value = 0;
    for (int r = 0; r < rows; r++) {
      value += mu[r] * (s[r] - rowTimes(r, mu) / 2);
    }
    return value;
  }

  private double rowTimes(int row, double[] mu) {
    double sum = 0;
    for (int t = 0; t < rows; t++) {
      sum += matrix[row * rows + t] * mu[t];
    }
    return sum;
  }

  /** Avoids {@link Math#min}, whose handling of NaN and -0 is slow here. */
  private static double atMost(double limit, double value) {
    return value < limit ? value : limit;
  }
}
