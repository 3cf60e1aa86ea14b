/** Compares the solver with its alternatives, over many accounts on real prices. */
@NullMarked
package io.rebalancer.history.experiments;

import org.jspecify.annotations.NullMarked;
