package io.rebalancer.stream;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.LongConsumer;
import java.util.function.LongSupplier;

/** What this instance has done since it started. Work that a crash undoes is counted again. */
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

  /** The investors who are waiting for an answer. */
  public long backlog() {
    return backlog.sum();
  }

  /** The records that are waiting to be read. */
  public long consumerLag() {
    return consumerLag.getAsLong();
  }

  /** Reports the milliseconds from an event's record to the allocation that answers it. */
  public void onLatency(LongConsumer listener) {
    latencyListeners.add(listener);
  }

  void answeredAfter(long millis) {
    for (LongConsumer listener : latencyListeners) {
      listener.accept(millis);
    }
  }
}
