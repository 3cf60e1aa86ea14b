package io.rebalancer.web;

import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Consumes;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Post;
import io.micronaut.scheduling.TaskExecutors;
import io.micronaut.scheduling.annotation.ExecuteOn;
import io.rebalancer.json.ActivityJson;
import io.rebalancer.json.PriceJson;
import io.rebalancer.stream.Topics;
import io.rebalancer.web.http.Parameters;
import io.rebalancer.web.http.RequestBodies;
import java.util.Objects;

/** Prices and account activity. Each goes to its topic exactly as it was sent. */
@Controller("/api/v1")
@Consumes(MediaType.ALL)
@ExecuteOn(TaskExecutors.BLOCKING)
final class FeedsController {
  /** One key for all snapshots keeps them in order. */
  private static final String SNAPSHOT_KEY = "snapshot";

  private final WriteForwarder forwarder;
  private final Topics topics;
  private final RequestBodies bodies;

  FeedsController(WriteForwarder forwarder, Topics topics, RequestBodies bodies) {
    this.forwarder = forwarder;
    this.topics = topics;
    this.bodies = bodies;
  }

  @Post("/prices")
  HttpResponse<byte[]> prices(HttpRequest<?> request) {
    Parameters.requireNone(request);
    return bodies.use(
        request,
        body -> {
          long now = System.currentTimeMillis();
          PriceJson.Reading reading = PriceJson.read(body, now, now);
          var ticks = reading.prices().ticks();
          String key = ticks.size() == 1 ? ticks.get(0).symbol() : SNAPSHOT_KEY;
          return forwarder.accept(request, topics.prices(), key, body, reading.refused());
        });
  }

  @Post("/activity")
  HttpResponse<byte[]> activity(HttpRequest<?> request) {
    Parameters.requireNone(request);
    return bodies.use(
        request,
        body -> {
          long now = System.currentTimeMillis();
          return forwarder.accept(
              request,
              topics.activity(),
              Objects.requireNonNull(ActivityJson.readEvent(body, now, now).investorId()),
              body);
        });
  }
}
