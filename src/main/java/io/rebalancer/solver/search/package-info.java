/** Internal: what every exact method is given, and what it gives back. */
@NullMarked
package io.rebalancer.solver.search;

import org.jspecify.annotations.NullMarked;
