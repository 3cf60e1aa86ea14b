package io.rebalancer.book;

import io.rebalancer.model.Market;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Subscription;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A market's prices as its guards see them.
 *
 * @param revision changes whenever anything else here does
 * @param prices in asset order
 * @param asOf the time of the newest good price
 * @param silent whether the feed has been silent past {@code maxSilenceSeconds}
 */
public record Quotes(
    String marketId, long revision, List<Price> prices, @Nullable Instant asOf, boolean silent) {

  /** How far a price is trusted. An asset whose price is stale or suspect is not traded. */
  public enum State {
    GOOD,
    STALE,
    SUSPECT,
    MISSING
  }

  /**
   * The last good price of one asset.
   *
   * @param price NaN where the state is {@code MISSING}, and then the timestamp means nothing
   * @param refusedPrice the newer price that made it {@code SUSPECT}
   */
  public record Price(
      String symbol, State state, double price, long timestamp, @Nullable Double refusedPrice) {

    boolean isFrozen() {
      return state == State.STALE || state == State.SUSPECT;
    }
  }

  public Quotes {
    prices = List.copyOf(prices);
  }

  /** The problem that a book would solve at these prices. */
  public Problem problem(Market market, Subscription subscription) {
    return new PriceSheet(market, this).problem(subscription);
  }
}
