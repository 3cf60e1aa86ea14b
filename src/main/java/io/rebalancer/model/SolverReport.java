package io.rebalancer.model;

import org.jspecify.annotations.Nullable;

/**
 * The bound that a solve proved, and the work that it took.
 *
 * @param lowerBound a lower bound on the loss of every feasible allocation, or without an objective
 *     on the variance; 0 if there is none
 * @param gap (loss - lowerBound) / capital, or (variance - lowerBound) / variance; null if there is
 *     no allocation
 * @param warmStarted whether the search began from a previous allocation, even one that it had to
 *     repair
 */
public record SolverReport(
    SolverMethod method,
    double lowerBound,
    @Nullable Double gap,
    boolean warmStarted,
    long nodes,
    double millis) {}
