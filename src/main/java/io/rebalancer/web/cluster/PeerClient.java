package io.rebalancer.web.cluster;

import io.rebalancer.web.http.ApiException;
import io.rebalancer.web.http.Json;
import jakarta.inject.Singleton;
import java.lang.reflect.Type;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Calls another instance's {@link PeerController}. A failure's message names the instance. */
@Singleton
final class PeerClient {
  private static final Duration PROBE_TIMEOUT = Duration.ofSeconds(3);
  private static final Duration QUERY_TIMEOUT = Duration.ofSeconds(10);

  private final PeerKeys keys;
  private @Nullable HttpClient http;

  PeerClient(PeerKeys keys) {
    this.keys = keys;
  }

  CompletableFuture<ViewStatus> probe(Peer peer) {
    return post(peer, "status", new byte[0], ViewStatus.class, PROBE_TIMEOUT);
  }

  <R> CompletableFuture<R> ask(Peer peer, Set<Integer> books, BookQuery<R> query) {
    byte[] body = Json.write(new PeerController.Question(books, query));
    return post(peer, "query", body, query.resultType(), QUERY_TIMEOUT);
  }

  /** The message of a failed call. */
  static String cause(Throwable failure) {
    return String.valueOf(unwrapped(failure).getMessage());
  }

  private <R> CompletableFuture<R> post(
      Peer peer, String route, byte[] body, Type type, Duration timeout) {
    Announcement address = peer.announcement();
    return CompletableFuture.completedFuture(
            address.url().resolve(PeerController.PATH + "/" + route))
        .thenCompose(
            url ->
                http()
                    .sendAsync(
                        HttpRequest.newBuilder(url)
                            .timeout(timeout)
                            .header(PeerKeys.HEADER, keys.keyFor(address.nonce()))
                            .POST(BodyPublishers.ofByteArray(body))
                            .build(),
                        BodyHandlers.ofByteArray()))
        // The request's own timeout ends with the response's headers.
        .orTimeout(timeout.toSeconds() + 1, TimeUnit.SECONDS)
        .<R>thenApply(response -> read(response, type))
        .exceptionally(
            failure -> {
              Throwable cause = unwrapped(failure);
              throw ApiException.unavailable(
                  "the instance at "
                      + address.url()
                      + (cause instanceof ApiException
                          ? " " + cause.getMessage()
                          : " did not answer (" + cause.getClass().getSimpleName() + ")"));
            });
  }

  @SuppressWarnings("TypeParameterUnusedInFormals") // The query gives the type of its result.
  private static <R> R read(HttpResponse<byte[]> response, Type type) {
    return switch (response.statusCode()) {
      case 200 -> Json.<R>readAs(response.body(), type);
      case 403 ->
          throw ApiException.unavailable(
              "refuses this one: it has another api.token, or the address is not its own");
      case 400, 500 ->
          throw ApiException.unavailable(
              "answered with status "
                  + response.statusCode()
                  + ". If it runs an older release, it lacks this read until it is upgraded");
      default -> throw ApiException.unavailable("answered with status " + response.statusCode());
    };
  }

  private static Throwable unwrapped(Throwable failure) {
    return failure instanceof CompletionException && failure.getCause() != null
        ? failure.getCause()
        : failure;
  }

  /** Created on first use, which a lone instance never pays for. */
  private synchronized HttpClient http() {
    if (http == null) {
      http =
          HttpClient.newBuilder()
              .version(HttpClient.Version.HTTP_1_1)
              .proxy(HttpClient.Builder.NO_PROXY)
              .connectTimeout(PROBE_TIMEOUT)
              .build();
    }
    return http;
  }
}
