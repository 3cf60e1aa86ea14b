package io.rebalancer.book.event;

import io.rebalancer.model.InvalidInputException;
import io.rebalancer.model.internal.InputRange;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/**
 * One price of one symbol.
 *
 * @param confirmed whether the price is accepted however far it jumps
 * @param split the ratio of a split at this time. The price is the one after the split.
 */
public record Tick(
    String symbol,
    double price,
    long timestamp,
    @Nullable String currency,
    boolean confirmed,
    @Nullable BigDecimal split) {

  public Tick {
    EventChecks.name("symbol", symbol);
    if (!(price > 0 && price <= InputRange.LARGEST_AMOUNT)) {
      throw new InvalidInputException(
          "price", "is " + price + ", but must be above 0 and at most 1e18");
    }
    if (currency != null) {
      EventChecks.name("currency", currency);
    }
    if (split != null) {
      EventChecks.split(split);
      split = StockSplit.unrounded(split);
    }
  }

  public Tick(String symbol, double price, long timestamp) {
    this(symbol, price, timestamp, null, false, null);
  }
}
