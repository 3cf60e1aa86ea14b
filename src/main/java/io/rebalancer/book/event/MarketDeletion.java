package io.rebalancer.book.event;

/** Deletes a market. Its investors keep their accounts, and wait until it is sent again. */
public record MarketDeletion(String marketId, long timestamp) implements Event {}
