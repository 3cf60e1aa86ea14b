/** Sets the solver beside the rounded classical answer, over many accounts on real prices. */
@NullMarked
package io.rebalancer.history.experiments;

import org.jspecify.annotations.NullMarked;
