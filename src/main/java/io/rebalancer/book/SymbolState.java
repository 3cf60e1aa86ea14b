package io.rebalancer.book;

import java.util.List;

/** The splits of a symbol, oldest first, and its prices as each kind of guard sees them. */
public record SymbolState(String symbol, List<Split> splits, List<Track> tracks) implements Stored {
  @Override
  public String key() {
    return "s/" + symbol;
  }
}
