package io.rebalancer.solver.relaxation;

import java.util.Arrays;

/**
 * A point at which {@link LagrangianBound} can be evaluated. The arrays are not copied, so nobody
 * may write to them afterwards.
 *
 * @param weights y, by asset: where the risk is linearised. It need not be feasible.
 * @param multipliers λ ≥ 0, by row
 * @param diagonal D, by asset. V - D must be positive semidefinite, which costs a factorisation to
 *     check and so is left to the caller. {@link DiagonalDecomposition} gives such a D.
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record DualPoint(double[] weights, double[] multipliers, double[] diagonal) {
  public DualPoint {
    if (!Arrays.stream(multipliers).allMatch(multiplier -> multiplier >= 0)) {
      throw new IllegalArgumentException(
          "The multipliers " + Arrays.toString(multipliers) + " must all be 0 or more");
    }
  }
}
