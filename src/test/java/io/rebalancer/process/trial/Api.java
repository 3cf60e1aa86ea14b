package io.rebalancer.process.trial;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.rebalancer.process.Client;
import io.rebalancer.process.Program;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;

/** The service's API, on each of its instances in turn, as behind a load balancer. */
final class Api {
  private static final String ROOT = "/api/v1";

  /** Longer than the API waits for a book. */
  private static final Duration TIMEOUT = Duration.ofSeconds(30);

  private static final List<Integer> TRY_AGAIN = List.of(429, 503);

  private final HttpClient http = HttpClient.newHttpClient();
  private final Supplier<List<String>> instances;
  private final AtomicInteger turn = new AtomicInteger();

  Api(Supplier<List<String>> instances) {
    this.instances = instances;
  }

  /** Throws if there is no answer, or one that says to try again. */
  HttpResponse<String> post(String route, String idempotencyKey, String body) throws IOException {
    return send(
        ROOT + route,
        HttpRequest.newBuilder()
            .header("Idempotency-Key", idempotencyKey)
            .POST(BodyPublishers.ofString(body)));
  }

  void pause(String marketId) {
    require(() -> post("/markets/" + marketId + "/pause", "pause", "{}"));
  }

  JsonNode get(String route) {
    return Client.parse(text(route));
  }

  String text(String route) {
    return read(ROOT + route);
  }

  /** The items of every page of a list. */
  List<JsonNode> list(String route) {
    List<JsonNode> items = new ArrayList<>();
    for (String next = ROOT + route + "?limit=1000"; next != null; ) {
      JsonNode page = Client.parse(read(next));
      page.get("items").forEach(items::add);
      next = page.path("next").textValue();
    }
    return items;
  }

  private String read(String path) {
    return require(() -> send(path, HttpRequest.newBuilder()));
  }

  private static String require(Callable<HttpResponse<String>> request) {
    HttpResponse<String> answer =
        await()
            .atMost(Program.PATIENCE)
            .pollDelay(Duration.ZERO)
            .pollInSameThread()
            .ignoreExceptionsInstanceOf(IOException.class)
            .until(request, any -> true);
    assertThat(answer.statusCode()).as("%s: %s", answer.uri(), answer.body()).isBetween(200, 202);
    return answer.body();
  }

  private HttpResponse<String> send(String path, HttpRequest.Builder request) throws IOException {
    List<String> urls = instances.get();
    if (urls.isEmpty()) {
      throw new IOException("No instance is running.");
    }
    URI uri = URI.create(urls.get(turn.getAndIncrement() % urls.size()) + path);
    try {
      HttpResponse<String> answer =
          http.send(request.uri(uri).timeout(TIMEOUT).build(), BodyHandlers.ofString());
      if (TRY_AGAIN.contains(answer.statusCode())) {
        throw new IOException(uri + ": " + answer.body());
      }
      return answer;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException(e);
    }
  }
}
