package io.rebalancer.book.market;

import io.rebalancer.book.state.StateEntry;
import io.rebalancer.model.Market;
import org.jspecify.annotations.Nullable;

/** The newest word on a market. A deleted one is null, and stays so that no older one returns. */
public record MarketState(String marketId, @Nullable Market market, long timestamp, long revision)
    implements StateEntry {

  @Override
  public String key() {
    return "m/" + marketId;
  }
}
