/**
 * The two-stage cutting-plane method of Andramonov and Corazza, which shares no search code with
 * the fast one. Steps and remarks are numbered as in their paper.
 */
@NullMarked
package io.rebalancer.solver.cuttingplane;

import org.jspecify.annotations.NullMarked;
