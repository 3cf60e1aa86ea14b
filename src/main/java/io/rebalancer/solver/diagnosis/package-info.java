/**
 * Internal: the conflicting rules and the remedies of an infeasible problem, and the binding rules
 * of a solved one.
 */
@NullMarked
package io.rebalancer.solver.diagnosis;

import org.jspecify.annotations.NullMarked;
