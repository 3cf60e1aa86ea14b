package io.rebalancer.model;

/** The paper's V: the variance is x'Vx over lots x, whatever the prices. */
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
