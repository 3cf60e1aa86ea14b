/** Walks an account forward through history, with the book and solver of the live service. */
@NullMarked
package io.rebalancer.history.backtest;

import org.jspecify.annotations.NullMarked;
