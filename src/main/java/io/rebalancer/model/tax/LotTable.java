package io.rebalancer.model.tax;

import io.rebalancer.model.GainsTax;
import io.rebalancer.model.Holding;
import io.rebalancer.model.Relief;
import io.rebalancer.model.TaxLot;
import io.rebalancer.model.Term;
import java.time.LocalDate;
import java.util.List;

/** A holding's tax lots at one price and date, oldest first, from which a curve is built. */
public final class LotTable {
  final double price;
  final double[] shares;
  final double[] basis;
  final double[] taxPerShare;
  final boolean[] replacement;
  private final GainsTax terms;
  private int size;

  /** A table to which {@code count} lots must be added. */
  public LotTable(int count, double price, GainsTax terms) {
    this.price = price;
    this.terms = terms;
    shares = new double[count];
    basis = new double[count];
    taxPerShare = new double[count];
    replacement = new boolean[count];
  }

  static LotTable of(Holding holding, double price, GainsTax terms, LocalDate date) {
    List<TaxLot> lots = holding.lots();
    double[] bases = holding.lotBases(price, terms.relief());
    LotTable table = new LotTable(lots.size(), price, terms);
    for (int j : ReliefOrder.oldestFirst(lots)) {
      TaxLot lot = lots.get(j);
      table.add(
          lot.shares(),
          bases[j],
          lot.term(date),
          lot.heldSince() == null && terms.isInWashWindow(lot.acquired(), date));
    }
    return table;
  }

  /**
   * Adds the next oldest lot.
   *
   * @param costBasis under {@link Relief#AVERAGE}, the holding's mean
   * @param isReplacement whether holding on to it washes another lot's loss
   */
  public void add(double lotShares, double costBasis, Term term, boolean isReplacement) {
    shares[size] = lotShares;
    basis[size] = costBasis;
    taxPerShare[size] = terms.perShare(price, costBasis, term);
    replacement[size++] = isReplacement;
  }

  public GainsCurve curve() {
    return new GainsCurveBuilder(this).build();
  }

  int[] orderOfSale() {
    return ReliefOrder.ofSale(terms.relief(), basis, taxPerShare);
  }
}
