package io.rebalancer.solver.formulation;

import io.rebalancer.model.Charge;
import io.rebalancer.model.Subscription;
import java.util.List;

/** The sums in which every asset has a term, in the order of {@link PiecewiseTerms}' columns. */
final class TermColumns {
  final SeparableSum[] sums;

  /** The rules that some sum needs. */
  final List<Charge> feeRules;

  final List<Charge> taxRules;

  /** By column, whether it is piecewise linear. It is not if it sums a charge with a power term. */
  final boolean[] exact;

  final boolean allExact;
  final boolean countsPositions;
  final boolean countsTrades;
  final boolean countsGains;

  TermColumns(Subscription terms, List<SeparableSum> sums) {
    this.sums = sums.toArray(new SeparableSum[0]);
    SeparableSum total = SeparableSum.ZERO;
    boolean powerInFees = hasPower(terms.fees());
    boolean powerInTaxes = hasPower(terms.taxes());
    exact = new boolean[sums.size()];
    for (int j = 0; j < exact.length; j++) {
      SeparableSum sum = sums.get(j);
      exact[j] = !((powerInFees && sum.fees() > 0) || (powerInTaxes && sum.taxes() > 0));
      total = total.plus(sum);
    }
    feeRules = total.fees() > 0 ? terms.fees() : List.of();
    taxRules = total.taxes() > 0 ? terms.taxes() : List.of();
    allExact = !hasPower(feeRules) && !hasPower(taxRules);
    countsPositions = total.positions() > 0;
    countsTrades = total.trades() > 0;
    countsGains = total.realisedGain() + total.gainsTax() > 0;
  }

  private static boolean hasPower(List<Charge> rules) {
    for (Charge rule : rules) {
      if (rule.power() != null) {
        return true;
      }
    }
    return false;
  }

  /** Each column's term for one asset's amounts of money, and whether it is held and traded. */
  double[] values(
      double fees,
      double taxes,
      double turnover,
      double gain,
      double gainsTax,
      boolean position,
      boolean trade) {
    double[] values = new double[sums.length];
    for (int j = 0; j < values.length; j++) {
      SeparableSum sum = sums[j];
      values[j] =
          sum.fees() * fees
              + sum.taxes() * taxes
              + sum.turnover() * turnover
              + sum.realisedGain() * gain
              + sum.gainsTax() * gainsTax
              + (position ? sum.positions() : 0)
              + (trade ? sum.trades() : 0);
    }
    return values;
  }
}
