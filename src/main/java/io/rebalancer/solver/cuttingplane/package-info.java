/**
 * The two-stage method of Andramonov and Corazza, which shares no search code with the fast one.
 */
@NullMarked
package io.rebalancer.solver.cuttingplane;

import org.jspecify.annotations.NullMarked;
