package io.rebalancer.book.market;

import io.rebalancer.book.event.MarketPause;
import io.rebalancer.book.state.StateEntry;

/**
 * The stored form of a market's newest pause or resumption. It outlasts any version of the market.
 */
public record PauseState(MarketPause pause) implements StateEntry {
  public static final String KEY_PREFIX = "h/";

  @Override
  public String key() {
    return KEY_PREFIX + pause.marketId();
  }
}
