package io.rebalancer.solver.relaxation;

import io.rebalancer.solver.formulation.ScaledProblem;
import io.rebalancer.solver.formulation.Vectors;
import io.rebalancer.solver.search.SearchBudget;
import java.util.Arrays;

/**
 * Chooses the D of V = Q + D. The more of V is in D, the more a relaxation pays for mixing trades.
 *
 * <p>It maximises Σ worthᵢ dᵢ + μ log det(V - D) one coordinate at a time, for a falling μ. The
 * determinant keeps Q positive definite, and a last factorisation confirms that it is.
 */
public final class DiagonalDecomposition {
  /** Above this many assets the cubic cost is too high, and the model's own split is used. */
  private static final int LARGEST = 400;

  private static final int SWEEPS = 6;

  private DiagonalDecomposition() {}

  /** No split, but for what a rounded V needs to be convex. */
  public static double[] none(ScaledProblem instance) {
    double[] diagonal = new double[instance.size];
    Arrays.setAll(diagonal, i -> Math.min(0, instance.risk.separable(i)));
    return diagonal;
  }

  /** The split that the risk model comes with. */
  public static double[] given(ScaledProblem instance) {
    double[] diagonal = new double[instance.size];
    Arrays.setAll(diagonal, instance.risk::separable);
    return diagonal;
  }

  /** A split that favours the assets of high worth, and leaves out those whose worth is 0. */
  public static double[] of(ScaledProblem instance, double[] worth, SearchBudget allowance) {
    int n = instance.size;
    if (instance.risk.isFactored()) {
      return given(instance);
    }
    double[] given = new double[n];
    Arrays.setAll(
        given, i -> Math.min(instance.risk.separable(i), worth[i] > 0 ? Double.MAX_VALUE : 0));
    double[] diagonal = none(instance);
    SymmetricInverse inverse = new SymmetricInverse();
    if (n > LARGEST || !factor(instance, diagonal, inverse, allowance)) {
      return given;
    }
    double barrier = 0;
    for (int i = 0; i < n; i++) {
      barrier += worth[i] / inverse.row(i)[i] / n;
    }
    barrier *= 2;
    double[] column = new double[n];
    for (int sweep = 0; sweep < SWEEPS; sweep++) {
      for (int i = 0; i < n; i++) {
        if (isLate(i, allowance)) {
          return given;
        }
        if (worth[i] > 0) {
          System.arraycopy(inverse.row(i), 0, column, 0, n);
          double room = 1 / column[i];
          double change =
              Math.max(-Math.max(0, diagonal[i]), Math.min(room - barrier / worth[i], room / 2));
          diagonal[i] += change;
          double factor = change / (1 - change * column[i]);
          for (int k = 0; k < n && change != 0; k++) {
            Vectors.add(inverse.row(k), factor * column[k], column, n);
          }
        }
      }
      barrier *= Math.pow(0.01, 1.0 / SWEEPS);
    }
    boolean better = Vectors.dot(worth, diagonal, n) > Vectors.dot(worth, given, n);
    return better && factor(instance, diagonal, inverse, allowance) ? diagonal : given;
  }

  private static boolean isLate(int row, SearchBudget allowance) {
    return row % 16 == 15 && allowance.isLate();
  }

  /** Inverts V - D. Returns false unless it is safely positive definite, and there was time. */
  private static boolean factor(
      ScaledProblem instance, double[] diagonal, SymmetricInverse inverse, SearchBudget allowance) {
    inverse.clear();
    double[] column = new double[instance.size];
    for (int i = 0; i < instance.size; i++) {
      for (int k = 0; k <= i; k++) {
        column[k] = instance.risk.entry(i, k);
      }
      if (isLate(i, allowance)
          || !inverse.append(column, column[i] - diagonal[i])
          || !(inverse.row(i)[i] > 0)) {
        return false;
      }
    }
    return true;
  }
}
