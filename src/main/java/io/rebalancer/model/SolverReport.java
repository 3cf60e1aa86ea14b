package io.rebalancer.model;

import org.jspecify.annotations.Nullable;

/**
 * The bound that a solve proved, and the work that it took.
 *
 * @param lowerBound a lower bound on the variance of every feasible allocation; 0 if there is none
 * @param gap the relative gap, (variance - lowerBound) / variance; null if there is no allocation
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
