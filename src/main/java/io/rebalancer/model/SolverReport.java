package io.rebalancer.model;

import org.jspecify.annotations.Nullable;

/**
 * What a solve proved, and what it took.
 *
 * @param lowerBound no feasible allocation has less variance; 0 where none is feasible
 * @param gap (variance - lowerBound) / variance, or null where there is no allocation
 * @param warmStarted whether it began from a previous allocation, repaired or not
 */
public record SolverReport(
    SolverMethod method,
    double lowerBound,
    @Nullable Double gap,
    boolean warmStarted,
    long nodes,
    double millis) {}
