package io.rebalancer.solver.formulation;

/**
 * A sum Σφᵢ(xᵢ) with one term for each asset, which need not be linear. A term is the weighted sum
 * of what the asset's trade adds to each of seven totals.
 *
 * @param fees the weight of one unit of money in fees
 * @param taxes the same for taxes
 * @param turnover the same for the value that is traded
 * @param realisedGain the same for the gain that a sale realises, which may be negative
 * @param gainsTax the same for the tax on that gain
 * @param positions the weight of holding the asset
 * @param trades the weight of trading it
 */
record SeparableSum(
    double fees,
    double taxes,
    double turnover,
    double realisedGain,
    double gainsTax,
    double positions,
    double trades) {
  static final SeparableSum ZERO = ofCharges(0, 0);

  static SeparableSum ofCharges(double fees, double taxes) {
    return new SeparableSum(fees, taxes, 0, 0, 0, 0, 0);
  }

  static SeparableSum ofTurnover(double weight) {
    return new SeparableSum(0, 0, weight, 0, 0, 0, 0);
  }

  static SeparableSum ofGains(double realisedGain, double gainsTax) {
    return new SeparableSum(0, 0, 0, realisedGain, gainsTax, 0, 0);
  }

  static SeparableSum ofCounts(double positions, double trades) {
    return new SeparableSum(0, 0, 0, 0, 0, positions, trades);
  }

  SeparableSum plus(SeparableSum other) {
    return new SeparableSum(
        fees + other.fees,
        taxes + other.taxes,
        turnover + other.turnover,
        realisedGain + other.realisedGain,
        gainsTax + other.gainsTax,
        positions + other.positions,
        trades + other.trades);
  }
}
