/** Compares the solver with the rounded classical answer, over many accounts on real prices. */
@NullMarked
package io.rebalancer.history.experiments;

import org.jspecify.annotations.NullMarked;
