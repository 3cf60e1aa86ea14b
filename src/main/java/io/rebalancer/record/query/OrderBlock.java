package io.rebalancer.record.query;

import static java.util.Comparator.comparing;
import static java.util.Comparator.naturalOrder;
import static java.util.Comparator.nullsFirst;
import static java.util.Objects.requireNonNull;

import io.rebalancer.model.Side;
import java.math.BigDecimal;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/**
 * The sum of the orders on one side of one asset.
 *
 * @param openShares what its open orders have yet to fill
 * @param value of all its shares at their reference prices, in the key's currency
 */
public record OrderBlock(
    BlockKey key,
    long orders,
    BigDecimal shares,
    BigDecimal filledShares,
    BigDecimal openShares,
    BigDecimal value) {

  /** It has the currency, since a new version of a market may change an asset's. */
  public record BlockKey(String marketId, String symbol, Side side, @Nullable String currency) {
    public static final Comparator<BlockKey> ORDER =
        comparing(BlockKey::marketId)
            .thenComparing(BlockKey::symbol)
            .thenComparing(key -> key.side().name())
            .thenComparing(BlockKey::currency, nullsFirst(naturalOrder()));

    public BlockKey {
      requireNonNull(marketId);
      requireNonNull(symbol);
      requireNonNull(side);
    }
  }
}
