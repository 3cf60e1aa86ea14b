package io.rebalancer.bench.load;

import io.rebalancer.book.event.Fill;
import io.rebalancer.book.event.PriceUpdate;
import io.rebalancer.book.event.Tick;
import io.rebalancer.json.ActivityJson;
import io.rebalancer.json.MarketJson;
import io.rebalancer.json.PriceJson;
import io.rebalancer.json.SubscriptionJson;
import io.rebalancer.stream.Topics;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.apache.kafka.common.TopicPartition;

/**
 * A service whose accounts publish on a change, with a broker that fills their trades.
 *
 * <p>A hold publishes nothing, so the output cannot show that prices are fully answered. They are
 * when three things have happened in turn: every book has committed an offset past the price
 * record, the backlog is 0, and all that was written by then is committed and read.
 */
public final class InvestedService implements AutoCloseable {
  private static final int SAMPLE = 2_000;
  private static final int ACCOUNTS_A_BATCH = 10_000;
  private static final Duration LONGEST_COMMIT = Duration.ofSeconds(30);

  /** By then the records in a stream thread's buffer are in a transaction that the broker knows. */
  private static final long LINGER_MILLIS = 150;

  final Workload workload;
  final int accounts;
  final LoopbackKafka kafka;
  final Instances instances;
  final AccountSample sample;
  final AllocationReader allocations;
  final GroupProgress progress;
  final Waiter waiter;

  private final Topics topics;
  private final SimulatedBroker broker = new SimulatedBroker();
  private final TopicListener listener;
  private final Map<String, Double> prices = new HashMap<>();
  private long emptyHeap;
  private long abortedAllocations;
  private long filledAllocations;
  private long lastTimestamp;
  private int step;

  public InvestedService(Workload workload, int accounts, Map<String, String> settings)
      throws IOException {
    this.workload = workload;
    this.accounts = accounts;
    sample = new AccountSample(workload, Math.min(accounts, SAMPLE));
    allocations = new AllocationReader(accounts, broker, sample);
    kafka = new LoopbackKafka(settings);
    topics = kafka.settings().topics();
    long start = System.currentTimeMillis();
    instances = new Instances(kafka);
    ResultTable.line("an empty service is ready in", "%,d ms", System.currentTimeMillis() - start);
    listener = new TopicListener(kafka.clients(), topics.allocations(), allocations::accept);
    waiter =
        new Waiter(
            () -> {
              instances.requireAlive();
              listener.requireAlive();
            });
    progress = new GroupProgress(kafka.settings(), waiter);
  }

  /** Subscribes every account, waits for its first answer, and fills its trades. */
  public void subscribe() {
    kafka.send(topics.markets(), null, MarketJson.write(workload.market()));
    answer(PriceUpdate.snapshot(workload.prices(0), nextTimestamp()));
    emptyHeap = heap();
    long start = System.currentTimeMillis();
    forEachAccount(
        "subscriptions",
        0,
        accounts,
        i ->
            kafka.send(
                topics.subscriptions(),
                Integer.toString(i),
                SubscriptionJson.write(workload.investor(i))),
        // Open orders for a million accounts would take a tenth of the heap.
        this::fillOrders);
    waiter.untilNone(
        "accounts without an answer",
        () -> {
          fillOrders();
          return (long) accounts - allocations.answered();
        });
    fillOrders();
    settle();
    fillAndSettle();
    ResultTable.line(
        "all subscribed, answered and filled in", "%,d ms", System.currentTimeMillis() - start);
    ResultTable.line("allocations that were filled", "%,d", filledAllocations);
  }

  /** Sends something for a range of accounts, from every core, and shows how far that has come. */
  void forEachAccount(String what, int from, int to, IntConsumer send, Runnable afterBatch) {
    for (int first = from; first < to; first += ACCOUNTS_A_BATCH) {
      int end = Math.min(to, first + ACCOUNTS_A_BATCH);
      IntStream.range(first, end).parallel().forEach(send);
      afterBatch.run();
      instances.requireAlive();
      ResultTable.progress("%s sent for %,d of %,d accounts", what, end, to);
    }
    kafka.flush();
  }

  /** Sends the next minute's prices, and returns the milliseconds until they are fully answered. */
  long snapshot() {
    return answer(PriceUpdate.snapshot(workload.prices(++step), nextTimestamp()));
  }

  /**
   * Waits until all input is answered, by following it with a price that no market lists. Returns
   * the milliseconds that this price took.
   */
  long settle() {
    return answer(PriceUpdate.of(new Tick("UNLISTED", 1, nextTimestamp())));
  }

  private long answer(PriceUpdate update) {
    kafka.flush();
    Map<TopicPartition, Long> ends = progress.awaitIntake();
    long start = System.currentTimeMillis();
    send(update);
    progress.awaitBooksPast(ends);
    waiter.untilNone("accounts to check", instances::backlog);
    awaitPublished();
    progress.awaitOpenTransactions();
    long millis = System.currentTimeMillis() - start;
    Map<TopicPartition, Long> written = progress.ends(topics.allocations());
    waiter.untilNone("allocations to read", () -> listener.unread(written));
    if (instances.isLocal() && instances.statistics().rejections() > 0) {
      throw new IllegalStateException("The service has rejected some of the benchmark's records.");
    }
    return millis;
  }

  /** Waits until a consumer has the allocations that have been published by now. */
  void awaitPublished() {
    if (!instances.isLocal()) {
      Waiter.sleep(LINGER_MILLIS);
      return;
    }
    long published = instances.statistics().published() - abortedAllocations;
    for (long read = allocations.count(); read < published; read = allocations.count()) {
      long before = read;
      if (!waiter.atMost(LONGEST_COMMIT, () -> allocations.count() > before)) {
        abortedAllocations += published - read;
        ResultTable.line("WARNING: allocations that were never committed", "%,d", published - read);
        return;
      }
    }
  }

  void send(PriceUpdate update) {
    update.ticks().forEach(tick -> prices.put(tick.symbol(), tick.price()));
    kafka.send(topics.prices(), null, PriceJson.write(update));
    kafka.flush();
  }

  void send(Fill fill) {
    sample.book(fill);
    kafka.send(topics.activity(), fill.investorId(), ActivityJson.write(fill));
  }

  long nextTimestamp() {
    lastTimestamp = Math.max(System.currentTimeMillis(), lastTimestamp + 1);
    return lastTimestamp;
  }

  /** Fills the published trades, and returns the number of accounts that had any. */
  int fillAndSettle() {
    int traded = fillOrders();
    if (traded > 0) {
      settle();
    }
    return traded;
  }

  private int fillOrders() {
    int traded = broker.fill(this::send);
    filledAllocations += traded;
    return traded;
  }

  Map<String, Double> prices() {
    return Map.copyOf(prices);
  }

  /** The live heap in bytes, net of the empty service, its broker and this benchmark. */
  long heapOfAccounts() {
    return heap() - emptyHeap - sample.allocationBytes();
  }

  private long heap() {
    kafka.releaseBuffers();
    return PaperService.heap();
  }

  @Override
  public void close() throws IOException {
    try (kafka;
        progress;
        listener) {
      instances.close();
    }
  }
}
