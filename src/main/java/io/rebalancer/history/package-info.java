/** From price history to evidence: reading, estimating, backtesting, studying and reporting. */
@NullMarked
package io.rebalancer.history;

import org.jspecify.annotations.NullMarked;
