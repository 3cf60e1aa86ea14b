/** Walk-forward backtests that use the live service's book and solver. */
@NullMarked
package io.rebalancer.history.backtest;

import org.jspecify.annotations.NullMarked;
