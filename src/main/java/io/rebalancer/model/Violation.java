package io.rebalancer.model;

import org.jspecify.annotations.Nullable;

/**
 * A rule that a portfolio breaks.
 *
 * @param rule {@code budget}, {@code wholeLots}, {@code noShortSales}, or a path in the
 *     subscription such as {@code feeCap} or {@code limits.groups.Energy.max}
 * @param symbol the asset, or null for a rule about the whole portfolio
 * @param excess the size of the violation: in money, or in positions or lots for a rule that counts
 *     those
 */
public record Violation(String rule, @Nullable String symbol, double excess) {}
