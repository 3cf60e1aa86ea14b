/**
 * Internal: enumeration of whole lots around the continuous optimum, as a closest-vector search.
 */
@NullMarked
package io.rebalancer.solver.lattice;

import org.jspecify.annotations.NullMarked;
