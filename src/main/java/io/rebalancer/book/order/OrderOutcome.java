package io.rebalancer.book.order;

import org.jspecify.annotations.Nullable;

/**
 * The end of an order. It is final, whatever fills or cancels come later.
 *
 * @param state never {@code OPEN}
 * @param reason that of its {@code ORDER_END}, if any
 */
public record OrderOutcome(
    String investorId,
    long sequence,
    String orderId,
    OrderState state,
    @Nullable String reason,
    long timestamp) {}
