package io.rebalancer.web;

import io.micronaut.http.HttpRequest;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Consumes;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.Post;
import io.micronaut.scheduling.TaskExecutors;
import io.micronaut.scheduling.annotation.ExecuteOn;
import io.rebalancer.book.event.MarketPause;
import io.rebalancer.json.TraderRequestJson;
import io.rebalancer.stream.BookReply;
import io.rebalancer.stream.TopicProducer;
import io.rebalancer.web.http.ApiException;
import io.rebalancer.web.http.Caller;
import io.rebalancer.web.http.Json;
import io.rebalancer.web.http.Parameters;
import io.rebalancer.web.http.RequestBodies;
import io.rebalancer.web.view.ClusterView;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Stops a market's orders, and lets them go again. */
@Controller("/api/v1/markets")
@Consumes(MediaType.ALL)
@ExecuteOn(TaskExecutors.BLOCKING)
final class PausesController {
  private static final Duration VIEW_WAIT = Duration.ofSeconds(10);

  /** The last three fields are null for a market that has never been paused. */
  record PauseResponse(
      String marketId,
      boolean paused,
      @Nullable String user,
      @Nullable String reason,
      @Nullable Instant timestamp) {}

  private final BookCalls books;
  private final ClusterView view;
  private final RequestBodies bodies;

  PausesController(BookCalls books, ClusterView view, RequestBodies bodies) {
    this.books = books;
    this.view = view;
    this.bodies = bodies;
  }

  @Get(Parameters.ID + "/pause")
  byte[] get(HttpRequest<?> request) {
    String id = Parameters.id(request);
    return response(id, current(id));
  }

  @Post(Parameters.ID + "/pause")
  byte[] pause(HttpRequest<?> request) {
    return change(request, true);
  }

  @Post(Parameters.ID + "/resume")
  byte[] resume(HttpRequest<?> request) {
    return change(request, false);
  }

  /** Responds once every book has applied it, so that no order follows the answer to a pause. */
  private byte[] change(HttpRequest<?> request, boolean paused) {
    String id = Parameters.id(request);
    String reason = bodies.use(request, TraderRequestJson::readReason).orElse(null);
    MarketPause known = current(id);
    // The newest wins, and the last one may have come from an instance whose clock is ahead.
    long timestamp =
        Math.max(System.currentTimeMillis(), known == null ? 0 : known.timestamp() + 1);
    MarketPause change = new MarketPause(id, paused, Caller.name(request), reason, timestamp);
    String idempotencyKey = request.getHeaders().get(TopicProducer.IDEMPOTENCY_KEY);
    long inForce = 0;
    for (CompletableFuture<BookReply> pending : books.requests().pause(change, idempotencyKey)) {
      BookReply reply = BookCalls.await(pending);
      if (reply == null) {
        throw notConfirmed();
      }
      if (reply.refusal() != null) {
        throw ApiException.conflict(reply.refusal());
      }
      inForce = Math.max(inForce, reply.pauseTimestamp());
    }
    MarketPause now = view.markets().awaitPause(id, inForce, VIEW_WAIT);
    if (now == null) {
      throw notConfirmed();
    }
    if (now.paused() != paused) {
      throw ApiException.conflict(
          "The market has been %s since, by %s."
              .formatted(now.paused() ? "paused" : "resumed", now.user()));
    }
    return response(id, now);
  }

  /** A pause outlasts its market, so it can be read and ended after the market is deleted. */
  private @Nullable MarketPause current(String marketId) {
    MarketPause pause = view.awaitCurrent().markets().pause(marketId);
    if (pause == null && view.markets().find(marketId) == null) {
      throw ApiException.notFound("market", marketId);
    }
    return pause;
  }

  private static ApiException notConfirmed() {
    return ApiException.unavailable(
        "Not every book has confirmed this in time, but it may still take effect. It is safe to"
            + " send again.");
  }

  private static byte[] response(String marketId, @Nullable MarketPause pause) {
    return Json.write(
        pause == null
            ? new PauseResponse(marketId, false, null, null, null)
            : new PauseResponse(
                marketId,
                pause.paused(),
                pause.user(),
                pause.reason(),
                Instant.ofEpochMilli(pause.timestamp())));
  }
}
