package io.rebalancer.web;

import io.micronaut.http.HttpMethod;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.sse.Event;
import io.micronaut.scheduling.TaskExecutors;
import io.micronaut.scheduling.annotation.ExecuteOn;
import io.rebalancer.web.http.Caller;
import io.rebalancer.web.http.Parameters;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.TimeUnit;
import reactor.core.publisher.Flux;

/** Allocations as server-sent events. */
@Controller("/api/v1/events")
final class EventsController {
  private final EventStreams streams;

  EventsController(EventStreams streams) {
    this.streams = streams;
  }

  @Get(produces = MediaType.TEXT_EVENT_STREAM)
  @ExecuteOn(TaskExecutors.BLOCKING)
  HttpResponse<Flux<Event<String>>> events(HttpRequest<?> request) {
    String investorId = new Parameters(request, "investorId").text("investorId");
    // Nothing would ever read or close the stream of a HEAD request.
    Flux<Event<String>> events =
        request.getMethod() == HttpMethod.HEAD ? Flux.empty() : streams.open(investorId);
    Flux<Event<String>> whileValid =
        Caller.expiry(request).map(expiry -> events.take(timeUntil(expiry))).orElse(events);
    // Without the header, a proxy such as nginx holds events back.
    return HttpResponse.ok(whileValid).header("X-Accel-Buffering", "no");
  }

  private static Duration timeUntil(Instant expiry) {
    long millis = expiry.toEpochMilli() - System.currentTimeMillis();
    // Reactor counts in nanoseconds, which a far expiry would overflow.
    return Duration.ofNanos(TimeUnit.MILLISECONDS.toNanos(Math.max(1, millis)));
  }
}
