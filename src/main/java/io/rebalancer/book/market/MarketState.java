package io.rebalancer.book.market;

import io.rebalancer.book.state.StateEntry;
import io.rebalancer.model.Market;
import org.jspecify.annotations.Nullable;

/**
 * The stored version of a market. A deleted market is kept as null, so that an older version cannot
 * return.
 */
public record MarketState(String marketId, @Nullable Market market, long timestamp, long revision)
    implements StateEntry {

  @Override
  public String key() {
    return "m/" + marketId;
  }
}
