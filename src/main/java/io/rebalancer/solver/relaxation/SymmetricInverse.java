package io.rebalancer.solver.relaxation;

import io.rebalancer.solver.formulation.Vectors;
import java.util.Arrays;

/** The inverse of a symmetric matrix that gains and loses one row and column at a time. */
final class SymmetricInverse {
  /** A pivot this small, relative to the terms that it was summed from, counts as 0. */
  private static final double SINGULAR = 1e-10;

  private double[][] rows = new double[8][8];
  private double[] work = new double[8];
  private int size;

  double[] row(int index) {
    return rows[index];
  }

  void clear() {
    size = 0;
  }

  void multiply(double[] vector, double[] product) {
    for (int a = 0; a < size; a++) {
      product[a] = Vectors.dot(rows[a], vector, size);
    }
  }

  /**
   * After a refused {@link #append}, the inverse times the refused column: its linear dependence.
   */
  double[] lastProduct() {
    return work;
  }

  /** Adds a last row and column by the bordering method, unless the matrix would be singular. */
  boolean append(double[] column, double diagonal) {
    reserve(size + 1);
    multiply(column, work);
    double pivot = diagonal;
    double magnitude = Math.abs(diagonal);
    for (int a = 0; a < size; a++) {
      pivot -= work[a] * column[a];
      magnitude += Math.abs(work[a] * column[a]) + 1e-3 * column[a] * column[a];
    }
    if (!(Math.abs(pivot) > SINGULAR * magnitude)) {
      return false;
    }
    double[] last = rows[size];
    for (int a = 0; a < size; a++) {
      double factor = work[a] / pivot;
      Vectors.add(rows[a], factor, work, size);
      rows[a][size] = -factor;
      last[a] = -factor;
    }
    last[size++] = 1 / pivot;
    return true;
  }

  boolean canRemove(int index) {
    double[] row = rows[index];
    double magnitude = 0;
    for (int a = 0; a < size; a++) {
      magnitude += Math.abs(row[a]);
    }
    return Math.abs(row[index]) > SINGULAR * magnitude;
  }

  /** Takes out a row and column. The last ones move into their place. */
  void remove(int index) {
    double[] removed = rows[index];
    size--;
    rows[index] = rows[size];
    rows[size] = removed;
    double pivot = removed[index];
    removed[index] = removed[size];
    for (int a = 0; a < size; a++) {
      double[] row = rows[a];
      row[index] = row[size];
      Vectors.add(row, -removed[a] / pivot, removed, size);
    }
  }

  /**
   * Inverts a matrix by Gauss–Jordan elimination, which overwrites it. Returns false if it is
   * singular.
   */
  boolean invert(double[][] matrix) {
    int n = matrix.length;
    reserve(n);
    size = n;
    for (int a = 0; a < n; a++) {
      Arrays.fill(rows[a], 0, n, 0);
      rows[a][a] = 1;
    }
    for (int column = 0; column < n; column++) {
      int best = column;
      for (int a = column + 1; a < n; a++) {
        best = Math.abs(matrix[a][column]) > Math.abs(matrix[best][column]) ? a : best;
      }
      swap(matrix, best, column);
      swap(rows, best, column);
      double pivot = matrix[column][column];
      if (!(Math.abs(pivot) > 1e-13)) {
        return false;
      }
      for (int a = 0; a < n; a++) {
        double factor = -matrix[a][column] / pivot;
        if (a != column && factor != 0) {
          Vectors.add(matrix[a], factor, matrix[column], n);
          Vectors.add(rows[a], factor, rows[column], n);
        }
      }
    }
    for (int a = 0; a < n; a++) {
      for (int b = 0; b < n; b++) {
        rows[a][b] /= matrix[a][a];
      }
    }
    return true;
  }

  private static void swap(double[][] matrix, int a, int b) {
    double[] row = matrix[a];
    matrix[a] = matrix[b];
    matrix[b] = row;
  }

  void copyFrom(SymmetricInverse other) {
    reserve(other.size);
    size = other.size;
    for (int a = 0; a < size; a++) {
      System.arraycopy(other.rows[a], 0, rows[a], 0, size);
    }
  }

  private void reserve(int needed) {
    if (needed > rows.length) {
      int capacity = Math.max(needed, 3 * rows.length / 2 + 4);
      double[][] grown = new double[capacity][];
      Arrays.setAll(
          grown, a -> a < rows.length ? Arrays.copyOf(rows[a], capacity) : new double[capacity]);
      rows = grown;
      work = new double[capacity];
    }
  }
}
