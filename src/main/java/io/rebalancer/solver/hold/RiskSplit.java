package io.rebalancer.solver.hold;

import io.rebalancer.model.Covariance;
import io.rebalancer.model.FactorModel;
import io.rebalancer.model.RiskModel;
import io.rebalancer.model.SymmetricMatrix;
import io.rebalancer.solver.formulation.RiskMatrix;
import io.rebalancer.solver.formulation.Vectors;
import io.rebalancer.solver.relaxation.DiagonalDecomposition;
import io.rebalancer.solver.relaxation.DiagonalNewton;
import io.rebalancer.solver.search.SearchBudget;
import java.util.Arrays;

/**
 * A covariance of returns as Σ = R + D, with D diagonal and R positive semidefinite. It depends on
 * no price and no account.
 *
 * <p>Products with R go through a state vector, to which a caller adds one entry of a vector x at a
 * time. For a full matrix the state is Rx, and for a factor model it is FB'x.
 */
final class RiskSplit {
  /** Above this many assets a tuned D takes too long, and the risk model's own is used. */
  private static final int MAX_TUNED_SIZE = 160;

  private static final int TUNING_ROUNDS = 6;
  private static final double SMALL_SHARE = 0.002;
  private static final double FAVOUR = 0.7;

  /** D. An entry is below 0 where rounding has left Σ indefinite. */
  final double[] diagonal;

  /** The diagonal of Σ. */
  final double[] variance;

  final int stateSize;

  /** For each asset, what a unit of it adds to the state. */
  private final double[][] columns;

  /** B, or no rows for a full matrix. */
  private final double[][] loadings;

  /** What R has on its diagonal beyond BFB'. */
  private final double[] specific;

  private RiskSplit(SymmetricMatrix matrix) {
    int n = matrix.size();
    variance = new double[n];
    Arrays.setAll(variance, i -> matrix.get(i, i));
    diagonal = largestDiagonal(matrix, variance);
    stateSize = n;
    columns = new double[n][n];
    for (int i = 0; i < n; i++) {
      for (int k = 0; k < n; k++) {
        columns[i][k] = matrix.get(i, k);
      }
      columns[i][i] -= diagonal[i];
    }
    loadings = new double[0][];
    specific = new double[0];
  }

  private RiskSplit(FactorModel model) {
    int n = model.size();
    diagonal = DiagonalDecomposition.ofRiskModel(RiskMatrix.of(model));
    stateSize = model.factorCovariance().size();
    variance = new double[n];
    specific = new double[n];
    loadings = new double[n][stateSize];
    columns = new double[n][stateSize];
    for (int i = 0; i < n; i++) {
      for (int k = 0; k < stateSize; k++) {
        loadings[i][k] = model.loading(i, k);
        for (int l = 0; l < stateSize; l++) {
          columns[i][l] += loadings[i][k] * model.factorCovariance().get(k, l);
        }
      }
      variance[i] = model.specificVariance(i) + Vectors.dot(loadings[i], columns[i], stateSize);
      specific[i] = model.specificVariance(i) - diagonal[i];
    }
  }

  /** Takes a {@link Covariance} or a {@link FactorModel}. */
  static RiskSplit of(RiskModel model) {
    return model instanceof FactorModel factors
        ? new RiskSplit(factors)
        : new RiskSplit(((Covariance) model).matrix());
  }

  /** Tunes D on the correlations, so that each asset counts alike. */
  private static double[] largestDiagonal(SymmetricMatrix matrix, double[] variance) {
    double[] unit = Arrays.stream(variance).map(v -> v > 0 ? 1 / Math.sqrt(v) : 1).toArray();
    RiskMatrix correlation = RiskMatrix.of(matrix, unit);
    double[] diagonal = DiagonalDecomposition.ofRiskModel(correlation);
    if (unit.length <= MAX_TUNED_SIZE) {
      diagonal = balancedDiagonal(correlation);
    }
    for (int i = 0; i < unit.length; i++) {
      diagonal[i] /= unit[i] * unit[i];
    }
    return diagonal;
  }

  /**
   * An asset without a share of D weakens every bound, so each round favours those that have least.
   * A mean of valid diagonals is valid.
   */
  private static double[] balancedDiagonal(RiskMatrix correlation) {
    SearchBudget unlimited = new SearchBudget(Double.POSITIVE_INFINITY, Long.MAX_VALUE);
    double[] importance = new double[correlation.size()];
    double[] mean = new double[importance.length];
    for (int round = 1; round <= TUNING_ROUNDS; round++) {
      Arrays.setAll(importance, i -> Math.pow(Math.max(0, mean[i]) + SMALL_SHARE, -FAVOUR));
      double[] diagonal = DiagonalDecomposition.of(correlation, importance, unlimited);
      if (DiagonalNewton.suits(correlation, diagonal)) {
        diagonal = DiagonalNewton.improve(correlation, diagonal, importance, unlimited);
      }
      for (int i = 0; i < mean.length; i++) {
        mean[i] += (diagonal[i] - mean[i]) / round;
      }
    }
    return mean;
  }

  /** Updates the state for a rise of x's entry for this asset by the amount. */
  void add(int asset, double amount, double[] state) {
    Vectors.add(state, amount, columns[asset], stateSize);
  }

  /** Adds x's entries for the listed assets. */
  void addAll(int[] assets, double[] x, double[] state) {
    int k = 0;
    // Four at a time: the vectors are short, so starting a loop costs as much as running it.
    for (; k + 3 < assets.length; k += 4) {
      double[] first = columns[assets[k]];
      double[] second = columns[assets[k + 1]];
      double[] third = columns[assets[k + 2]];
      double[] fourth = columns[assets[k + 3]];
      double a = x[assets[k]];
      double b = x[assets[k + 1]];
      double c = x[assets[k + 2]];
      double d = x[assets[k + 3]];
      for (int s = 0; s < stateSize; s++) {
        state[s] += a * first[s] + b * second[s] + c * third[s] + d * fourth[s];
      }
    }
    for (; k < assets.length; k++) {
      add(assets[k], x[assets[k]], state);
    }
  }

  /** One entry of R. */
  double entry(int i, int j) {
    return loadings.length == 0 ? columns[i][j] : product(i, i == j ? 1 : 0, columns[j]);
  }

  /** All of Rx: the state itself for a full matrix, and otherwise the filled buffer. */
  double[] products(double[] x, double[] state, double[] buffer) {
    for (int i = 0; i < loadings.length; i++) {
      buffer[i] = product(i, x[i], state);
    }
    return loadings.length == 0 ? state : buffer;
  }

  /** One entry of Rx, given x's own entry for that asset. */
  double product(int asset, double entry, double[] state) {
    return loadings.length == 0
        ? state[asset]
        : Vectors.dot(loadings[asset], state, stateSize) + specific[asset] * entry;
  }
}
