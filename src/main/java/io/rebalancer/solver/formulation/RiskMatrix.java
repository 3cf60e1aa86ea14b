package io.rebalancer.solver.formulation;

import io.rebalancer.model.FactorModel;
import io.rebalancer.model.SymmetricMatrix;

/** The matrix V of the objective u'Vu, over some of a market's assets. */
public sealed interface RiskMatrix permits DenseRisk, FactorRisk {
  /** The matrix with row and column i multiplied by {@code unit[i]}. */
  static RiskMatrix of(SymmetricMatrix matrix, double[] unit) {
    return DenseRisk.of(matrix, unit);
  }

  static RiskMatrix of(FactorModel model) {
    return FactorRisk.of(model, 1);
  }

  int size();

  double entry(int i, int j);

  /**
   * Entry i of a diagonal D for which V - D is positive semidefinite. It is below 0 where rounding
   * has left V indefinite.
   */
  double diagonalPart(int i);

  /** Adds 2Vδ to {@code gradient}. δ is sparse: the first {@code count} assets and amounts. */
  void addGradient(int[] assets, double[] amounts, int count, double[] gradient);

  /** Whether V is a factor model, whose specific variances are a good D as they stand. */
  boolean isFactored();

  /**
   * For a factor model, the rows of an L for which V is LL' + D but for rounding. They may steer a
   * search, but no bound rests on them.
   */
  default double[][] factorRows() {
    throw new IllegalStateException("Only a factor model has factors");
  }

  RiskMatrix subset(int[] assets);
}
