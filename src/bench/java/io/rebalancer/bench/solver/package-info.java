/** The solver beside general solvers: the peers, their formulation, the problems and the timing. */
@NullMarked
package io.rebalancer.bench.solver;

import org.jspecify.annotations.NullMarked;
