/**
 * Internal: lower bounds from the Lagrangian dual, which separates into one small problem for each
 * asset. Read {@code LagrangianBound} first for the formula, then {@code Relaxation} for how it is
 * maximised.
 */
@NullMarked
package io.rebalancer.solver.relaxation;

import org.jspecify.annotations.NullMarked;
