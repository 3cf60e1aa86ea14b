package io.rebalancer.web;

import io.micronaut.http.sse.Event;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicLong;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Sinks;

/**
 * One reader's events. Sending never waits: a reader who falls too far behind is told, and cut off.
 */
final class EventStream {
  private static final Event<String> OVERFLOW =
      Event.of(
              "{\"detail\":\"This reader fell too far behind. Connect again, and read the allocations afresh.\"}")
          .name("overflow");

  private final Queue<Event<String>> waiting = new ConcurrentLinkedQueue<>();
  private final Sinks.Many<Event<String>> sink =
      Sinks.many().unicast().onBackpressureBuffer(waiting);
  private final AtomicLong waitingChars = new AtomicLong();
  private final long mostChars;

  EventStream(long mostChars) {
    this.mostChars = mostChars;
  }

  /** Queues the event, and tells whether the stream is still open. */
  synchronized boolean send(Event<String> event) {
    if (waitingChars.getAndAdd(size(event)) <= mostChars) {
      return sink.tryEmitNext(event).isSuccess();
    }
    waiting.clear();
    sink.tryEmitNext(OVERFLOW);
    end();
    return false;
  }

  synchronized void end() {
    sink.tryEmitComplete();
  }

  Flux<Event<String>> events() {
    return sink.asFlux().doOnNext(event -> waitingChars.addAndGet(-size(event)));
  }

  private static int size(Event<String> event) {
    return event.getData().length() + 1;
  }
}
