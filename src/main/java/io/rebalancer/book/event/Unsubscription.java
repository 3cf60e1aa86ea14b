package io.rebalancer.book.event;

/** The end of an investor's subscription and account. */
public record Unsubscription(String investorId, long timestamp) implements Event {}
