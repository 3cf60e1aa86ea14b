package io.rebalancer.model;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A factor risk model. The covariance of returns is BFB' + diag(d), with factor loadings B, factor
 * covariance F and specific variances d.
 */
public final class FactorModel implements RiskModel {
  private final double[][] loadings;
  private final SymmetricMatrix factorCovariance;
  private final double[] specificVariance;

  private FactorModel(double[][] loadings, SymmetricMatrix factors, double[] specificVariance) {
    this.loadings = loadings;
    this.factorCovariance = factors;
    this.specificVariance = specificVariance;
  }

  /** Takes B with a row per asset, F in full or as its lower triangle, and d. */
  public static FactorModel of(
      double[][] loadings, double[][] factorCovariance, double[] specificVariance) {
    SymmetricMatrix factors = SymmetricMatrix.of("factorModel.factorCovariance", factorCovariance);
    if (specificVariance.length != loadings.length) {
      throw new InvalidInputException(
          "factorModel.specificVariance",
          "has %d numbers, but must have one for each of the %d rows of loadings"
              .formatted(specificVariance.length, loadings.length));
    }
    double[][] rows = new double[loadings.length][];
    for (int i = 0; i < rows.length; i++) {
      if (loadings[i].length != factors.size()) {
        throw new InvalidInputException(
            "factorModel.loadings[" + i + "]",
            "has %d numbers, but must have one for each of the %d rows of factorCovariance"
                .formatted(loadings[i].length, factors.size()));
      }
      SymmetricMatrix.requireFinite("factorModel.loadings", i, loadings[i]);
      Checks.nonNegative("factorModel.specificVariance[" + i + "]", specificVariance[i]);
      rows[i] = loadings[i].clone();
    }
    return new FactorModel(rows, factors, specificVariance.clone());
  }

  /** The identity matrix: no factors, and a specific variance of 1 for each asset. */
  static FactorModel identity(int size) {
    double[] ones = new double[size];
    Arrays.fill(ones, 1);
    return of(new double[size][0], new double[0][], ones);
  }

  public double loading(int asset, int factor) {
    return loadings[asset][factor];
  }

  public SymmetricMatrix factorCovariance() {
    return factorCovariance;
  }

  public double specificVariance(int asset) {
    return specificVariance[asset];
  }

  @Override
  public int size() {
    return loadings.length;
  }

  @Override
  public String field() {
    return "factorModel";
  }

  @Override
  public double variance(double[] exposure) {
    double[] factorExposure = new double[factorCovariance.size()];
    double specific = 0;
    for (int i = 0; i < exposure.length; i++) {
      if (exposure[i] != 0) {
        specific += specificVariance[i] * exposure[i] * exposure[i];
        for (int k = 0; k < factorExposure.length; k++) {
          factorExposure[k] += loadings[i][k] * exposure[i];
        }
      }
    }
    return specific + factorCovariance.quadraticForm(factorExposure);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof FactorModel that
        && Arrays.deepEquals(loadings, that.loadings)
        && factorCovariance.equals(that.factorCovariance)
        && Arrays.equals(specificVariance, that.specificVariance);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(specificVariance);
  }
}
