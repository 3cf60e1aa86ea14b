package io.rebalancer.stream;

import static java.util.Objects.requireNonNull;

import io.rebalancer.book.order.OpenOrderFigures;
import io.rebalancer.solver.AnswerSource;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.LongConsumer;
import java.util.function.LongSupplier;

/**
 * Counters of this instance's work since it started. Work that is aborted and redone counts twice.
 */
public final class Statistics {
  final LongAdder priceEvents = new LongAdder();
  final LongAdder published = new LongAdder();
  final LongAdder orders = new LongAdder();
  final LongAdder rejections = new LongAdder();
  final LongAdder backlog = new LongAdder();
  final Map<BookProcessor, OpenOrderFigures> openOrders = new ConcurrentHashMap<>();

  private final Map<AnswerSource, LongAdder> answers = new EnumMap<>(AnswerSource.class);
  private final LongSupplier consumerLag;
  private final List<LongConsumer> latencyListeners = new CopyOnWriteArrayList<>();

  Statistics(LongSupplier consumerLag) {
    this.consumerLag = consumerLag;
    for (AnswerSource source : AnswerSource.values()) {
      answers.put(source, new LongAdder());
    }
  }

  /** Ticks and snapshots that held a valid price. */
  public long priceEvents() {
    return priceEvents.sum();
  }

  /** Answers from every source, whether or not they were published. */
  public long solves() {
    return answers.values().stream().mapToLong(LongAdder::sum).sum();
  }

  public long answers(AnswerSource source) {
    return requireNonNull(answers.get(source)).sum();
  }

  void addAnswers(AnswerSource source, long count) {
    requireNonNull(answers.get(source)).add(count);
  }

  public long published() {
    return published.sum();
  }

  public long orders() {
    return orders.sum();
  }

  /** The open orders of the books that this instance runs. */
  public long openOrders() {
    return openOrders.values().stream().mapToLong(OpenOrderFigures::count).sum();
  }

  /** The age of the oldest of those, or 0 if there is none. */
  public double oldestOpenOrderSeconds() {
    long now = System.currentTimeMillis();
    long oldest =
        openOrders.values().stream()
            .mapToLong(OpenOrderFigures::oldestSentAt)
            .reduce(now, Math::min);
    return (now - oldest) / 1e3;
  }

  public long rejections() {
    return rejections.sum();
  }

  /** The number of investors who have not been checked at the newest prices. */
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
