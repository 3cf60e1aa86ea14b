package io.rebalancer.solver.relaxation;

import io.rebalancer.solver.formulation.RiskMatrix;
import io.rebalancer.solver.formulation.Vectors;
import io.rebalancer.solver.search.SearchBudget;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Improves a diagonal D of V = Q + D by Newton's method on the barrier function
 *
 * <pre>
 * Σ importanceᵢ dᵢ + μ (log det(V - D) + κ Σ log dᵢ)
 * </pre>
 *
 * <p>A step costs about as much as a pass of {@link DiagonalDecomposition}, but a few steps reach
 * what takes that dozens of passes. A step is taken only if V - D then has a Cholesky factor, so
 * the result is always valid.
 */
public final class DiagonalNewton {
  /** The share of the given D from which the steps start, to be clear of the boundary. */
  private static final double START = 0.95;

  /** For each step, about how much of Σ importanceᵢ dᵢ the barrier gives up. */
  private static final double[] BARRIER_SHARES = {0.08, 0.05, 0.03};

  /** κ: how strongly each dᵢ is kept from 0. */
  private static final double ZERO_BARRIER = 0.2;

  /** A longer step nearly always leaves the feasible region, which wastes a factorisation. */
  private static final double STEP_LENGTH = 0.45;

  private static final int MAX_HALVINGS = 8;

  private final int size;
  private final double[][] risk;
  private final double[][] hessian;
  private final CholeskyFactor factor;

  private DiagonalNewton(RiskMatrix matrix) {
    size = matrix.size();
    risk = new double[size][size];
    hessian = new double[size][size];
    factor = new CholeskyFactor(size);
    for (int i = 0; i < size; i++) {
      for (int k = i; k < size; k++) {
        risk[i][k] = matrix.entry(i, k);
      }
    }
  }

  /** Whether D has something to improve, at a cost that is not too high. */
  public static boolean suits(RiskMatrix matrix, double[] diagonal) {
    return !matrix.isFactored()
        && matrix.size() <= DiagonalDecomposition.MAX_SIZE
        && Arrays.stream(diagonal).anyMatch(entry -> entry > 0);
  }

  /** Returns a D for the importance, or the given valid D if V is too near to singular. */
  public static double[] improve(
      RiskMatrix matrix, double[] diagonal, double[] importance, SearchBudget searchBudget) {
    DiagonalNewton newton = new DiagonalNewton(matrix);
    double[] current = newton.interiorNear(diagonal);
    if (current == null) {
      return diagonal;
    }
    for (double share : BARRIER_SHARES) {
      double barrier = share * Vectors.dot(importance, current, matrix.size()) / matrix.size();
      double[] next = searchBudget.isLate() ? null : newton.step(current, importance, barrier);
      if (next == null) {
        break;
      }
      current = next;
    }
    return current;
  }

  /** A positive D near this one, whose V - D is left factored; null if none was found. */
  private double @Nullable [] interiorNear(double[] diagonal) {
    double meanShare = 0;
    for (int i = 0; i < size; i++) {
      meanShare += diagonal[i] / risk[i][i] / size;
    }
    double[] interior = new double[size];
    for (double floor = Math.min(0.02, 0.02 * meanShare); floor > 1e-7; floor /= 10) {
      for (int i = 0; i < size; i++) {
        interior[i] = Math.max(START * diagonal[i], floor * risk[i][i]);
      }
      if (factor.factor(risk, interior)) {
        return interior;
      }
    }
    return null;
  }

  /** Takes one step from a D whose V - D is factored, and factors the next. Null if it cannot. */
  private double @Nullable [] step(double[] diagonal, double[] importance, double barrier) {
    double[] direction = direction(diagonal, importance, barrier);
    double[] next = new double[size];
    double length = STEP_LENGTH;
    for (int halving = 0; direction != null && halving < MAX_HALVINGS; halving++, length /= 2) {
      for (int i = 0; i < size; i++) {
        next[i] = Math.max(diagonal[i] + length * direction[i], diagonal[i] / 10);
      }
      if (factor.factor(risk, next)) {
        return next;
      }
    }
    return null;
  }

  /**
   * With W the inverse of V - D, the Hessian of the determinant's term is W's entries squared. The
   * plain Newton step overshoots where an entry is far from its optimum, so the Hessian is scaled
   * as in a primal-dual method, which makes the step exact for a single entry.
   */
  private double @Nullable [] direction(double[] diagonal, double[] importance, double barrier) {
    factor.invert(hessian);
    double[] direction = new double[size];
    double[] scale = new double[size];
    for (int i = 0; i < size; i++) {
      double upward = importance[i] / barrier + ZERO_BARRIER / diagonal[i];
      direction[i] = upward - hessian[i][i];
      scale[i] = Math.sqrt(Math.max(1, upward / hessian[i][i]));
    }
    for (int i = 0; i < size; i++) {
      double[] row = hessian[i];
      double downward = Math.max(ZERO_BARRIER / diagonal[i], row[i] - importance[i] / barrier);
      for (int k = i; k < size; k++) {
        row[k] *= row[k] * scale[i] * scale[k];
      }
      row[i] += downward / diagonal[i];
    }
    if (!factor.factor(hessian, new double[size])) {
      return null;
    }
    factor.solve(direction);
    return direction;
  }
}
