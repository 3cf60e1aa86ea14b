package io.rebalancer.book.event;

import io.rebalancer.model.Market;

/** Creates or replaces a market, unless the present version has a newer timestamp. */
public record MarketUpdate(Market market, long timestamp) implements Event {}
