/** Offline analysis of price history: reading, estimation, backtests, studies and reports. */
@NullMarked
package io.rebalancer.history;

import org.jspecify.annotations.NullMarked;
