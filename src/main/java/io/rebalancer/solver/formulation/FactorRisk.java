package io.rebalancer.solver.formulation;

import io.rebalancer.model.FactorModel;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** V = BFB' + diag(d), never multiplied out, so that thousands of assets fit. */
final class FactorRisk implements RiskMatrix {
  /** Up to this many assets, rows of the full matrix are cheaper to use than the factors. */
  private static final int MAX_DENSE_SIZE = 160;

  private final double[][] loadings;
  private final double[][] factorCovariance;
  private final double[] specific;
  private final double[] diagonalPart;
  private final double[] @Nullable [] weighted;
  private final double[] exposure;

  private FactorRisk(
      double[][] loadings, double[][] factorCovariance, double[] specific, double[] diagonalPart) {
    this.loadings = loadings;
    this.factorCovariance = factorCovariance;
    this.specific = specific;
    this.diagonalPart = diagonalPart;
    weighted = new double[specific.length][];
    exposure = new double[loadings.length];
  }

  static FactorRisk of(FactorModel model, double scale) {
    int n = model.size();
    int factors = model.factorCovariance().size();
    double[][] loadings = new double[factors][n];
    double[][] covariance = new double[factors][factors];
    double[] specific = new double[n];
    Arrays.setAll(specific, i -> scale * model.specificVariance(i));
    double[] diagonalPart = specific.clone();
    for (int k = 0; k < factors; k++) {
      double length = 0;
      for (int i = 0; i < n; i++) {
        loadings[k][i] = model.loading(i, k);
        length += Math.abs(loadings[k][i]);
      }
      for (int l = 0; l < factors; l++) {
        covariance[k][l] = scale * model.factorCovariance().get(k, l);
      }
      // Allows for an F that rounding left indefinite. By Cauchy–Schwarz, (b'u)² is at most |b|₁
      // Σ|bᵢ|uᵢ².
      double deficit = -scale * model.factorCovariance().spare(k) * length;
      for (int i = 0; deficit > 0 && i < n; i++) {
        diagonalPart[i] -= deficit * Math.abs(loadings[k][i]);
      }
    }
    return new FactorRisk(loadings, covariance, specific, diagonalPart);
  }

  /** Row i of BF. */
  private double[] weighted(int i) {
    double[] row = weighted[i];
    if (row == null) {
      row = new double[loadings.length];
      for (int k = 0; k < row.length; k++) {
        Vectors.add(row, loadings[k][i], factorCovariance[k], row.length);
      }
      weighted[i] = row;
    }
    return row;
  }

  @Override
  public int size() {
    return diagonalPart.length;
  }

  @Override
  public double entry(int i, int j) {
    double[] row = weighted(i);
    double sum = i == j ? specific[i] : 0;
    for (int k = 0; k < row.length; k++) {
      sum += row[k] * loadings[k][j];
    }
    return sum;
  }

  @Override
  public double diagonalPart(int i) {
    return diagonalPart[i];
  }

  @Override
  public void addGradient(int[] assets, double[] amounts, int count, double[] gradient) {
    Arrays.fill(exposure, 0);
    for (int a = 0; a < count; a++) {
      Vectors.add(exposure, 2 * amounts[a], weighted(assets[a]), exposure.length);
      gradient[assets[a]] += 2 * amounts[a] * specific[assets[a]];
    }
    for (int k = 0; count > 0 && k < exposure.length; k++) {
      Vectors.add(gradient, exposure[k], loadings[k], gradient.length);
    }
  }

  @Override
  public boolean isFactored() {
    return true;
  }

  @Override
  public double[][] factorRows() {
    double[][] root = covarianceRoot();
    double[][] rows = new double[size()][loadings.length];
    double[] column = new double[size()];
    for (int k = 0; k < root.length; k++) {
      Arrays.fill(column, 0);
      for (int l = k; l < root.length; l++) {
        if (root[k][l] != 0) {
          Vectors.add(column, root[k][l], loadings[l], column.length);
        }
      }
      for (int i = 0; i < column.length; i++) {
        rows[i][k] = column[i];
      }
    }
    return rows;
  }

  /** The upper triangle R of F = R'R, with a row of zeros where F is singular. */
  private double[][] covarianceRoot() {
    int factors = loadings.length;
    double[][] root = new double[factors][];
    for (int k = 0; k < factors; k++) {
      double[] row = factorCovariance[k].clone();
      for (int l = 0; l < k; l++) {
        Vectors.add(row, -root[l][k], root[l], factors);
      }
      double scale = row[k] > 1e-12 * factorCovariance[k][k] ? 1 / Math.sqrt(row[k]) : 0;
      for (int l = 0; l < factors; l++) {
        row[l] *= l < k ? 0 : scale;
      }
      root[k] = row;
    }
    return root;
  }

  @Override
  public RiskMatrix subset(int[] assets) {
    if (assets.length <= MAX_DENSE_SIZE) {
      return DenseRisk.subsetOf(this, this::entry, assets);
    }
    double[][] kept = new double[loadings.length][];
    Arrays.setAll(kept, k -> Vectors.pick(loadings[k], assets));
    return new FactorRisk(
        kept, factorCovariance, Vectors.pick(specific, assets), Vectors.pick(diagonalPart, assets));
  }
}
