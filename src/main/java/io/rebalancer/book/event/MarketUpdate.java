package io.rebalancer.book.event;

import io.rebalancer.model.Market;

/** A market that replaces the one of its id, unless that one is newer. */
public record MarketUpdate(Market market, long timestamp) implements Event {}
