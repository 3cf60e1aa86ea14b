package io.rebalancer.model;

/** The target holding of one asset. {@code lots} is fractional if it includes an odd lot. */
public record Position(
    String symbol, double lots, double shares, double price, double value, double weight) {}
