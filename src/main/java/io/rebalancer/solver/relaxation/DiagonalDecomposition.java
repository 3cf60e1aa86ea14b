package io.rebalancer.solver.relaxation;

import io.rebalancer.solver.formulation.RiskMatrix;
import io.rebalancer.solver.formulation.Vectors;
import io.rebalancer.solver.search.SearchBudget;
import java.util.Arrays;

/**
 * Chooses the diagonal D of V = Q + D. The bound linearises Q but treats D exactly, so the more of
 * V is in D, the tighter it is. It is valid as long as Q is positive semidefinite.
 *
 * <p>This is a barrier method: it maximises Σ importanceᵢ dᵢ + μ log det(V - D) one coordinate at a
 * time, for a falling μ. The determinant keeps Q positive definite, and a last factorisation
 * confirms that it is.
 */
public final class DiagonalDecomposition {
  /** Above this many assets the cubic cost is too high, and the risk model's own D is used. */
  static final int MAX_SIZE = 400;

  private static final int PASSES = 6;

  private DiagonalDecomposition() {}

  /**
   * D = 0, except for the negative entries that make Q semidefinite where rounding left V
   * indefinite.
   */
  public static double[] none(RiskMatrix matrix) {
    double[] diagonal = new double[matrix.size()];
    Arrays.setAll(diagonal, i -> Math.min(0, matrix.diagonalPart(i)));
    return diagonal;
  }

  /** The D that the risk model comes with. */
  public static double[] ofRiskModel(RiskMatrix matrix) {
    double[] diagonal = new double[matrix.size()];
    Arrays.setAll(diagonal, matrix::diagonalPart);
    return diagonal;
  }

  /** A D that favours the assets of high importance, and leaves out those whose importance is 0. */
  public static double[] of(RiskMatrix matrix, double[] importance, SearchBudget searchBudget) {
    int n = matrix.size();
    if (matrix.isFactored()) {
      return ofRiskModel(matrix);
    }
    double[] fallback = new double[n];
    Arrays.setAll(
        fallback, i -> Math.min(matrix.diagonalPart(i), importance[i] > 0 ? Double.MAX_VALUE : 0));
    double[] diagonal = none(matrix);
    SymmetricInverse inverse = new SymmetricInverse();
    if (n > MAX_SIZE || !factor(matrix, diagonal, inverse, searchBudget)) {
      return fallback;
    }
    double barrier = 0;
    for (int i = 0; i < n; i++) {
      barrier += importance[i] / inverse.row(i)[i] / n;
    }
    barrier *= 2;
    double[] column = new double[n];
    for (int pass = 0; pass < PASSES; pass++) {
      for (int i = 0; i < n; i++) {
        if (isLate(i, searchBudget)) {
          return fallback;
        }
        if (importance[i] > 0) {
          System.arraycopy(inverse.row(i), 0, column, 0, n);
          double maxIncrease = 1 / column[i];
          double change =
              Math.max(
                  -Math.max(0, diagonal[i]),
                  Math.min(maxIncrease - barrier / importance[i], maxIncrease / 2));
          diagonal[i] += change;
          double factor = change / (1 - change * column[i]);
          for (int k = 0; k < n && change != 0; k++) {
            Vectors.add(inverse.row(k), factor * column[k], column, n);
          }
        }
      }
      barrier *= Math.pow(0.01, 1.0 / PASSES);
    }
    boolean better = Vectors.dot(importance, diagonal, n) > Vectors.dot(importance, fallback, n);
    return better && factor(matrix, diagonal, inverse, searchBudget) ? diagonal : fallback;
  }

  private static boolean isLate(int row, SearchBudget searchBudget) {
    return row % 16 == 15 && searchBudget.isLate();
  }

  /** Inverts V - D. Returns false if it is not safely positive definite, or the time ran out. */
  private static boolean factor(
      RiskMatrix matrix, double[] diagonal, SymmetricInverse inverse, SearchBudget searchBudget) {
    inverse.clear();
    double[] column = new double[matrix.size()];
    for (int i = 0; i < matrix.size(); i++) {
      for (int k = 0; k <= i; k++) {
        column[k] = matrix.entry(i, k);
      }
      if (isLate(i, searchBudget)
          || !inverse.append(column, column[i] - diagonal[i])
          || !(inverse.row(i)[i] > 0)) {
        return false;
      }
    }
    return true;
  }
}
