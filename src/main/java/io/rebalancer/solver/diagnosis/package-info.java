/**
 * Internal: the conflicting rules and the remedies of an infeasible problem, and the binding rules
 * and the explanation of a solved one.
 */
@NullMarked
package io.rebalancer.solver.diagnosis;

import org.jspecify.annotations.NullMarked;
