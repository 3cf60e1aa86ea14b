package io.rebalancer.bench.load;

import io.rebalancer.book.event.PriceUpdate;
import io.rebalancer.book.event.Tick;
import io.rebalancer.json.PriceJson;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.HdrHistogram.Histogram;
import org.HdrHistogram.Recorder;

/**
 * Measures the latency at a thousand single ticks a second, and compares it with a pass-through
 * topology's.
 */
public final class PaperTicks {

  private final PaperService harness;
  private final Map<String, Double> latest;
  private int sent;

  private PaperTicks(PaperService harness) {
    this.harness = harness;
    latest = new HashMap<>(harness.workload.prices(0));
  }

  public static void run(PaperService harness, int seconds, boolean peers) throws Exception {
    PaperTicks ticks = new PaperTicks(harness);
    Histogram service = ticks.throughService(seconds);
    if (peers) {
      harness.service.runtime().close();
      Histogram baseline = ticks.throughPassThrough(seconds);
      ResultTable.latency("pass-through", baseline);
      ResultTable.line(
          "service / pass-through, at p99",
          "%.2f",
          (double) service.getValueAtPercentile(99) / baseline.getValueAtPercentile(99));
    }
  }

  private Histogram throughService(int seconds) {
    Consumer<Tick> expect = tick -> harness.answers.expect(tick.timestamp());
    harness.warmUp(() -> send(harness.service.topics().prices(), 1, expect));
    long solves = harness.statistics().solves();
    send(harness.service.topics().prices(), seconds, expect);
    harness.awaitAnswers();
    AnswerLatencies.Tally tally = harness.answers.take();
    ResultTable.answers(tally, harness.statistics().solves() - solves, seconds * 1000L);
    long changelog =
        harness.changelogBytes(
            () -> {
              send(harness.service.topics().prices(), 1, expect);
              harness.awaitAnswers();
            });
    ResultTable.line("changelog bytes a tick", "%,d", changelog / 1000);
    harness.check(latest);
    return tally.latencies();
  }

  private Histogram throughPassThrough(int seconds) throws Exception {
    Recorder latencies = new Recorder(3);
    try (PassThrough copy =
        new PassThrough(
            harness.settings,
            harness.settings.integer("price-partitions"),
            record -> {
              long due =
                  PriceJson.read(record.value(), 0, Long.MAX_VALUE)
                      .prices()
                      .ticks()
                      .get(0)
                      .timestamp();
              latencies.recordValue(System.currentTimeMillis() - due);
            })) {
      // The service has warmed up nearly all of this code.
      int warmUp = 1 + seconds / 5;
      send(PassThrough.IN, warmUp, tick -> {});
      copy.awaitCopies(warmUp * 1000L);
      latencies.reset();
      send(PassThrough.IN, seconds, tick -> {});
      copy.awaitCopies((warmUp + seconds) * 1000L);
    }
    return latencies.getIntervalHistogram();
  }

  /** One tick is due each millisecond, whether or not the one before has been answered. */
  private void send(String topic, int seconds, Consumer<Tick> before) {
    int assets = harness.workload.market().size();
    long start = System.currentTimeMillis() + 1;
    for (long due = start; due < start + seconds * 1000L; due++, sent++) {
      Waiter.sleepUntil(due);
      String symbol = harness.workload.market().asset(sent % assets).symbol();
      Tick tick = new Tick(symbol, harness.workload.prices(1 + sent / assets).get(symbol), due);
      latest.put(symbol, tick.price());
      before.accept(tick);
      harness.send(topic, symbol, PriceJson.write(PriceUpdate.of(tick)));
    }
  }
}
