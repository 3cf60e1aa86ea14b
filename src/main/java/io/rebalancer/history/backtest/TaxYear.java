package io.rebalancer.history.backtest;

import io.rebalancer.model.GainsTax;
import java.time.LocalDate;

/**
 * One tax year of a backtest's account.
 *
 * @param gains what the year's sales realised
 * @param tax below 0 for a refund
 * @param carried the net losses, of this year and earlier ones, that are still unused; 0 or below
 */
record TaxYear(LocalDate start, Gains gains, double tax, Gains carried) {

  /** Net gains by term. They leave out the losses that wash sales disallowed. */
  record Gains(double shortTerm, double longTerm, double disallowedLoss) {
    static final Gains NONE = new Gains(0, 0, 0);

    Gains plus(Gains other) {
      return new Gains(
          shortTerm + other.shortTerm,
          longTerm + other.longTerm,
          disallowedLoss + other.disallowedLoss);
    }

    double net() {
      return shortTerm + longTerm;
    }
  }

  /** Taxes a year's gains, after the losses that the year before carried forward. */
  static TaxYear assess(
      LocalDate start, Gains gains, Gains broughtForward, GainsTax rates, NetLosses netLosses) {
    if (netLosses == NetLosses.REFUND) {
      return new TaxYear(start, gains, tax(gains.shortTerm, gains.longTerm, rates), Gains.NONE);
    }
    Gains sum = gains.plus(broughtForward);
    // A loss of one term offsets a gain of the other, and what is left keeps its own term.
    double shortTerm =
        Math.max(Math.min(0, sum.shortTerm), Math.min(sum.net(), Math.max(0, sum.shortTerm)));
    double longTerm = sum.net() - shortTerm;
    return new TaxYear(
        start,
        gains,
        tax(Math.max(0, shortTerm), Math.max(0, longTerm), rates),
        new Gains(Math.min(0, shortTerm), Math.min(0, longTerm), 0));
  }

  private static double tax(double shortTerm, double longTerm, GainsTax rates) {
    return rates.shortTermRate() * shortTerm + rates.longTermRate() * longTerm;
  }
}
