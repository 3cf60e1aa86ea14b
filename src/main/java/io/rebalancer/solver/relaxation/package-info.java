/** Internal: lower bounds, from the Lagrangian dual that separates the assets. */
@NullMarked
package io.rebalancer.solver.relaxation;

import org.jspecify.annotations.NullMarked;
