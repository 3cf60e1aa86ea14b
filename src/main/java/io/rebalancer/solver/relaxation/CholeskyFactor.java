package io.rebalancer.solver.relaxation;

import java.util.Arrays;

/**
 * The factorisation M = LL' of a positive definite matrix. It reads only the upper triangle of M.
 */
final class CholeskyFactor {
  /** A pivot below this share of its diagonal entry may be positive only by rounding. */
  private static final double SAFE_PIVOT = 1e-9;

  private final int size;

  /** Row k holds column k of L, from the diagonal on, so that every inner loop runs along a row. */
  private final double[][] columns;

  CholeskyFactor(int size) {
    this.size = size;
    columns = new double[size][size];
  }

  /** Factors a matrix less a diagonal. Returns false if that is not safely definite. */
  boolean factor(double[][] matrix, double[] less) {
    for (int k = 0; k < size; k++) {
      double[] column = columns[k];
      System.arraycopy(matrix[k], k, column, k, size - k);
      column[k] -= less[k];
      int j = 0;
      for (; j + 3 < k; j += 4) {
        subtractFour(
            column,
            k,
            size,
            columns,
            j,
            columns[j][k],
            columns[j + 1][k],
            columns[j + 2][k],
            columns[j + 3][k]);
      }
      for (; j < k; j++) {
        subtract(column, k, size, columns[j], columns[j][k]);
      }
      if (!(column[k] > SAFE_PIVOT * matrix[k][k])) {
        return false;
      }
      double scale = 1 / Math.sqrt(column[k]);
      for (int i = k; i < size; i++) {
        column[i] *= scale;
      }
    }
    return true;
  }

  /** Overwrites x with the y for which My = x. */
  void solve(double[] x) {
    for (int k = 0; k < size; k++) {
      x[k] /= columns[k][k];
      subtract(x, k + 1, size, columns[k], x[k]);
    }
    for (int k = size - 1; k >= 0; k--) {
      double sum = x[k];
      for (int i = k + 1; i < size; i++) {
        sum -= columns[k][i] * x[i];
      }
      x[k] = sum / columns[k][k];
    }
  }

  /**
   * Writes the inverse W of M, from its last row to its first: L'W is L's inverse, which is lower
   * triangular.
   */
  void invert(double[][] inverse) {
    for (int k = size - 1; k >= 0; k--) {
      double[] column = columns[k];
      double[] row = inverse[k];
      Arrays.fill(row, k + 1, size, 0);
      int j = k + 1;
      for (; j + 3 < size; j += 4) {
        subtractFour(
            row, k + 1, size, inverse, j, column[j], column[j + 1], column[j + 2], column[j + 3]);
      }
      for (; j < size; j++) {
        subtract(row, k + 1, size, inverse[j], column[j]);
      }
      double reciprocal = 1 / column[k];
      double own = reciprocal;
      for (int i = k + 1; i < size; i++) {
        row[i] *= reciprocal;
        inverse[i][k] = row[i];
        own -= column[i] * row[i];
      }
      row[k] = own * reciprocal;
    }
  }

  private static void subtract(double[] target, int from, int to, double[] source, double factor) {
    for (int i = from; i < to; i++) {
      target[i] -= factor * source[i];
    }
  }

  /** Four rows at a time: the vectors are short, so starting a loop costs as much as running it. */
  static void subtractFour(
      double[] target,
      int from,
      int to,
      double[][] rows,
      int first,
      double a,
      double b,
      double c,
      double d) {
    double[] one = rows[first];
    double[] two = rows[first + 1];
    double[] three = rows[first + 2];
    double[] four = rows[first + 3];
    for (int i = from; i < to; i++) {
      target[i] -= a * one[i] + b * two[i] + c * three[i] + d * four[i];
    }
  }
}
