package io.rebalancer.web.metrics;

import io.micronaut.context.annotation.Context;
import io.micronaut.scheduling.annotation.Scheduled;
import io.rebalancer.stream.Statistics;
import io.rebalancer.stream.StreamsRuntime;
import io.rebalancer.stream.TopicProducer;
import io.rebalancer.stream.Topics;
import io.rebalancer.web.http.Json;
import io.rebalancer.web.view.Latencies;
import io.rebalancer.web.view.LoadReport;
import io.rebalancer.web.view.View;

/**
 * Tells the other instances of this one's load, so that any of them can show the whole cluster's.
 */
@Context
final class Heartbeat {
  private final StreamsRuntime engine;
  private final TopicProducer publisher;
  private final Topics topics;
  private final View view;
  private final Latencies latencies = new Latencies();
  private long lastNanos = System.nanoTime();
  private long lastPriceEvents;
  private long lastSolves;

  Heartbeat(StreamsRuntime engine, TopicProducer publisher, Topics topics, View view) {
    this.engine = engine;
    this.publisher = publisher;
    this.topics = topics;
    this.view = view;
    engine.statistics().onLatency(latencies::record);
  }

  /** A report that is lost leaves a gap in a chart, and the next one follows in a second. */
  @Scheduled(fixedDelay = "1s")
  @SuppressWarnings("FutureReturnValueIgnored")
  synchronized void beat() {
    view.load().sample();
    Statistics statistics = engine.statistics();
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
    if (engine.ready()) {
      publisher.send(topics.instances(), engine.instanceId(), Json.write(report));
    }
  }
}
