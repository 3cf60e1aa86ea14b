package io.rebalancer.model;

/**
 * The covariance V in money squared per lot, as in Andramonov and Corazza's paper. The variance of
 * lots x is x'Vx at any prices.
 */
public record LotCovariance(SymmetricMatrix matrix) implements RiskModel {
  /** Takes the full matrix, or the rows of its lower triangle. */
  public static LotCovariance of(double[]... rows) {
    return new LotCovariance(SymmetricMatrix.of("lotCovariance", rows));
  }

  @Override
  public int size() {
    return matrix.size();
  }

  @Override
  public String field() {
    return "lotCovariance";
  }

  @Override
  public double variance(double[] exposure) {
    return matrix.quadraticForm(exposure);
  }
}
