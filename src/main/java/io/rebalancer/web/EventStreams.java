package io.rebalancer.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micronaut.context.annotation.Context;
import io.micronaut.http.sse.Event;
import io.micronaut.scheduling.annotation.Scheduled;
import io.rebalancer.stream.Settings;
import io.rebalancer.web.cluster.BookWatches;
import io.rebalancer.web.http.ApiException;
import io.rebalancer.web.http.Json;
import io.rebalancer.web.view.ClusterView;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;

/** Sends each allocation to the open event streams, and limits how many are open. */
@Context
final class EventStreams {
  /**
   * Streams of all investors share their event objects, so each can afford to queue a whole
   * commit's allocations.
   */
  private static final int ALL_INVESTORS_CHARS = 8 << 20;

  private static final int ONE_INVESTOR_CHARS = 256 << 10;

  /** A null {@code investorId} means all investors. */
  private record Reader(@Nullable String investorId, EventStream stream, Set<Integer> books) {}

  private final List<Reader> readers = new CopyOnWriteArrayList<>();
  private final BookWatches watches;
  private final int maxStreams;

  EventStreams(ClusterView view, BookWatches watches, Settings settings, MeterRegistry registry) {
    this.watches = watches;
    maxStreams = settings.integer("api.max-event-streams");
    Gauge.builder("rebalancer.event.streams", readers::size)
        .description("Open event streams")
        .register(registry);
    view.feed().listen(this::publish);
    // A reader who connects again reads the allocations afresh, and so misses nothing.
    view.feed().onGap(() -> readers.forEach(reader -> reader.stream().end()));
  }

  Flux<Event<String>> open(@Nullable String investorId) {
    EventStream stream =
        new EventStream(investorId == null ? ALL_INVESTORS_CHARS : ONE_INVESTOR_CHARS);
    // The response's headers go out with its first event.
    stream.send(comment("open"));
    Reader reader = new Reader(investorId, stream, watches.booksOf(investorId));
    add(reader);
    try {
      watches.awaitBegun(reader.books());
    } catch (RuntimeException e) {
      remove(reader);
      throw e;
    }
    return stream.events().doFinally(signal -> remove(reader));
  }

  private synchronized void add(Reader reader) {
    if (readers.size() >= maxStreams) {
      throw ApiException.busy(
          "This instance already has " + maxStreams + " event streams open, which is its limit.");
    }
    readers.add(reader);
    watches.add(reader.books());
  }

  private void remove(Reader reader) {
    if (readers.remove(reader)) {
      watches.remove(reader.books());
    }
  }

  private void publish(String investorId, byte @Nullable [] allocation) {
    Event<String> event = null;
    for (Reader reader : readers) {
      if (reader.investorId() == null || investorId.equals(reader.investorId())) {
        event = event == null ? event(investorId, allocation) : event;
        send(reader, event);
      }
    }
  }

  /** Keeps proxies from closing a quiet stream, and detects readers that have disconnected. */
  @Scheduled(fixedDelay = "5s")
  void keepAlive() {
    readers.forEach(reader -> send(reader, comment("alive")));
  }

  private void send(Reader reader, Event<String> event) {
    if (!reader.stream().send(event)) {
      remove(reader);
    }
  }

  private static Event<String> event(String investorId, byte @Nullable [] allocation) {
    return allocation == null
        ? Event.of(new String(Json.write(Map.of("investorId", investorId)), UTF_8))
            .name("unsubscribed")
        : Event.of(new String(allocation, UTF_8)).name("allocation");
  }

  private static Event<String> comment(String text) {
    return Event.of("").comment(text);
  }
}
