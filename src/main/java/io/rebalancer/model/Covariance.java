package io.rebalancer.model;

/** The covariance of returns, in asset order. */
public record Covariance(SymmetricMatrix matrix) implements RiskModel {
  /** Takes the full matrix, or the rows of its lower triangle. */
  public static Covariance of(double[]... rows) {
    return new Covariance(SymmetricMatrix.of("covariance", rows));
  }

  @Override
  public int size() {
    return matrix.size();
  }

  @Override
  public String field() {
    return "covariance";
  }

  @Override
  public double variance(double[] exposure) {
    return matrix.quadraticForm(exposure);
  }
}
