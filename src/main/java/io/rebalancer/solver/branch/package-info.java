/** Internal: the fast method, branch and bound over one asset's lots at a time. */
@NullMarked
package io.rebalancer.solver.branch;

import org.jspecify.annotations.NullMarked;
