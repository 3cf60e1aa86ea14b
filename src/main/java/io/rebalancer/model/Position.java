package io.rebalancer.model;

/** What to hold of one asset. {@code lots} has a fraction where an odd remainder is held. */
public record Position(
    String symbol, double lots, double shares, double price, double value, double weight) {}
