package io.rebalancer.solver.formulation;

import io.rebalancer.model.SymmetricMatrix;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A full matrix, whose rows are copied out only when they are first needed. */
final class DenseRisk implements RiskMatrix {
  /** Where the entries come from. */
  interface Entries {
    double get(int i, int j);
  }

  private final Entries entries;
  private final double[] diagonalPart;
  private final double[] @Nullable [] rows;

  DenseRisk(Entries entries, double[] diagonalPart) {
    this.entries = entries;
    this.diagonalPart = diagonalPart;
    rows = new double[diagonalPart.length][];
  }

  /** The matrix with row and column i multiplied by {@code unit[i]}. */
  static DenseRisk of(SymmetricMatrix matrix, double[] unit) {
    double[] diagonalPart = new double[unit.length];
    for (int i = 0; i < unit.length; i++) {
      diagonalPart[i] = matrix.spare(i) * unit[i] * unit[i];
    }
    return new DenseRisk((i, j) -> matrix.get(i, j) * (unit[i] * unit[j]), diagonalPart);
  }

  static DenseRisk subsetOf(RiskMatrix risk, Entries entries, int[] assets) {
    double[] diagonalPart = new double[assets.length];
    Arrays.setAll(diagonalPart, i -> risk.diagonalPart(assets[i]));
    return new DenseRisk((i, j) -> entries.get(assets[i], assets[j]), diagonalPart);
  }

  private double[] row(int i) {
    double[] row = rows[i];
    if (row == null) {
      row = new double[rows.length];
      for (int j = 0; j < row.length; j++) {
        row[j] = entries.get(i, j);
      }
      rows[i] = row;
    }
    return row;
  }

  @Override
  public int size() {
    return diagonalPart.length;
  }

  @Override
  public double entry(int i, int j) {
    double[] row = rows[i];
    return row == null ? entries.get(i, j) : row[j];
  }

  @Override
  public double diagonalPart(int i) {
    return diagonalPart[i];
  }

  @Override
  public void addGradient(int[] assets, double[] amounts, int count, double[] gradient) {
    int k = 0;
    // Three rows at a time: the vectors are short, so starting a loop costs as much as running it.
    for (; k + 2 < count; k += 3) {
      double[] first = row(assets[k]);
      double[] second = row(assets[k + 1]);
      double[] third = row(assets[k + 2]);
      double a = 2 * amounts[k];
      double b = 2 * amounts[k + 1];
      double c = 2 * amounts[k + 2];
      for (int i = 0; i < gradient.length; i++) {
        gradient[i] += a * first[i] + b * second[i] + c * third[i];
      }
    }
    for (; k < count; k++) {
      Vectors.add(gradient, 2 * amounts[k], row(assets[k]), gradient.length);
    }
  }

  @Override
  public boolean isFactored() {
    return false;
  }

  @Override
  public RiskMatrix subset(int[] assets) {
    return subsetOf(this, entries, assets);
  }
}
