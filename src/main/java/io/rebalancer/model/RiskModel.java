package io.rebalancer.model;

/** The covariance of a market's assets, in one of three forms. */
public sealed interface RiskModel permits Covariance, FactorModel, LotCovariance {
  int MAX_DENSE_ASSETS = 1_000;
  int MAX_FACTOR_ASSETS = 5_000;

  /** The number of assets that it covers. */
  int size();

  /** The name of its field in a market document. */
  String field();

  /**
   * The variance of a portfolio with these exposures: amounts of money, or lots for a {@link
   * LotCovariance}.
   */
  double variance(double[] exposure);
}
