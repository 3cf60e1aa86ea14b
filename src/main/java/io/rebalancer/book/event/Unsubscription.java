package io.rebalancer.book.event;

/** Ends an investor's subscription and closes the account. */
public record Unsubscription(String investorId, long timestamp) implements Event {}
