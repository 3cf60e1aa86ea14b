/**
 * Internal: a problem restated in weights, as a quadratic objective under linear and separable
 * constraints.
 */
@NullMarked
package io.rebalancer.solver.formulation;

import org.jspecify.annotations.NullMarked;
