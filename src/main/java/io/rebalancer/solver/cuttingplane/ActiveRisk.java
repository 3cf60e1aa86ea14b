package io.rebalancer.solver.cuttingplane;

import io.rebalancer.model.Covariance;
import io.rebalancer.model.FactorModel;
import io.rebalancer.model.LotCovariance;
import io.rebalancer.model.RiskModel;
import io.rebalancer.model.SymmetricMatrix;
import io.rebalancer.solver.search.SearchBudget;
import org.jspecify.annotations.Nullable;

/**
 * The matrix V of the variance w'Vw, where the active weights w are the weights less the
 * benchmark's.
 *
 * <p>A tangent is a valid cut only if V is positive semidefinite. A matrix that rounding left
 * indefinite is shifted by ε times its diagonal, and a bound must give up the most that this adds.
 */
final class ActiveRisk {
  /** Relative to the diagonal, an eigenvalue this far below 0 is only this class's own rounding. */
  private static final double NO_SHIFT = 1e-13;

  private static final double ROUNDING = 1e-15;

  private final TradeSpace space;
  private final SymmetricMatrix matrix;
  private final @Nullable FactorModel factors;

  /** The exposure to the matrix that one unit of weight gives. */
  private final double[] unit;

  private final double[] activeHeld;
  private final double[] shift;

  ActiveRisk(TradeSpace space, SearchBudget searchBudget) {
    this.space = space;
    RiskModel risk = space.problem.market().risk();
    double capital = space.problem.capital();

    factors = risk instanceof FactorModel model ? model : null;
    matrix =
        factors != null
            ? factors.factorCovariance()
            : risk instanceof LotCovariance lots ? lots.matrix() : ((Covariance) risk).matrix();
    unit =
        space.vector(i -> risk instanceof LotCovariance ? 1 / space.domain(i).step / capital : 1);
    activeHeld = space.vector(i -> space.domain(i).held - space.problem.benchmarkWeight(i));
    double epsilon = NO_SHIFT;
    while (!isDefinite(diagonal(epsilon), searchBudget) && !searchBudget.isLate()) {
      epsilon *= 10;
    }
    shift = diagonal(epsilon > NO_SHIFT ? epsilon : 0);
  }

  private double[] diagonal(double epsilon) {
    double[] diagonal = new double[matrix.size()];
    double largest = Double.MIN_NORMAL / NO_SHIFT;
    for (int k = 0; k < diagonal.length; k++) {
      largest = Math.max(largest, matrix.get(k, k));
    }
    for (int k = 0; k < diagonal.length; k++) {
      diagonal[k] = epsilon * Math.max(matrix.get(k, k), 1e-6 * largest);
    }
    return diagonal;
  }

  private boolean isDefinite(double[] added, SearchBudget searchBudget) {
    double[][] factor = new double[added.length][];
    for (int i = 0; i < added.length; i++) {
      double[] row = new double[i + 1];
      factor[i] = row;
      for (int j = 0; j <= i; j++) {
        double rest = matrix.get(i, j) + (i == j ? added[i] : 0) - Cut.dot(factor[j], row);
        row[j] = j < i ? rest / factor[j][j] : Math.sqrt(rest);
      }
      if (!(row[i] > 0) || searchBudget.isLate()) {
        return false;
      }
    }
    return true;
  }

  /** The most that the shift adds to w'Vw in a box. */
  double mostAdded(Box box) {
    if (shift.length == 0 || shift[0] == 0) {
      return 0;
    }
    double[] furthest =
        space.vector(
            i ->
                Math.max(
                    Math.abs(activeHeld[i] + box.low[i]), Math.abs(activeHeld[i] + box.high[i])));
    return onDiagonal(furthest, shift);
  }

  /** How much too low rounding may leave a computed w'Vw. */
  double roundingError(double[] w) {
    return ROUNDING * onDiagonal(w, null);
  }

  /** The active weights after these trades. */
  double[] active(double[] x) {
    return space.vector(i -> activeHeld[i] + x[i]);
  }

  /** Vw, with the shift. */
  double[] times(double[] w) {
    double[] exposure = exposure(w, false);
    double[] product = new double[exposure.length];
    for (int l = 0; l < product.length; l++) {
      product[l] += shift[l] * exposure[l];
      for (int k = 0; k < product.length && exposure[l] != 0; k++) {
        product[k] += matrix.get(k, l) * exposure[l];
      }
    }
    FactorModel model = factors;
    return space.vector(
        i -> {
          if (model == null) {
            return unit[i] * product[i];
          }
          double sum = model.specificVariance(i) * w[i];
          for (int k = 0; k < product.length; k++) {
            sum += model.loading(i, k) * product[k];
          }
          return sum;
        });
  }

  /**
   * An upper bound on the quadratic form of a diagonal, by default the matrix's own, at weights of
   * these sizes.
   */
  private double onDiagonal(double[] w, double @Nullable [] diagonal) {
    double[] exposure = exposure(w, true);
    double sum = 0;
    for (int k = 0; k < exposure.length; k++) {
      sum +=
          (diagonal == null ? Math.abs(matrix.get(k, k)) : diagonal[k]) * exposure[k] * exposure[k];
    }
    return sum;
  }

  private double[] exposure(double[] w, boolean absolute) {
    if (factors == null) {
      return space.vector(i -> unit[i] * w[i]);
    }
    double[] exposure = new double[matrix.size()];
    for (int i = 0; i < w.length; i++) {
      for (int k = 0; k < exposure.length && w[i] != 0; k++) {
        double part = factors.loading(i, k) * w[i];
        exposure[k] += absolute ? Math.abs(part) : part;
      }
    }
    return exposure;
  }
}
