package io.rebalancer.web;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.rebalancer.cli.Service;
import io.rebalancer.json.DocumentBounds;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.Socket;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Two instances on one broker. The second starts late, and has a token. The first has none, so they
 * refuse each other's queries.
 */
@Timeout(120)
class ClusterTest {
  private static final String TOKEN = "open-sesame";
  private static Service first;
  private static Service second;
  private static Api open;
  private static Api guarded;

  @BeforeAll
  static void start(@TempDir Path directory) {
    first = Samples.start(directory.resolve("first"), Map.of("api.allowed-hosts", "desk.example"));
    open = new Api(first.url());
    Samples.openMarket(open);
    Samples.subscribe(open, "quiet", 80_000);
    pushAllocationsOutOfTheTail();
    second =
        Samples.start(
            directory.resolve("second"),
            Map.of(
                "kafka.bootstrap.servers",
                first.clients().bootstrapServers(),
                "api.token",
                TOKEN,
                "api.max-event-streams",
                "1"));
    guarded = new Api(second.url(), "Authorization", "Bearer " + TOKEN);
  }

  /** Puts more records on each partition than a starting instance reads at first. */
  private static void pushAllocationsOutOfTheTail() {
    Stream.iterate(0, i -> i + 1)
        .limit(5000)
        .map(i -> first.producer().send(first.topics().allocations(), "gone-" + i, null))
        .toList()
        .forEach(CompletableFuture::join);
  }

  @AfterAll
  static void stop() {
    second.close();
    first.close();
  }

  @Test
  void shouldKnowWhatWasPublishedLongAgoWhenAnInstanceStartsLate() {
    assertThat(guarded.get("/api/v1/allocations/quiet").expect(200).at("/capital"))
        .isEqualTo("80000");
    assertThat(guarded.get("/api/v1/markets/harbour").text())
        .isEqualTo(open.get("/api/v1/markets/harbour").text());
  }

  @Test
  void shouldAnswerAlikeOnBothWhenWritesGoToEither() {
    for (int i = 0; i < 6; i++) {
      Samples.subscribe(i % 2 == 0 ? open : guarded, "shared-" + i, 50_000 + i);
    }

    Api.patiently()
        .untilAsserted(
            () ->
                assertThat(guarded.get("/api/v1/allocations").text())
                    .contains("shared-0", "shared-5")
                    .isEqualTo(open.get("/api/v1/allocations").text()));
    guarded.await("/api/v1/overview", reply -> reply.at("/instances").equals("2"));
  }

  @Test
  void shouldKeepTheFullViewWhenInstancesCannotReachEachOther() {
    for (Api instance : List.of(open, guarded)) {
      instance.await(
          "/prometheus", reply -> reply.text().contains("\nrebalancer_view_books 2.0\n"));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"/cluster/v1/status", "/cluster/v1/query"})
  void shouldRefuseTheInstancesOwnRoutesToAnyoneElse(String route) {
    for (Api instance : List.of(open, guarded)) {
      Api.Reply reply = Api.send(instance.request(route).POST(BodyPublishers.ofString("{}")));

      assertThat(reply.expect(403).at("/detail")).contains("only for the other instances");
    }
  }

  @Test
  void shouldStreamOneInvestorsAllocationsAndRefuseStreamsPastTheLimit() {
    try (Stream<String> lines = events("?investorId=watched").body()) {
      assertThat(guarded.get("/api/v1/events").expect(429).header("Retry-After")).isEqualTo("1");
      Samples.subscribe(open, "unwatched", 60_000);
      String allocation = Samples.subscribe(open, "watched", 60_000).text();
      open.delete("/api/v1/subscriptions/watched");

      Iterator<String> events = lines.filter(line -> line.matches("(event|data):.*")).iterator();
      assertThat(Stream.generate(events::next).limit(4))
          .containsExactly(
              "event: allocation",
              "data: " + allocation,
              "event: unsubscribed",
              "data: {\"investorId\":\"watched\"}");
    }
    guarded.await("/prometheus", reply -> reply.text().contains("rebalancer_event_streams 0.0"));
  }

  @Test
  void shouldCutOffAReaderWhoStallsAndGoOnAnswering() throws IOException {
    try (Socket socket = new Socket(first.url().getHost(), first.url().getPort())) {
      String request = "GET /api/v1/events?investorId=slow HTTP/1.1\r\nHost: localhost\r\n\r\n";
      socket.getOutputStream().write(request.getBytes(US_ASCII));
      Api.patiently().until(() -> openStreams() == 1);

      // One at a time, so that it is the full socket that ends the stream, and not a burst.
      int sent = 0;
      while (sent < 300 && openStreams() == 1) {
        publishLargeAllocation("slow", ++sent);
      }

      assertThat(openStreams()).isZero();
      Samples.subscribe(open, "after-slow", 60_000);
    } finally {
      first.producer().send(first.topics().allocations(), "slow", null).join();
      for (Api instance : List.of(open, guarded)) {
        instance.await(
            "/api/v1/investors?search=slow&status=HOLD", reply -> reply.at("/total").equals("0"));
      }
    }
  }

  private static void publishLargeAllocation(String investorId, int sequence) {
    String allocation =
        """
        {"marketId": "harbour", "status": "HOLD", "sequence": %d, "warnings": ["%s"]}"""
            .formatted(sequence, "x".repeat(200_000));
    first
        .producer()
        .send(first.topics().allocations(), investorId, allocation.getBytes(UTF_8))
        .join();
    open.await(
        "/api/v1/allocations/" + investorId + "/history",
        reply -> reply.at("/items/0/sequence").equals(String.valueOf(sequence)));
  }

  private static int openStreams() {
    String metrics = open.get("/prometheus").text();
    return Integer.parseInt(
        metrics.replaceFirst("(?s).*\nrebalancer_event_streams (\\d+).*", "$1"));
  }

  private static HttpResponse<Stream<String>> events(String query) {
    var response =
        Api.HTTP
            .sendAsync(guarded.request("/api/v1/events" + query).build(), BodyHandlers.ofLines())
            .join();
    assertThat(response.headers().firstValue("Content-Type")).hasValue("text/event-stream");
    return response;
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Bearer",
        "Bearer open",
        "Bearer open-sesame2",
        "Basic open-sesame",
        "open-sesame"
      })
  void shouldRefuseTheApiButNotTheProbesWhenTheTokenIsWrong(String authorization) {
    Api stranger = new Api(second.url(), "Authorization", authorization);

    for (String address :
        new String[] {
          "/api/v1/allocations",
          "/api/v1/events",
          "/api/v1/nothing",
          "/api/v1/overview?token=" + TOKEN
        }) {
      assertThat(stranger.get(address).expect(401).header("WWW-Authenticate")).isEqualTo("Bearer");
    }
    stranger.delete("/api/v1/markets/harbour").expect(401);
    stranger.get("/health/liveness").expect(200);
    stranger.get("/prometheus").expect(200);
  }

  @ParameterizedTest
  @CsvSource({
    "Origin, https://other.example",
    "Origin, null",
    "Origin, http://127.0.0.1:1",
    "Sec-Fetch-Site, cross-site",
    "Sec-Fetch-Site, same-site"
  })
  void shouldRefuseAnotherOriginWithATokenOrWithout(String header, String value) {
    for (Service instance : new Service[] {first, second}) {
      Api page = new Api(instance.url(), header, value, "Authorization", "Bearer " + TOKEN);

      assertThat(page.get("/api/v1/allocations").expect(403).header("Access-Control-Allow-Origin"))
          .isEmpty();
      page.post("/api/v1/activity", Samples.fill("quiet")).expect(403);
      page.call("OPTIONS", "/api/v1/prices", "").expect(403);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "rebound.example, 403",
    "127.0.0.1.rebound.example, 403",
    "localhost, 200",
    "[::1], 200",
    "DESK.example, 200"
  })
  void shouldRefuseAHostNameThatAllowsDnsRebinding(String host, int status) throws IOException {
    try (Socket socket = new Socket(first.url().getHost(), first.url().getPort())) {
      String request =
          "GET /api/v1/allocations HTTP/1.1\r\nHost: %s:80\r\nConnection: close\r\n\r\n"
              .formatted(host);
      socket.getOutputStream().write(request.getBytes(US_ASCII));

      assertThat(new String(socket.getInputStream().readAllBytes(), UTF_8))
          .startsWith("HTTP/1.1 " + status)
          .containsIgnoringCase("content-security-policy: default-src 'none'");
    }
  }

  @Test
  void shouldTakeTheLargestDocumentAndNameTheLimitWhenOneIsLarger() {
    String problem = Samples.problem(Samples.MARKET);
    String largest = " ".repeat(DocumentBounds.MAX_BYTES - problem.length()) + problem;
    byte[] larger = (largest + " ").getBytes(UTF_8);

    open.post("/api/v1/solve", largest).expect(200);
    for (var body :
        List.of(
            BodyPublishers.ofByteArray(larger),
            BodyPublishers.ofInputStream(() -> new ByteArrayInputStream(larger)))) {
      assertThat(Api.send(open.request("/api/v1/solve").POST(body)).expect(413).at("/detail"))
          .contains("16 MiB");
    }
  }
}
