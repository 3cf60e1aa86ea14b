package io.rebalancer.history.backtest;

import io.rebalancer.book.event.Event;
import io.rebalancer.model.Allocation;

/** Receives the events that a backtest applies to its book, and the allocations that it acts on. */
interface BacktestListener {

  BacktestListener NONE = new BacktestListener() {};

  default void onEvent(Event event) {}

  default void onAllocation(Allocation allocation) {}
}
