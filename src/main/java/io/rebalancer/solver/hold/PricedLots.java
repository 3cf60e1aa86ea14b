package io.rebalancer.solver.hold;

import static java.util.Objects.requireNonNull;

import io.rebalancer.model.GainsTax;
import io.rebalancer.model.Relief;
import io.rebalancer.model.Term;
import io.rebalancer.model.tax.GainsCurve;
import io.rebalancer.model.tax.LotTable;
import java.time.LocalDate;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * What sales realise at one set of prices, on one date. It is reused, and takes every lot's term,
 * order and window afresh at each check, so no proof outlives a date on which they change.
 */
final class PricedLots {
  /** With a larger credit, as a multiple of capital, rounding errors could spoil a bound. */
  private static final double MAX_CREDIT = 1e4;

  /**
   * By held asset, under a gains tax: no sale has less tax or less gain than this fraction of its
   * value. They take one pass over the lots. Washes are left out, since those only add to both.
   */
  final double[] leastTaxRate;

  final double[] leastGainRate;

  private final PricedAccount priced;
  private LocalDate date = LocalDate.MAX;

  /** A lot is long-term if its term counts from this day or an earlier one. */
  private int lastLongStart;

  PricedLots(int capacity, PricedAccount priced) {
    this.priced = priced;
    leastTaxRate = new double[capacity];
    leastGainRate = new double[capacity];
  }

  /**
   * Returns false if the date is invalid, or a basis is outside the range in which a proof holds.
   */
  boolean load(PackedAccount account, @Nullable LocalDate asOf) {
    PackedLots lots = account.lots;
    if (lots == null || lots.gainsTax == null) {
      return lots == null || lots.admits(asOf);
    }
    if (!lots.admits(asOf)
        || lots.largestCost * Math.max(1, account.taxWeight) > MAX_CREDIT * priced.capital) {
      return false;
    }
    setDate(requireNonNull(asOf));
    for (int k = 0; k < account.assets.length; k++) {
      if (account.shares[k] > 0) {
        loadLeastRates(lots, lots.gainsTax, k, account.assets[k]);
      }
    }
    return true;
  }

  private void setDate(LocalDate asOf) {
    if (!asOf.equals(date)) {
      LocalDate start = asOf.minusYears(1);
      while (Term.of(start, asOf) == Term.SHORT) {
        start = start.minusDays(1);
      }
      date = asOf;
      lastLongStart = PackedLots.day(start);
    }
  }

  /** The least means over the first lots sold or, where that takes a sort, over any one lot. */
  private void loadLeastRates(PackedLots lots, GainsTax terms, int entry, int asset) {
    Relief relief = terms.relief();
    boolean byAge = relief != Relief.HIFO && relief != Relief.LEAST_TAX;
    int start = lots.starts[entry];
    int end = lots.starts[entry + 1];
    double price = priced.price[asset];
    double sold = 0;
    double tax = 0;
    double gain = 0;
    double leastTax = Double.POSITIVE_INFINITY;
    double leastGain = Double.POSITIVE_INFINITY;
    for (int j = start; j < end; j++) {
      int lot = relief == Relief.LIFO ? start + end - 1 - j : j;
      double basis = basis(lots, relief, lot, asset);
      double lotTax = terms.perShare(price, basis, term(lots, lot));
      double lotGain = price - basis;
      sold += lots.shares[lot];
      if (byAge) {
        tax += lots.shares[lot] * lotTax;
        gain += lots.shares[lot] * lotGain;
        lotTax = tax / sold;
        lotGain = gain / sold;
      }
      leastTax = lotTax < leastTax ? lotTax : leastTax;
      leastGain = lotGain < leastGain ? lotGain : leastGain;
    }
    // The lots may add up to a little less than the holding, and the rest realises nothing.
    double covered = Math.min(1, sold / priced.shares[asset]);
    leastTaxRate[asset] = (leastTax > 0 ? covered * leastTax : leastTax) / price;
    leastGainRate[asset] = (leastGain > 0 ? covered * leastGain : leastGain) / price;
  }

  private double basis(PackedLots lots, Relief relief, int lot, int asset) {
    if (relief == Relief.AVERAGE) {
      return priced.meanBasis[asset];
    }
    return Double.isNaN(lots.basis[lot]) ? priced.price[asset] : lots.basis[lot];
  }

  private Term term(PackedLots lots, int lot) {
    int start = lots.termStart(lot);
    return start != PackedLots.UNDATED && start <= lastLongStart ? Term.LONG : Term.SHORT;
  }

  /** Returns true if the loaded date is within the wash window of this day. */
  boolean isInWashWindow(GainsTax terms, int day) {
    return terms.isInWashWindow(PackedLots.date(day), date);
  }

  /** The exact gain and tax of a held asset's sales. */
  GainsCurve curve(PackedAccount account, int asset) {
    PackedLots lots = account.lots;
    if (lots == null || lots.gainsTax == null) {
      return GainsCurve.NONE;
    }
    GainsTax terms = lots.gainsTax;
    int entry = Arrays.binarySearch(account.assets, asset);
    int start = lots.starts[entry];
    LotTable table = new LotTable(lots.starts[entry + 1] - start, priced.price[asset], terms);
    for (int lot = start; lot < lots.starts[entry + 1]; lot++) {
      boolean isReplacement =
          lots.heldSince[lot] == PackedLots.UNDATED && isInWashWindow(terms, lots.acquired[lot]);
      table.add(
          lots.shares[lot],
          basis(lots, terms.relief(), lot, asset),
          term(lots, lot),
          isReplacement);
    }
    return table.curve();
  }
}
