package io.rebalancer.book.market;

import io.rebalancer.book.event.StockSplit;
import io.rebalancer.book.state.StateEntry;
import java.util.List;

/** What is stored of a {@link SymbolPrices}. The splits are oldest first. */
public record SymbolState(String symbol, List<StockSplit> splits, List<GuardedPrice> prices)
    implements StateEntry {
  @Override
  public String key() {
    return "s/" + symbol;
  }
}
