/**
 * Internal: the order in which tax lots are sold, and a holding's gain and tax as functions of the
 * shares sold. The searches and the proof of a hold share them, and {@code Portfolio} checks the
 * solvers without them.
 */
@NullMarked
package io.rebalancer.model.tax;

import org.jspecify.annotations.NullMarked;
