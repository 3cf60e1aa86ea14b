/** Internal: why a problem is infeasible, what would help, and which rules bind an answer. */
@NullMarked
package io.rebalancer.solver.diagnosis;

import org.jspecify.annotations.NullMarked;
