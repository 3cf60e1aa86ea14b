package io.rebalancer.history.backtest;

import io.rebalancer.book.event.Event;
import io.rebalancer.model.Allocation;

/** Sees what goes into a backtest's book, and the answers that the backtest acts on. */
interface BacktestListener {

  BacktestListener NONE = new BacktestListener() {};

  default void onEvent(Event event) {}

  default void onAllocation(Allocation allocation) {}
}
