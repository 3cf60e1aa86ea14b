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
  private final double[] separable;
  private final double[] @Nullable [] rows;

  DenseRisk(Entries entries, double[] separable) {
    this.entries = entries;
    this.separable = separable;
    rows = new double[separable.length][];
  }

  /** The matrix with row and column i multiplied by {@code unit[i]}. */
  static DenseRisk of(SymmetricMatrix matrix, double[] unit) {
    double[] separable = new double[unit.length];
    for (int i = 0; i < unit.length; i++) {
      separable[i] = matrix.spare(i) * unit[i] * unit[i];
    }
    return new DenseRisk((i, j) -> matrix.get(i, j) * (unit[i] * unit[j]), separable);
  }

  static DenseRisk subsetOf(RiskMatrix risk, Entries entries, int[] assets) {
    double[] separable = new double[assets.length];
    Arrays.setAll(separable, i -> risk.separable(assets[i]));
    return new DenseRisk((i, j) -> entries.get(assets[i], assets[j]), separable);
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
  public double entry(int i, int j) {
    double[] row = rows[i];
    return row == null ? entries.get(i, j) : row[j];
  }

  @Override
  public double separable(int i) {
    return separable[i];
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
