package io.rebalancer.model;

/**
 * The difference between a holding and its target position. Sizes are positive on both sides. It is
 * not an order: net it against the orders that are still open.
 */
public record Trade(
    String symbol, Side side, double lots, double shares, double value, double fee, double tax) {}
