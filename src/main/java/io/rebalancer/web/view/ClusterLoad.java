package io.rebalancer.web.view;

import io.rebalancer.web.http.Json;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** Sums the recent load reports of all instances. An instance that stops reporting drops out. */
public final class ClusterLoad {
  private static final Duration WINDOW = Duration.ofSeconds(10);
  private static final Duration ROLL_CALL = Duration.ofSeconds(3);
  private static final int SAMPLES = 120;

  /** The load over the last ten seconds. Backlog and lag are the newest figures. */
  public record Sample(
      Instant time,
      double priceEventsPerSecond,
      double solvesPerSecond,
      @Nullable Long tickToAllocationP50Ms,
      @Nullable Long tickToAllocationP99Ms,
      long backlog,
      long consumerLag) {}

  /** A report with its arrival time, which is used since the instances' clocks may differ. */
  private record Received(Instant time, LoadReport report) {}

  private final InstantSource clock;
  private final Map<String, Deque<Received>> byInstance = new HashMap<>();
  private final Deque<Sample> history = new ArrayDeque<>();
  private @Nullable Instant firstReport;

  ClusterLoad(InstantSource clock) {
    this.clock = clock;
  }

  synchronized void add(String instanceId, byte[] report) {
    Received received = new Received(clock.instant(), Json.read(report, LoadReport.class));
    if (received.report().seconds() > 0 && received.report().latencies() != null) {
      byInstance.computeIfAbsent(instanceId, id -> new ArrayDeque<>()).addLast(received);
      firstReport = firstReport == null ? received.time() : firstReport;
    }
  }

  public synchronized Sample now() {
    forgetOld();
    LatencyHistogram latencies = new LatencyHistogram();
    byInstance.values().forEach(all -> all.forEach(one -> latencies.add(one.report().latencies())));
    return new Sample(
        clock.instant(),
        rate(LoadReport::priceEvents),
        rate(LoadReport::solves),
        latencies.percentile(0.5),
        latencies.percentile(0.99),
        newest(LoadReport::backlog),
        newest(LoadReport::consumerLag));
  }

  public synchronized int instances() {
    forgetOld();
    return byInstance.size();
  }

  public synchronized boolean hasInstanceOlderThan(int version) {
    forgetOld();
    return byInstance.values().stream().anyMatch(all -> all.getLast().report().version() < version);
  }

  /** Whether reports have been coming for so long that every running instance has sent one. */
  public synchronized boolean hasHeardFromAll() {
    return firstReport != null && !clock.instant().isBefore(firstReport.plus(ROLL_CALL));
  }

  /** Adds the current load to the history. */
  public synchronized void sample() {
    history.addLast(now());
    if (history.size() > SAMPLES) {
      history.removeFirst();
    }
  }

  /** Oldest first. */
  public synchronized List<Sample> history() {
    return List.copyOf(history);
  }

  private void forgetOld() {
    Instant oldest = clock.instant().minus(WINDOW);
    byInstance.values().forEach(all -> all.removeIf(one -> one.time().isBefore(oldest)));
    byInstance.values().removeIf(Deque::isEmpty);
  }

  private double rate(ToLongFunction<LoadReport> count) {
    double total = 0;
    for (Deque<Received> reports : byInstance.values()) {
      double seconds = reports.stream().mapToDouble(one -> one.report().seconds()).sum();
      total += reports.stream().map(Received::report).mapToLong(count).sum() / seconds;
    }
    return total;
  }

  private long newest(ToLongFunction<LoadReport> level) {
    return byInstance.values().stream().map(all -> all.getLast().report()).mapToLong(level).sum();
  }
}
