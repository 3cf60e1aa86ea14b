package io.rebalancer.solver.formulation;

/** The matrix V of the objective u'Vu, over some of a market's assets. */
public sealed interface RiskMatrix permits DenseRisk, FactorRisk {
  double entry(int i, int j);

  /** An entry of a diagonal D for which V - D is semidefinite. Below 0 where V itself is not. */
  double diagonalPart(int i);

  /** Adds 2Vδ to {@code gradient}, for the δ whose first {@code count} entries are listed. */
  void addGradient(int[] assets, double[] amounts, int count, double[] gradient);

  /** Whether V is held as factors and a diagonal, which is then a good D as it stands. */
  boolean isFactored();

  RiskMatrix subset(int[] assets);
}
