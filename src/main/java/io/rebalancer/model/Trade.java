package io.rebalancer.model;

/** The distance from a holding to its position. Sizes are positive. It is not an order. */
public record Trade(
    String symbol, Side side, double lots, double shares, double value, double fee, double tax) {}
