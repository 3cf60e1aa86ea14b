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
 * @param basis the average price paid for a share. If the subscription left it out, it is null
 *     until it is set to the first price.
 * @param datedAt the splits up to this time are in {@code shares} and {@code basis}, and later ones
 *     are not
 */
public record LedgerPosition(
    String symbol, BigDecimal shares, @Nullable BigDecimal basis, long datedAt) {
  /** The position adjusted for the splits up to and including a time. */
  LedgerPosition adjustedTo(long time, List<StockSplit> splits) {
    LedgerPosition position = this;
    for (StockSplit split : splits) {
      if (split.timestamp() > datedAt && split.timestamp() <= time) {
        BigDecimal newBasis = position.basis == null ? null : split.price(position.basis);
        position =
            new LedgerPosition(symbol, split.shares(position.shares), newBasis, split.timestamp());
      }
    }
    return position;
  }

  /**
   * Sets the basis from today's price, undoing the splits after {@code datedAt}: 25 after a 4-for-1
   * becomes 100.
   */
  LedgerPosition withBasis(double price, List<StockSplit> splits) {
    BigDecimal adjusted = BigDecimal.valueOf(price);
    for (StockSplit split : splits) {
      adjusted = split.timestamp() > datedAt ? adjusted.multiply(split.ratio()) : adjusted;
    }
    return new LedgerPosition(symbol, shares, adjusted, datedAt);
  }

  /**
   * Corrects a basis that was taken from a price at {@code pricedAt}, if the split lies between
   * that time and the position's date.
   */
  LedgerPosition withBasisAcross(StockSplit split, long pricedAt) {
    boolean priceIsAfter = split.timestamp() <= pricedAt;
    if (basis == null || priceIsAfter == (split.timestamp() <= datedAt)) {
      return this;
    }
    return new LedgerPosition(
        symbol, shares, priceIsAfter ? basis.multiply(split.ratio()) : split.price(basis), datedAt);
  }

  /** Adds a purchase at average cost. Both must be adjusted for the same splits. */
  LedgerPosition plus(LedgerPosition bought) {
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

  Holding holding() {
    return new Holding(symbol, shares.doubleValue(), basis == null ? null : basis.doubleValue());
  }
}
