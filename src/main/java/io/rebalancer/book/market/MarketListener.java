package io.rebalancer.book.market;

import io.rebalancer.book.event.MarketPause;
import io.rebalancer.book.event.SourceRecord;
import io.rebalancer.model.Market;
import org.jspecify.annotations.Nullable;

/** Is told about markets and refused prices. Every book reports the same for the same event. */
public interface MarketListener {
  /** A market has been accepted, or with null deleted. */
  default void market(String marketId, @Nullable Market market) {}

  /** A market has been paused or resumed. */
  default void paused(MarketPause pause) {}

  default void priceRefused(SourceRecord source, String error) {}
}
