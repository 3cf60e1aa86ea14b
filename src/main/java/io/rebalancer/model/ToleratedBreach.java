package io.rebalancer.model;

import org.jspecify.annotations.Nullable;

/**
 * A limit that the account misses within its {@link Tolerance}, and that has therefore moved.
 *
 * @param rule named as in {@link Violation#rule}
 * @param symbol the asset, or null for a rule about the whole portfolio
 * @param limit the subscription's limit, as a fraction of capital
 * @param movedTo the limit that applied instead: where the account stands
 */
public record ToleratedBreach(String rule, @Nullable String symbol, double limit, double movedTo) {}
