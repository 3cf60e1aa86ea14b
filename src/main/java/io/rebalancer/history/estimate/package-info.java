/** Turns price history into a market, with yearly expected returns and risk. */
@NullMarked
package io.rebalancer.history.estimate;

import org.jspecify.annotations.NullMarked;
