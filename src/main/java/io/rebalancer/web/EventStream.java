package io.rebalancer.web;

import io.micronaut.http.sse.Event;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicLong;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Sinks;

/**
 * The queue of server-sent events for one reader. Sending never blocks: a reader who falls too far
 * behind gets an {@code overflow} event, and the stream ends.
 */
final class EventStream {
  private static final Event<String> OVERFLOW =
      Event.of(
              "{\"detail\":\"This reader fell too far behind. Connect again, and read the allocations afresh.\"}")
          .name("overflow");

  private final Queue<Event<String>> queue = new ConcurrentLinkedQueue<>();
  private final Sinks.Many<Event<String>> sink = Sinks.many().unicast().onBackpressureBuffer(queue);
  private final AtomicLong queuedChars = new AtomicLong();
  private final long maxQueuedChars;

  EventStream(long maxQueuedChars) {
    this.maxQueuedChars = maxQueuedChars;
  }

  /** Queues the event. Returns false if the stream has ended. */
  synchronized boolean send(Event<String> event) {
    if (queuedChars.getAndAdd(size(event)) <= maxQueuedChars) {
      return sink.tryEmitNext(event).isSuccess();
    }
    queue.clear();
    sink.tryEmitNext(OVERFLOW);
    end();
    return false;
  }

  synchronized void end() {
    sink.tryEmitComplete();
  }

  Flux<Event<String>> events() {
    return sink.asFlux().doOnNext(event -> queuedChars.addAndGet(-size(event)));
  }

  private static int size(Event<String> event) {
    return event.getData().length() + 1;
  }
}
