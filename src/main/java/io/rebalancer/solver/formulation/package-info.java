/** Internal: a problem restated in weights, as a quadratic under separable rows. */
@NullMarked
package io.rebalancer.solver.formulation;

import org.jspecify.annotations.NullMarked;
