package io.rebalancer.history.estimate;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.descriptive.moment.Mean;

/**
 * Volatilities and correlations of returns that need not cover the same periods.
 *
 * <p>Each asset's mean and variance come from all its own returns, and each correlation from the
 * periods that the pair shares. With no return missing, that is the usual weighted covariance.
 */
final class Correlations {

  /** A floor, so that the weights of a history that ended long ago do not underflow to 0. */
  private static final double MIN_WEIGHT = 1e-100;

  private final double[] weights;
  private final double[] deviation;

  /** Standardised returns (z-scores), by asset and period; NaN where missing. */
  private final double[][] scores;

  /** Uses exponential weights, which halve every {@code halfLife} periods into the past. */
  Correlations(List<Returns> returns, double halfLife) {
    int periods = returns.get(0).values().length;
    weights = new double[periods];
    Arrays.setAll(
        weights, t -> Math.max(MIN_WEIGHT, StrictMath.pow(0.5, (periods - 1 - t) / halfLife)));
    deviation = new double[returns.size()];
    scores = new double[returns.size()][];
    Arrays.setAll(scores, i -> standardise(i, returns.get(i)));
  }

  private double[] standardise(int asset, Returns returns) {
    double[] known = returns.known();
    double[] w =
        IntStream.range(0, weights.length)
            .filter(t -> !Double.isNaN(returns.values()[t]))
            .mapToDouble(t -> weights[t])
            .toArray();
    double mean = new Mean().evaluate(known, w);
    double square =
        new Mean().evaluate(Arrays.stream(known).map(r -> (r - mean) * (r - mean)).toArray(), w);
    double total = StatUtils.sum(w);
    // Bessel's correction for weights: (n - 1) / n where they are equal.
    deviation[asset] = Math.sqrt(square / (1 - StatUtils.sumSq(w) / (total * total)));
    double scale = square > 0 ? 1 / Math.sqrt(square) : 0;
    return Arrays.stream(returns.values()).map(r -> (r - mean) * scale).toArray();
  }

  double deviation(int asset) {
    return deviation[asset];
  }

  double[][] scores() {
    return scores;
  }

  /** The correlation matrix, positive semidefinite. */
  double[][] matrix(Consumer<String> notes) {
    int n = scores.length;
    double[][] matrix = new double[n][n];
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < i; j++) {
        matrix[i][j] = correlation(scores[i], scores[j]);
        matrix[j][i] = matrix[i][j];
      }
      matrix[i][i] = 1;
    }
    boolean complete =
        Arrays.stream(scores).flatMapToDouble(Arrays::stream).noneMatch(Double::isNaN);
    if (complete || Spectrum.isDefinite(matrix)) {
      return matrix;
    }
    notes.accept(
        "Correlations from unequal histories contradicted each other, and were made positive semidefinite. Volatilities are unchanged.");
    return Spectrum.of(matrix).clipped();
  }

  private double correlation(double[] x, double[] y) {
    double xy = 0;
    double xx = 0;
    double yy = 0;
    for (int t = 0; t < x.length; t++) {
      double product = x[t] * y[t];
      if (!Double.isNaN(product)) {
        xy += weights[t] * product;
        xx += weights[t] * x[t] * x[t];
        yy += weights[t] * y[t] * y[t];
      }
    }
    return xx * yy > 0 ? xy / Math.sqrt(xx * yy) : 0;
  }

  /**
   * The Ledoit-Wolf intensity for shrinking the correlations towards 0: the sum of their sampling
   * variances over the sum of their squares, at most 1.
   */
  double shrinkage() {
    double noise = 0;
    double size = 0;
    for (int i = 0; i < scores.length; i++) {
      for (int j = 0; j < i; j++) {
        double sum = 0;
        double squares = 0;
        int count = 0;
        for (int t = 0; t < weights.length; t++) {
          double product = scores[i][t] * scores[j][t];
          if (!Double.isNaN(product)) {
            sum += product;
            squares += product * product;
            count++;
          }
        }
        if (count > 0) {
          double mean = sum / count;
          noise += (squares / count - mean * mean) / count;
          size += mean * mean;
        }
      }
    }
    return size > 0 ? Math.max(0, Math.min(1, noise / size)) : 0;
  }
}
