package io.rebalancer.solver.branch;

/**
 * A division of one asset's trades into those up to {@code below} and those from {@code above} on.
 *
 * @param downward how far the relaxation's weight must fall to reach the lower child
 * @param upward how far it must rise to reach the upper child
 * @param atJump whether it separates trading from not trading, or holding from not holding, where a
 *     separable term jumps
 */
record Branch(
    int asset, double below, double above, double downward, double upward, boolean atJump) {}
