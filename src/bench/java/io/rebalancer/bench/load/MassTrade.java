package io.rebalancer.bench.load;

import com.fasterxml.jackson.databind.JsonNode;
import io.rebalancer.book.event.PriceUpdate;
import io.rebalancer.book.order.Order;
import io.rebalancer.json.MarketJson;
import io.rebalancer.json.OrderJson;
import io.rebalancer.process.Client;
import io.rebalancer.process.Http;
import io.rebalancer.stream.Topics;
import java.io.IOException;
import java.util.Map;
import java.util.function.LongSupplier;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;

/**
 * One new version of the market makes every account trade at once. No order is filled, so all are
 * open at the end, and a second batch for an account would be a fault.
 */
public final class MassTrade {
  private static final long SNAPSHOT_MILLIS = 10_000;
  private static final long SCRAPE_MILLIS = 500;
  private static final int HEAP_SAMPLES = 10;

  private final InvestedService service;
  private final ScreenedTrackers workload;
  private final Topics topics;

  /** For each account, the allocation of its batch, and the assets that it has orders for. */
  private final long[] sequences;

  private final long[] orderedAssets;
  private int traded;
  private long orders;
  private long lastOrderAt;

  private long nextSnapshotAt;
  private int step;
  private int heapSamples;
  private long peakHeap;
  private long samplingMillis;

  public MassTrade(InvestedService service, ScreenedTrackers workload) {
    if (workload.market().size() > Long.SIZE) {
      throw new IllegalArgumentException("The market has more assets than a long has bits.");
    }
    this.service = service;
    this.workload = workload;
    topics = service.kafka.settings().topics();
    sequences = new long[service.accounts];
    orderedAssets = new long[service.accounts];
  }

  /** Throws unless each account gets exactly one batch, and the record gets every order. */
  public void run() {
    try (TopicListener listener =
        new TopicListener(service.kafka.clients(), topics.orders(), this::read)) {
      service.subscribe();
      service.send(PriceUpdate.snapshot(workload.prices(0), service.nextTimestamp()));
      awaitRecord();
      service.send(PriceUpdate.snapshot(workload.prices(0), service.nextTimestamp()));
      service.settle();
      require("orders before the change", orders(), 0);
      long before = PaperService.heap();

      long start = System.currentTimeMillis();
      nextSnapshotAt = start + SNAPSHOT_MILLIS;
      service.kafka.send(topics.markets(), null, MarketJson.write(workload.reclassified()));
      service.kafka.flush();
      await("accounts without orders", listener, this::untraded);
      service.settle();
      Map<TopicPartition, Long> ends = service.progress.ends(topics.orders());
      await("orders to read", listener, () -> listener.unread(ends));
      long out = reportRate(start);

      awaitRecord();
      ResultTable.line(
          "the record has caught up",
          "%,d ms after the last order",
          System.currentTimeMillis() - out);
      service.snapshot();
      long after = PaperService.heap();
      ResultTable.line(
          "live heap, with Kafka's and the benchmark's",
          "%,d MB before, %,d MB at the peak, %,d MB after",
          before >> 20,
          Math.max(peakHeap, after) >> 20,
          after >> 20);
    }
    require("open orders in the books", metric("rebalancer_open_orders"), orders());
    JsonNode page = Client.parse(get("/api/v1/orders?limit=1"));
    require("orders in the record", page.get("total").asLong(), orders());
    ResultTable.line("accounts with exactly one batch", "all %,d", service.accounts);
  }

  private synchronized void read(ConsumerRecord<byte[], byte[]> record) {
    Order order = OrderJson.read(record.value());
    int account = Integer.parseInt(order.investorId());
    if (sequences[account] == 0) {
      sequences[account] = order.sequence();
      traded++;
    }
    long asset = 1L << workload.market().indexOf(order.symbol());
    if (order.sequence() != sequences[account] || (orderedAssets[account] & asset) != 0) {
      throw new IllegalStateException("A second batch, or a repeat: " + order);
    }
    orderedAssets[account] |= asset;
    orders++;
    lastOrderAt = System.currentTimeMillis();
  }

  private synchronized long orders() {
    return orders;
  }

  private synchronized long untraded() {
    return (long) service.accounts - traded;
  }

  /** Returns the time at which the last order was read. */
  private synchronized long reportRate(long start) {
    double seconds = (lastOrderAt - start) / 1e3;
    ResultTable.line(
        "all orders are out in",
        "%,.1f s, of which %,.1f s went on measuring the heap",
        seconds,
        samplingMillis / 1e3);
    ResultTable.line("accounts a second", "%,.0f", traded / seconds);
    ResultTable.line("orders a second", "%,.0f, of %,d", orders / seconds, orders);
    return lastOrderAt;
  }

  /** Keeps the prices fresh meanwhile, and measures the heap. */
  private void await(String what, TopicListener listener, LongSupplier remaining) {
    service.waiter.untilNone(
        what,
        () -> {
          listener.requireAlive();
          sendPricesIfDue();
          sampleHeapIfDue();
          return remaining.getAsLong();
        });
  }

  private void sendPricesIfDue() {
    if (System.currentTimeMillis() >= nextSnapshotAt) {
      service.send(PriceUpdate.snapshot(workload.prices(++step), service.nextTimestamp()));
      nextSnapshotAt = System.currentTimeMillis() + SNAPSHOT_MILLIS;
    }
  }

  /** A full collection each time that another tenth of the accounts have traded. */
  private void sampleHeapIfDue() {
    int due = (int) (HEAP_SAMPLES * (service.accounts - untraded()) / service.accounts);
    if (due > heapSamples && due < HEAP_SAMPLES) {
      heapSamples = due;
      long start = System.currentTimeMillis();
      peakHeap = Math.max(peakHeap, PaperService.heap());
      samplingMillis += System.currentTimeMillis() - start;
    }
  }

  private void awaitRecord() {
    service.waiter.untilNone(
        "entries that the record lacks",
        () -> {
          Waiter.sleep(SCRAPE_MILLIS);
          return metric("rebalancer_record_lag_records");
        });
  }

  private long metric(String name) {
    return (long) Http.metric(get("/prometheus"), name);
  }

  private String get(String path) {
    try {
      return Http.get(service.instances.localUrl().resolve(path).toString()).body();
    } catch (IOException | InterruptedException e) {
      throw new IllegalStateException(e);
    }
  }

  private static void require(String what, long count, long expected) {
    if (count != expected) {
      throw new IllegalStateException("There are " + count + " " + what + ", not " + expected);
    }
  }
}
