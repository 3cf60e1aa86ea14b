package io.rebalancer.solver.relaxation;

import io.rebalancer.solver.formulation.CouplingConstraints;
import io.rebalancer.solver.formulation.ScaledProblem;
import io.rebalancer.solver.formulation.Vectors;
import io.rebalancer.solver.search.SearchBudget;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Finds a nearly optimal dual point under a factor model, V = LL' + D, by Newton's method.
 *
 * <p>The dual depends on y only through the exposures z = L'y, so it has as many variables as there
 * are factors and rows. It is smoothed by {@link SmoothedSubproblem}, with a barrier τ log λ for
 * each multiplier, and τ falls in stages. A step moves every asset at once, where {@link
 * Relaxation} takes a round for each change of one asset's trade.
 *
 * <p>Any dual point gives a valid bound, so an error here can only weaken it.
 */
public final class FactorNewton {
  /** As a share of a usual loss. */
  private static final double FIRST_TAU = 5e-4;

  private static final double TAU_RATIO = 0.25;

  /** A stage ends once a step promises less than this many τ. */
  private static final double STAGE_GAIN = 10;

  /** Multipliers grow without end if the rows cannot be met. {@link Relaxation} proves that. */
  private static final double LARGEST_MULTIPLIER = 1e4;

  /** An asset whose curvature is below this is left out of the Hessian. */
  private static final double NEGLIGIBLE_CURVATURE = 1e-3;

  /** The share of a multiplier by which one step may lower it. */
  private static final double LARGEST_FALL = 0.9;

  /** The factor on a variable's curvature that keeps the others from moving it. */
  private static final double PINNED = 1e16;

  private static final int MAX_STEPS = 80;
  private static final int MAX_HALVINGS = 30;

  private final ScaledProblem scaled;
  private final double[] diagonal;
  private final SmoothedSubproblem subproblem;
  private final CouplingConstraints rows;
  private final int factors;

  /** The number of variables: z, and then λ. */
  private final int size;

  /** By asset, the derivative of its reduced cost by each variable. */
  private final double[][] loadings;

  private final double[] point;
  private final double[] reducedCost;
  private final double[] gradient;
  private final double[][] hessian;
  private final double[] direction;
  private final double[] reducedCostChange;
  private final CholeskyFactor cholesky;

  /** By asset: its mean weight, and that weight's row of the curvature. */
  private final double[] weights;

  private final double[][] weightCurvature;

  private double tau;
  private double excess;

  public FactorNewton(ScaledProblem scaled, double[] diagonal, double[][] factorRows) {
    this.scaled = scaled;
    this.diagonal = diagonal;
    subproblem = new SmoothedSubproblem(scaled, diagonal);
    rows = scaled.rows;
    factors = factorRows[0].length;
    size = factors + rows.size;
    loadings = new double[scaled.size][size];
    for (int i = 0; i < scaled.size; i++) {
      Vectors.add(loadings[i], 2, factorRows[i], factors);
      for (int j = 0; j < rows.linearCount; j++) {
        loadings[i][factors + j] = rows.coefficients[j][i];
      }
    }
    point = new double[size];
    reducedCost = scaled.linear.clone();
    gradient = new double[size];
    hessian = new double[size][size];
    direction = new double[size];
    reducedCostChange = new double[scaled.size];
    cholesky = new CholeskyFactor(size);
    weights = new double[scaled.size];
    weightCurvature = new double[scaled.size][1 + rows.separableCount];
  }

  /**
   * A point whose bound is within about {@code accuracy} of the best, or null if none was found.
   */
  public @Nullable DualPoint maximise(double accuracy, SearchBudget searchBudget) {
    tau = FIRST_TAU * scaled.magnitude(0);
    Arrays.fill(point, factors, size, tau * 100);
    for (int i = 0; i < scaled.size; i++) {
      reducedCost[i] += Vectors.dot(loadings[i], point, size);
    }
    for (int step = 0; step < MAX_STEPS && !searchBudget.isLate(); step++) {
      double value = differentiate();
      if (!solveForDirection()) {
        return null;
      }
      double decrement = Vectors.dot(gradient, direction, size);
      double smoothingError = excess + rows.size * tau;
      if (smoothingError <= accuracy && decrement <= Math.min(accuracy / 4, STAGE_GAIN * tau)) {
        return afterFullStep();
      }
      if (!advance(value, decrement)
          || Arrays.stream(point, factors, size)
              .anyMatch(multiplier -> multiplier > LARGEST_MULTIPLIER)) {
        return null;
      }
      if (smoothingError > accuracy && decrement <= STAGE_GAIN * tau) {
        tau *= TAU_RATIO;
      }
    }
    return null;
  }

  /**
   * Returns the smoothed dual, and sets its gradient and the upper triangle of its negated Hessian.
   */
  private double differentiate() {
    double[] multipliers = Arrays.copyOfRange(point, factors, size);
    int firstSeparable = factors + rows.firstSeparable;
    double[][] mixed = new double[rows.separableCount][size];
    Arrays.fill(gradient, 0);
    for (double[] row : hessian) {
      Arrays.fill(row, 0);
    }
    double value = ownTerms(point);
    excess = 0;
    for (int i = 0; i < scaled.size; i++) {
      value += subproblem.value(i, scaled.low[i], scaled.high[i], reducedCost[i], multipliers, tau);
      subproblem.differentiate(i, tau);
      excess += subproblem.excess;
      weights[i] = subproblem.mean[0];
      Vectors.copy(subproblem.curvature[0], weightCurvature[i]);
      Vectors.add(gradient, weights[i], loadings[i], size);
      for (int j = 0; j < rows.separableCount; j++) {
        gradient[firstSeparable + j] += subproblem.mean[1 + j];
        Vectors.add(mixed[j], weightCurvature[i][1 + j], loadings[i], size);
        for (int l = j; l < rows.separableCount; l++) {
          hessian[firstSeparable + j][firstSeparable + l] += subproblem.curvature[1 + j][1 + l];
        }
      }
    }
    addLoadingProducts();
    for (int j = 0; j < rows.separableCount; j++) {
      int column = firstSeparable + j;
      for (int a = 0; a < size; a++) {
        hessian[Math.min(a, column)][Math.max(a, column)] += (a == column ? 2 : 1) * mixed[j][a];
      }
    }
    addOwnDerivatives();
    return value;
  }

  /**
   * Adds Σᵢ curvatureᵢ × loadingsᵢ loadingsᵢ'. This is most of the work, so it takes four at a
   * time.
   */
  private void addLoadingProducts() {
    double[][] batch = new double[4][];
    double[] factor = new double[4];
    int count = 0;
    for (int i = 0; i < scaled.size; i++) {
      if (weightCurvature[i][0] > NEGLIGIBLE_CURVATURE) {
        batch[count] = loadings[i];
        factor[count++] = weightCurvature[i][0];
      }
      if (count == 4 || (count > 0 && i == scaled.size - 1)) {
        Arrays.fill(batch, count, 4, batch[0]);
        Arrays.fill(factor, count, 4, 0);
        for (int a = 0; a < size; a++) {
          CholeskyFactor.subtractFour(
              hessian[a],
              a,
              size,
              batch,
              0,
              -factor[0] * batch[0][a],
              -factor[1] * batch[1][a],
              -factor[2] * batch[2][a],
              -factor[3] * batch[3][a]);
        }
        count = 0;
      }
    }
  }

  /** The part of the smoothed dual that belongs to no asset, without the constant. */
  private double ownTerms(double[] at) {
    double value = -Vectors.dot(at, at, factors);
    for (int j = 0; j < rows.size; j++) {
      value += tau * Math.log(at[factors + j]) - at[factors + j] * limit(j);
    }
    return value;
  }

  private double limit(int row) {
    return rows.limit[row] + rows.tolerance[row];
  }

  private void addOwnDerivatives() {
    for (int k = 0; k < factors; k++) {
      gradient[k] -= 2 * point[k];
      hessian[k][k] += 2;
    }
    for (int j = 0; j < rows.size; j++) {
      int a = factors + j;
      double slack = limit(j) - gradient[a];
      gradient[a] = tau / point[a] - slack;
      // With the row's real slack, an idle multiplier follows a fall of τ in one step.
      hessian[a][a] += Math.max(slack, tau / point[a]) / point[a] + 1e-8 * hessian[a][a];
    }
  }

  /** Newton's direction, with each multiplier that it would take below 0 pinned just above. */
  private boolean solveForDirection() {
    double[] rightHandSide = gradient.clone();
    boolean pinnedMore = true;
    for (int round = 0; pinnedMore && round <= rows.size; round++) {
      if (!cholesky.factor(hessian, new double[size])) {
        return false;
      }
      Vectors.copy(rightHandSide, direction);
      cholesky.solve(direction);
      pinnedMore = false;
      for (int a = factors; a < size; a++) {
        if (direction[a] < -0.99 * point[a]) {
          hessian[a][a] *= PINNED;
          rightHandSide[a] = -LARGEST_FALL * point[a] * hessian[a][a];
          pinnedMore = true;
        }
      }
    }
    for (int i = 0; i < scaled.size; i++) {
      reducedCostChange[i] = Vectors.dot(loadings[i], direction, size);
    }
    return !pinnedMore;
  }

  /** A backtracking line search. Returns false if no step gains. */
  private boolean advance(double value, double decrement) {
    double length = 1;
    for (int halving = 0; halving < MAX_HALVINGS; halving++, length /= 2) {
      if (valueAfter(length) >= value + 0.1 * length * decrement - 1e-3 * tau) {
        Vectors.add(point, length, direction, size);
        Vectors.add(reducedCost, length, reducedCostChange, scaled.size);
        return true;
      }
    }
    return false;
  }

  private double valueAfter(double length) {
    double[] next = point.clone();
    Vectors.add(next, length, direction, size);
    double[] multipliers = Arrays.copyOfRange(next, factors, size);
    double value = ownTerms(next);
    for (int i = 0; i < scaled.size; i++) {
      double cost = reducedCost[i] + length * reducedCostChange[i];
      value += subproblem.value(i, scaled.low[i], scaled.high[i], cost, multipliers, tau);
    }
    return value;
  }

  /** Newton's equations say that the weights, moved as their curvature predicts, have the new z. */
  private DualPoint afterFullStep() {
    double[] y = weights.clone();
    for (int i = 0; i < y.length; i++) {
      y[i] -= weightCurvature[i][0] * reducedCostChange[i];
      for (int j = 0; j < rows.separableCount; j++) {
        y[i] -= weightCurvature[i][1 + j] * direction[factors + rows.firstSeparable + j];
      }
    }
    double[] multipliers = new double[rows.size];
    Arrays.setAll(multipliers, j -> point[factors + j] + direction[factors + j]);
    return new DualPoint(y, multipliers, diagonal);
  }
}
