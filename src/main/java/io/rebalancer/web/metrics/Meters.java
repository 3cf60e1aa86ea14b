package io.rebalancer.web.metrics;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.MultiGauge;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.Timer;
import io.micronaut.context.annotation.Context;
import io.micronaut.scheduling.annotation.Scheduled;
import io.rebalancer.avro.SchemaRegistry;
import io.rebalancer.book.market.MarketQuotes;
import io.rebalancer.model.Status;
import io.rebalancer.solver.AnswerSource;
import io.rebalancer.stream.Statistics;
import io.rebalancer.stream.StreamsRuntime;
import io.rebalancer.web.cluster.ViewPlanner;
import io.rebalancer.web.view.CachedMarket;
import io.rebalancer.web.view.ClusterView;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.LongStream;

/** The Micrometer meters of the stream processing and the view. None has a label per investor. */
@Context
final class Meters {
  private static final Duration[] LATENCY_BUCKETS =
      LongStream.of(10, 25, 50, 100, 200, 300, 500, 1000, 2000, 5000, 10_000, 30_000, 60_000)
          .mapToObj(Duration::ofMillis)
          .toArray(Duration[]::new);

  private final MeterRegistry registry;
  private final Statistics statistics;
  private final ClusterView view;
  private final MultiGauge guardedPrices;

  Meters(MeterRegistry registry, StreamsRuntime runtime, ClusterView view, ViewPlanner planner) {
    this.registry = registry;
    this.statistics = runtime.statistics();
    this.view = view;
    counter("price.events", "Price records read", Statistics::priceEvents);
    counter("solves", "Investors recomputed", Statistics::solves);
    for (AnswerSource source : AnswerSource.values()) {
      FunctionCounter.builder("rebalancer.answers", statistics, each -> each.answers(source))
          .description("Investors recomputed, by how the answer was reached")
          .tag("source", source.name().toLowerCase(Locale.ROOT))
          .register(registry);
    }
    counter("allocations.published", "Allocations published", Statistics::published);
    counter("orders", "Orders sent", Statistics::orders);
    gauge("open.orders", "Orders that have not ended", statistics::openOrders).register(registry);
    gauge(
            "oldest.open.order.seconds",
            "The age of the oldest open order",
            statistics::oldestOpenOrderSeconds)
        .register(registry);
    counter("rejections", "Records refused", Statistics::rejections);
    gauge(
            "backlog.investors",
            "Investors not yet checked at the newest prices",
            statistics::backlog)
        .register(registry);
    gauge("consumer.lag.records", "Records that wait for the engine", statistics::consumerLag)
        .register(registry);
    gauge(
            "schema.registry.wait.seconds",
            "How long records have waited for a schema registry that fails",
            () -> runtime.schemaRegistry().map(SchemaRegistry::waitSeconds).orElse(0.0))
        .register(registry);
    gauge("view.lag.records", "Records that wait for the API's view", view::lag).register(registry);
    gauge("view.books", "Books in this instance's view", () -> view.books().loaded().size())
        .register(registry);
    gauge("view.investors", "Investors in this instance's view", view.books()::investors)
        .register(registry);
    gauge("view.unserved.books", "Books that this instance cannot read", planner::unservedBooks)
        .register(registry);
    gauge(
            "ready",
            "1 while events are being processed",
            () -> runtime.ready() && planner.isReady() ? 1 : 0)
        .register(registry);
    for (Status status : Status.values()) {
      gauge("investors", "The cluster's investors by status", () -> planner.lastKnownCount(status))
          .tag("status", status.name())
          .register(registry);
    }
    guardedPrices =
        MultiGauge.builder("rebalancer.guarded.prices")
            .description("Assets whose price is stale or suspect")
            .register(registry);
    Timer latency =
        Timer.builder("rebalancer.tick.to.allocation")
            .description("From an event to the allocation that answers it")
            .serviceLevelObjectives(LATENCY_BUCKETS)
            .register(registry);
    statistics.onLatency(millis -> latency.record(millis, MILLISECONDS));
  }

  @Scheduled(fixedDelay = "1s")
  void countGuardedPrices() {
    List<MultiGauge.Row<?>> rows = new ArrayList<>();
    for (CachedMarket market : view.markets().all()) {
      List<MarketQuotes.Price> prices = view.markets().quotes(market.id()).prices();
      for (MarketQuotes.State state :
          List.of(MarketQuotes.State.STALE, MarketQuotes.State.SUSPECT)) {
        Tags tags = Tags.of("market", market.id(), "state", state.name().toLowerCase(Locale.ROOT));
        rows.add(
            MultiGauge.Row.of(
                tags, prices.stream().filter(price -> price.state() == state).count()));
      }
    }
    guardedPrices.register(rows, true);
  }

  private void counter(String name, String help, ToDoubleFunction<Statistics> count) {
    FunctionCounter.builder("rebalancer." + name, statistics, count)
        .description(help)
        .register(registry);
  }

  private static Gauge.Builder<?> gauge(String name, String help, Supplier<Number> level) {
    return Gauge.builder("rebalancer." + name, level).description(help);
  }
}
