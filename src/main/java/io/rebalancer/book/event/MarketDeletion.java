package io.rebalancer.book.event;

/** The end of a market. Its investors keep their accounts, and wait for it to come back. */
public record MarketDeletion(String marketId, long timestamp) implements Event {}
