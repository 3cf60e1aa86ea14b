package io.rebalancer.model;

/**
 * The Cholesky factorisation M + diag(shift) = LL'. It stops at the first pivot that is not
 * positive. Only lower triangles are stored, which halves the memory.
 */
final class Cholesky {
  private final double[][] factor;
  private int rows;

  Cholesky(double[][] lower, double[] shift) {
    factor = new double[lower.length][];
    while (rows < lower.length && addRow(lower[rows].clone(), shift[rows])) {
      rows++;
    }
  }

  private boolean addRow(double[] row, double shift) {
    int i = rows;
    factor[i] = row;
    row[i] += shift;
    for (int j = 0; j <= i; j++) {
      double sum = row[j] - dot(row, factor[j], 0, j);
      row[j] = j < i ? sum / factor[j][j] : Math.sqrt(sum);
    }
    return row[i] > 0;
  }

  boolean exists() {
    return rows == factor.length;
  }

  /** The row whose pivot was not positive: the matrix up to it is not positive definite. */
  int failedRow() {
    return rows;
  }

  /** Entry (i, i) of the inverse of the matrix. */
  double inverseDiagonal(int i) {
    double[] x = new double[rows];
    x[i] = 1;
    forwardSubstitute(x, i);
    return dot(x, x, i, rows);
  }

  /** Solves LL'y = x, and overwrites x with y. */
  void solve(double[] x) {
    forwardSubstitute(x, 0);
    for (int i = rows - 1; i >= 0; i--) {
      double[] row = factor[i];
      double value = x[i] / row[i];
      x[i] = value;
      for (int k = 0; k < i; k++) {
        x[k] -= value * row[k];
      }
    }
  }

  private void forwardSubstitute(double[] x, int first) {
    for (int i = first; i < rows; i++) {
      x[i] = (x[i] - dot(factor[i], x, first, i)) / factor[i][i];
    }
  }

  /** Keeps four partial sums, so that each addition need not wait for the one before. */
  private static double dot(double[] a, double[] b, int from, int to) {
    double first = 0;
    double second = 0;
    double third = 0;
    double fourth = 0;
    int k = from;
    for (; k + 3 < to; k += 4) {
      first += a[k] * b[k];
      second += a[k + 1] * b[k + 1];
      third += a[k + 2] * b[k + 2];
      fourth += a[k + 3] * b[k + 3];
    }
    for (; k < to; k++) {
      first += a[k] * b[k];
    }
    return first + second + third + fourth;
  }
}
