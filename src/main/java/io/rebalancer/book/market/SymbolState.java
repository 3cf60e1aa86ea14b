package io.rebalancer.book.market;

import io.rebalancer.book.event.StockSplit;
import io.rebalancer.book.state.StateEntry;
import java.util.List;

/** The splits of a symbol, oldest first, and its prices as each kind of guard sees them. */
public record SymbolState(String symbol, List<StockSplit> splits, List<GuardedPrice> tracks)
    implements StateEntry {
  @Override
  public String key() {
    return "s/" + symbol;
  }
}
