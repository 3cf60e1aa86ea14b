package io.rebalancer.solver.formulation;

/**
 * A sum Σφᵢ(xᵢ) with one term for each asset, which need not be linear. A term is the weighted sum
 * of what the asset's trade adds to each of five totals.
 *
 * @param fees the weight of one unit of money in fees
 * @param taxes the same for taxes
 * @param turnover the same for the value that is traded
 * @param positions the weight of holding the asset
 * @param trades the weight of trading it
 */
record SeparableSum(double fees, double taxes, double turnover, double positions, double trades) {
  static SeparableSum ofCharges(double fees, double taxes) {
    return new SeparableSum(fees, taxes, 0, 0, 0);
  }

  SeparableSum plus(SeparableSum other) {
    return new SeparableSum(
        fees + other.fees,
        taxes + other.taxes,
        turnover + other.turnover,
        positions + other.positions,
        trades + other.trades);
  }
}
