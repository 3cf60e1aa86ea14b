package io.rebalancer.model;

import io.rebalancer.model.internal.InputRange;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A covariance matrix: symmetric, and positive semidefinite to within rounding. */
public final class SymmetricMatrix {
  /** Entries (i, j) and (j, i) may differ by this fraction of σᵢσⱼ. */
  private static final double SYMMETRY_TOLERANCE = 1e-6;

  /**
   * Rounding to about six digits can lower the smallest eigenvalue of an n × n correlation matrix
   * by this times √n.
   */
  private static final double ROUNDING_PER_ROOT_SIZE = 5e-5;

  /** The relative floating-point error of the Cholesky factorisation itself. */
  private static final double FACTORISATION_ERROR = 1e-12;

  /**
   * Up to this size the solver quickly finds its own diagonal decomposition, so no {@link
   * SpecificVariance} is computed.
   */
  private static final int MAX_SIZE_WITHOUT_DECOMPOSITION = 160;

  private final double[][] lower;
  private final double[] spareDiagonal;

  private SymmetricMatrix(double[][] lower, double[] spareDiagonal) {
    this.lower = lower;
    this.spareDiagonal = spareDiagonal;
  }

  /** Reads a full matrix or the rows of its lower triangle, and names {@code field} in errors. */
  static SymmetricMatrix of(String field, double[][] rows) {
    int n = rows.length;
    boolean full = n > 1 && rows[0].length > 1;
    double[][] lower = new double[n][];
    for (int i = 0; i < n; i++) {
      int expected = full ? n : i + 1;
      if (rows[i].length != expected) {
        throw new InvalidInputException(
            field + "[" + i + "]",
            "has %d numbers, but must have %d as a row of %s"
                .formatted(
                    rows[i].length, expected, full ? "a square matrix" : "a lower triangle"));
      }
      requireFinite(field, i, rows[i]);
      lower[i] = Arrays.copyOf(rows[i], i + 1);
    }
    if (full) {
      requireSymmetric(field, rows);
    }
    return new SymmetricMatrix(lower, spareDiagonal(field, lower));
  }

  static void requireFinite(String field, int index, double[] row) {
    for (int j = 0; j < row.length; j++) {
      if (!(Math.abs(row[j]) <= InputRange.LARGEST_AMOUNT * InputRange.LARGEST_AMOUNT)) {
        Checks.require(
            false, field + "[" + index + "][" + j + "]", row[j], "a number between -1e36 and 1e36");
      }
    }
  }

  private static void requireSymmetric(String field, double[][] rows) {
    for (int i = 0; i < rows.length; i++) {
      for (int j = 0; j < i; j++) {
        double scale = Math.sqrt(Math.abs(rows[i][i] * rows[j][j]));
        if (Math.abs(rows[i][j] - rows[j][i]) > SYMMETRY_TOLERANCE * scale + 1e-18) {
          throw new InvalidInputException(
              field,
              "is not symmetric: [%d][%d] is %s and [%d][%d] is %s, but they must be equal"
                  .formatted(i, j, rows[i][j], j, i, rows[j][i]));
        }
      }
    }
  }

  /**
   * Checks that the matrix is positive semidefinite, by adding ever larger shifts to the diagonal
   * until a Cholesky factor exists. Returns the values of {@link #spare}.
   */
  private static double[] spareDiagonal(String field, double[][] lower) {
    int n = lower.length;
    double largest = Double.MIN_NORMAL;
    for (int i = 0; i < n; i++) {
      largest = Math.max(largest, lower[i][i]);
    }
    double roundingTolerance = ROUNDING_PER_ROOT_SIZE * Math.sqrt(n);
    double[] shift = new double[n];
    int failedRow = -1;
    for (double relativeShift :
        new double[] {FACTORISATION_ERROR, 1e-9, 1e-7, 1e-6, 1e-5, roundingTolerance}) {
      for (int i = 0; i < n; i++) {
        shift[i] = relativeShift * (Math.max(0, lower[i][i]) + 1e-3 * largest);
      }
      Cholesky factor = new Cholesky(lower, shift);
      if (factor.exists() && relativeShift > FACTORISATION_ERROR) {
        return Arrays.stream(shift).map(added -> -added).toArray();
      }
      if (factor.exists()) {
        return n > MAX_SIZE_WITHOUT_DECOMPOSITION
            ? SpecificVariance.of(lower, factor)
            : new double[n];
      }
      failedRow = factor.failedRow();
    }
    throw new InvalidInputException(
        field,
        "is not positive semidefinite: some mix of rows 0 to "
            + failedRow
            + " has a negative variance, beyond rounding. Check that every correlation is"
            + " between -1 and 1, and that all were estimated over the same dates");
  }

  /**
   * One entry of a diagonal D such that M - D is positive semidefinite. It is negative if rounding
   * has made the matrix slightly indefinite.
   */
  public double spare(int row) {
    return spareDiagonal[row];
  }

  public int size() {
    return lower.length;
  }

  public double get(int row, int column) {
    return row >= column ? lower[row][column] : lower[column][row];
  }

  /** Computes x'Mx, skipping the zeros of x. */
  double quadraticForm(double[] x) {
    int[] nonZero = new int[x.length];
    int count = 0;
    double total = 0;
    for (int i = 0; i < x.length; i++) {
      if (x[i] != 0) {
        double cross = 0;
        for (int k = 0; k < count; k++) {
          cross += lower[i][nonZero[k]] * x[nonZero[k]];
        }
        total += x[i] * (2 * cross + lower[i][i] * x[i]);
        nonZero[count++] = i;
      }
    }
    return total;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof SymmetricMatrix that && Arrays.deepEquals(lower, that.lower);
  }

  @Override
  public int hashCode() {
    return Arrays.deepHashCode(lower);
  }
}
