package io.rebalancer.history.backtest;

import java.util.List;

/**
 * A strategy's result after the gains tax.
 *
 * @param years those with a sale, without the final one
 * @param value the last value, less the tax that is owed on the sales so far
 * @param valueAfterSale what is left once every holding is sold too, and its charges and tax paid
 */
record AfterTax(List<TaxYear> years, double value, double valueAfterSale) {

  TaxYear.Gains gains() {
    return years.stream().map(TaxYear::gains).reduce(TaxYear.Gains.NONE, TaxYear.Gains::plus);
  }

  /** Paid or owed. */
  double tax() {
    return years.stream().mapToDouble(TaxYear::tax).sum();
  }

  /** The losses that are still unused, as an amount of 0 or more. */
  double carriedLoss() {
    return years.isEmpty() ? 0 : 0 - years.get(years.size() - 1).carried().net();
  }
}
