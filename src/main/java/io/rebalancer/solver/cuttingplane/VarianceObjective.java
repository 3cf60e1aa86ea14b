package io.rebalancer.solver.cuttingplane;

import io.rebalancer.model.Covariance;
import io.rebalancer.model.FactorModel;
import io.rebalancer.model.LotCovariance;
import io.rebalancer.model.Portfolio;
import io.rebalancer.model.RiskModel;
import io.rebalancer.model.SymmetricMatrix;
import io.rebalancer.solver.search.SearchBudget;
import io.rebalancer.solver.search.SearchResult;
import org.jspecify.annotations.Nullable;

/**
 * The variance w'Vw of the active weights w, which are the weights less the benchmark's.
 *
 * <p>Its cuts are Kelley cuts on the square root, which is convex too: by Cauchy–Schwarz, √(w'Vw) ≥
 * (Vu)'w / √(u'Vu) at any u. They have the slope of the paper's cuts, lie deeper, and give a bound.
 * A matrix that rounding left indefinite is shifted by ε times its diagonal, and the most that this
 * adds in a box is taken off the bound.
 */
final class VarianceObjective implements ObjectiveOracle {
  /** Relative to the diagonal, an eigenvalue this far below 0 is only this class's own rounding. */
  private static final double NO_SHIFT = 1e-13;

  private static final double ROUNDING = 1e-15;

  private final TradeSpace space;
  private final SymmetricMatrix matrix;
  private final @Nullable FactorModel factors;
  private final double capitalSquared;

  /** The exposure to the matrix that one unit of weight gives. */
  private final double[] unit;

  private final double[] activeHeld;
  private final double[] shift;

  VarianceObjective(TradeSpace space, SearchBudget searchBudget) {
    this.space = space;
    RiskModel risk = space.problem.market().risk();
    double capital = space.problem.capital();
    capitalSquared = capital * capital;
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

  @Override
  public double value(double[] x, Portfolio portfolio) {
    return portfolio.variance();
  }

  @Override
  public double[] gradient(double[] x) {
    double[] product = times(active(x));
    return space.vector(i -> 2 * capitalSquared * product[i] * space.domain(i).step);
  }

  @Override
  public Cut cut(double[] x, double best) {
    double[] u = active(x);
    double[] product = times(u);
    double variance = Cut.dot(product, u);
    // A divisor that rounding made too small would invalidate the cut, so it is rounded up.
    double root =
        Math.sqrt(Math.max(0, variance) + ROUNDING * onDiagonal(u, null) + Double.MIN_NORMAL);
    return Cut.under(space.vector(i -> product[i] / root), x, variance / root);
  }

  @Override
  public double floor() {
    return 0;
  }

  @Override
  public double bound(double eta, Box box, double best) {
    double root = Math.max(0, eta);
    double added = 0;
    if (shift.length > 0 && shift[0] > 0) {
      double[] furthest =
          space.vector(
              i ->
                  Math.max(
                      Math.abs(activeHeld[i] + box.low[i]), Math.abs(activeHeld[i] + box.high[i])));
      added = onDiagonal(furthest, shift);
    }
    return capitalSquared * Math.max(0, root * root - added);
  }

  @Override
  public double absoluteGap() {
    return SearchResult.ABSOLUTE_GAP * capitalSquared;
  }

  private double[] active(double[] x) {
    return space.vector(i -> activeHeld[i] + x[i]);
  }

  /** Vw, with the shift. */
  private double[] times(double[] w) {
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
