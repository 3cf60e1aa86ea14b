package io.rebalancer.book.ledger;

import io.rebalancer.book.event.StockSplit;
import io.rebalancer.model.Holding;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The shares of one symbol in a ledger.
 *
 * @param basis the average price paid for a share; null until it is fixed at a first price
 * @param datedAt the splits after this time are not yet in it
 */
public record LedgerPosition(
    String symbol, BigDecimal shares, @Nullable BigDecimal basis, long datedAt) {
  /** The same stake after the splits up to and including a time. */
  public LedgerPosition at(long time, List<StockSplit> splits) {
    LedgerPosition stake = this;
    for (StockSplit split : splits) {
      if (split.timestamp() > datedAt && split.timestamp() <= time) {
        BigDecimal newBasis = stake.basis == null ? null : split.price(stake.basis);
        stake = new LedgerPosition(symbol, split.shares(stake.shares), newBasis, split.timestamp());
      }
    }
    return stake;
  }

  /** Fixes the basis at a price in today's shares. */
  public LedgerPosition withBasis(double price, List<StockSplit> splits) {
    BigDecimal then = BigDecimal.valueOf(price);
    for (StockSplit split : splits) {
      then = split.timestamp() > datedAt ? then.multiply(split.ratio()) : then;
    }
    return new LedgerPosition(symbol, shares, then, datedAt);
  }

  /**
   * Restates a basis that is the price of some time, if a split lies between that and the stake.
   */
  public LedgerPosition withBasisAcross(StockSplit split, long pricedAt) {
    boolean priceIsAfter = split.timestamp() <= pricedAt;
    if (basis == null || priceIsAfter == (split.timestamp() <= datedAt)) {
      return this;
    }
    return new LedgerPosition(
        symbol, shares, priceIsAfter ? basis.multiply(split.ratio()) : split.price(basis), datedAt);
  }

  /** Adds a purchase that is in the same shares, at average cost. */
  public LedgerPosition plus(LedgerPosition bought) {
    BigDecimal total = shares.add(bought.shares);
    BigDecimal average =
        basis == null || bought.basis == null
            ? null
            : basis
                .multiply(shares)
                .add(bought.basis.multiply(bought.shares))
                .divide(total, MathContext.DECIMAL128);
    return new LedgerPosition(symbol, total, average, Math.max(datedAt, bought.datedAt));
  }

  public Holding holding() {
    return new Holding(symbol, shares.doubleValue(), basis == null ? null : basis.doubleValue());
  }
}
