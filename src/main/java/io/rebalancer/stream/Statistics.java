package io.rebalancer.stream;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.LongConsumer;
import java.util.function.LongSupplier;

/**
 * Counters of this instance's work since it started. Work that is aborted and redone counts twice.
 */
public final class Statistics {
  final LongAdder priceEvents = new LongAdder();
  final LongAdder solves = new LongAdder();
  final LongAdder published = new LongAdder();
  final LongAdder rejections = new LongAdder();
  final LongAdder backlog = new LongAdder();

  private final LongSupplier consumerLag;
  private final List<LongConsumer> latencyListeners = new CopyOnWriteArrayList<>();

  Statistics(LongSupplier consumerLag) {
    this.consumerLag = consumerLag;
  }

  /** Ticks and snapshots that held a valid price. */
  public long priceEvents() {
    return priceEvents.sum();
  }

  public long solves() {
    return solves.sum();
  }

  public long published() {
    return published.sum();
  }

  public long rejections() {
    return rejections.sum();
  }

  /** The number of investors who are due to be solved. */
  public long backlog() {
    return backlog.sum();
  }

  /** The number of records that the stream threads have yet to read. */
  public long consumerLag() {
    return consumerLag.getAsLong();
  }

  /**
   * Adds a listener for the milliseconds from an input record's timestamp to the allocation that it
   * causes.
   */
  public void onLatency(LongConsumer listener) {
    latencyListeners.add(listener);
  }

  void recordLatency(long millis) {
    for (LongConsumer listener : latencyListeners) {
      listener.accept(millis);
    }
  }
}
