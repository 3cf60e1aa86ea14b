package io.rebalancer.book.order;

/**
 * A book's open orders, in figures.
 *
 * @param oldestSentAt in epoch milliseconds; {@link Long#MAX_VALUE} if none is open
 */
public record OpenOrderFigures(long count, long oldestSentAt) {}
