package io.rebalancer.web.metrics;

import io.micronaut.context.annotation.Context;
import io.micronaut.scheduling.annotation.Scheduled;
import io.rebalancer.stream.Statistics;
import io.rebalancer.stream.StreamsRuntime;
import io.rebalancer.stream.TopicProducer;
import io.rebalancer.stream.Topics;
import io.rebalancer.web.http.Json;
import io.rebalancer.web.view.ClusterView;
import io.rebalancer.web.view.LatencyHistogram;
import io.rebalancer.web.view.LoadReport;

/**
 * Publishes this instance's load every second, so that any instance can show the whole cluster's.
 */
@Context
final class LoadReporter {
  private final StreamsRuntime runtime;
  private final TopicProducer producer;
  private final Topics topics;
  private final ClusterView view;
  private final LatencyHistogram latencies = new LatencyHistogram();
  private long lastNanos = System.nanoTime();
  private long lastPriceEvents;
  private long lastSolves;

  LoadReporter(StreamsRuntime runtime, TopicProducer producer, Topics topics, ClusterView view) {
    this.runtime = runtime;
    this.producer = producer;
    this.topics = topics;
    this.view = view;
    runtime.statistics().onLatency(latencies::record);
  }

  /**
   * The send is not checked: a lost report only leaves a gap in a chart, and the next follows in a
   * second.
   */
  @Scheduled(fixedDelay = "1s")
  @SuppressWarnings("FutureReturnValueIgnored")
  synchronized void sendReport() {
    view.load().sample();
    Statistics statistics = runtime.statistics();
    long nanos = System.nanoTime();
    long priceEvents = statistics.priceEvents();
    long solves = statistics.solves();
    LoadReport report =
        new LoadReport(
            LoadReport.VERSION,
            (nanos - lastNanos) / 1e9,
            priceEvents - lastPriceEvents,
            solves - lastSolves,
            latencies.drain(),
            statistics.backlog(),
            statistics.consumerLag());
    lastNanos = nanos;
    lastPriceEvents = priceEvents;
    lastSolves = solves;
    if (runtime.ready()) {
      producer.send(topics.instances(), runtime.instanceId(), Json.write(report));
    }
  }
}
