package io.rebalancer.bench.load;

import io.rebalancer.book.event.PriceUpdate;
import io.rebalancer.book.event.Tick;
import io.rebalancer.json.PriceJson;
import io.rebalancer.stream.Statistics;
import java.time.Duration;
import java.util.Random;
import java.util.concurrent.ExecutionException;
import org.HdrHistogram.Histogram;

/**
 * Measures the latency from a tick of one symbol to the allocations with trades that it causes.
 *
 * <p>A tick is sent once the one before is answered and its trades are booked, so an allocation has
 * only one possible cause. Each also goes through a pass-through topology, in turn, so that both
 * meet the same noise.
 */
public final class InvestedTicks {
  /**
   * The symbols take turns, so each moves by many minutes at once, and many ticks cause a trade.
   */
  private static final int TICKS_A_MINUTE = 2;

  private static final Duration LONGEST_TRANSIT = Duration.ofSeconds(1);

  /** A random pause keeps the ticks out of step with the commit interval. */
  private static final int LONGEST_PAUSE_MILLIS = 50;

  private final InvestedService service;
  private final Random random = new Random(1);
  private final Histogram toFirst = new Histogram(3);
  private final Histogram toLast = new Histogram(3);
  private final Histogram toCopy = new Histogram(3);
  private int turn;
  private long copies;
  private long sentAt;
  private long firstAt;
  private long lastAt;
  private volatile long copiedAt;

  public InvestedTicks(InvestedService service) {
    this.service = service;
  }

  /** Returns false if the check against cold solves fails. */
  public boolean run(Duration warmUp, Duration length)
      throws ExecutionException, InterruptedException {
    service.allocations.observe(this::published);
    try (PassThrough copy =
        new PassThrough(
            service.kafka.settings(), 1, record -> copiedAt = System.currentTimeMillis())) {
      tickFor(warmUp, copy, "warm-up");
      toFirst.reset();
      toLast.reset();
      toCopy.reset();
      tickFor(length, copy, "measuring");
    }
    ResultTable.line(
        "ticks that caused a trade", "%,d of %,d", toFirst.getTotalCount(), toCopy.getTotalCount());
    ResultTable.latency("tick to its first committed allocation", toFirst);
    ResultTable.latency("tick to its last committed allocation", toLast);
    ResultTable.latency("pass-through", toCopy);
    double baseline = toCopy.getValueAtPercentile(99);
    ResultTable.line(
        "service / pass-through, at p99",
        "%.2f to the first, %.2f to the last",
        toFirst.getValueAtPercentile(99) / baseline,
        toLast.getValueAtPercentile(99) / baseline);
    service.settle();
    return ColdCheck.run(service);
  }

  private void tickFor(Duration time, PassThrough copy, String phase) {
    long end = System.currentTimeMillis() + time.toMillis();
    while (System.currentTimeMillis() < end) {
      Tick tick = nextTick();
      throughService(tick);
      throughCopy(tick, copy);
      if (copies % 50 == 0) {
        ResultTable.progress(
            "%s: %,d ticks, p99 %d ms, and %d ms for the pass-through",
            phase,
            toCopy.getTotalCount(),
            toLast.getValueAtPercentile(99),
            toCopy.getValueAtPercentile(99));
      }
    }
  }

  private Tick nextTick() {
    Waiter.sleep(random.nextInt(LONGEST_PAUSE_MILLIS));
    while (true) {
      turn++;
      String symbol =
          service.workload.market().asset(turn % service.workload.market().size()).symbol();
      double price = service.workload.prices(turn / TICKS_A_MINUTE).get(symbol);
      if (price != service.prices().get(symbol)) {
        return new Tick(symbol, price, service.nextTimestamp());
      }
    }
  }

  /** It waits by the counters, since asking the broker for offsets would slow what is measured. */
  private void throughService(Tick tick) {
    Statistics statistics = service.instances.statistics();
    long answered = statistics.solves() + service.accounts;
    expect(tick.timestamp());
    service.send(PriceUpdate.of(tick));
    if (!service.waiter.atMost(LONGEST_TRANSIT, () -> statistics.solves() >= answered)) {
      service.settle();
    }
    service.waiter.untilNone("accounts to check", statistics::backlog);
    service.awaitPublished();
    recordLatencies();
    service.fillAndSettle();
  }

  private void throughCopy(Tick tick, PassThrough copy) {
    Waiter.sleep(random.nextInt(LONGEST_PAUSE_MILLIS));
    long start = System.currentTimeMillis();
    service.kafka.send(PassThrough.IN, null, PriceJson.write(PriceUpdate.of(tick)));
    service.kafka.flush();
    copy.awaitCopies(++copies);
    toCopy.recordValue(copiedAt - start);
  }

  private synchronized void expect(long timestamp) {
    sentAt = timestamp;
    firstAt = 0;
  }

  private synchronized void published(AllocationHead head, byte[] allocation) {
    if (head.asOf() == sentAt && AllocationHead.hasTrades(allocation)) {
      lastAt = System.currentTimeMillis();
      firstAt = firstAt == 0 ? lastAt : firstAt;
    }
  }

  private synchronized void recordLatencies() {
    if (firstAt > 0) {
      toFirst.recordValue(Math.max(0, firstAt - sentAt));
      toLast.recordValue(Math.max(0, lastAt - sentAt));
    }
  }
}
