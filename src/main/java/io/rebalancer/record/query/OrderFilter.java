package io.rebalancer.record.query;

import io.rebalancer.book.order.OrderState;
import io.rebalancer.model.Side;
import org.jspecify.annotations.Nullable;

/**
 * A selection of orders. A field that is null selects all.
 *
 * @param sent when they went out
 */
public record OrderFilter(
    @Nullable String investorId,
    @Nullable String marketId,
    @Nullable OrderState state,
    @Nullable String symbol,
    @Nullable Side side,
    TimeRange sent) {}
