package io.rebalancer.process;

import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.rebalancer.stream.EmbeddedBroker;
import io.rebalancer.stream.Settings;
import io.rebalancer.testing.Toy;
import io.rebalancer.web.view.OutputLayout;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.awaitility.core.ThrowingRunnable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;

/** Three instances with a token, each a real process, of which one is killed. */
@Timeout(600)
class ScaleOutIT {
  private static final HttpClient HTTP = HttpClient.newHttpClient();
  private static final String TOKEN = "open-sesame";
  private static final int BOOKS = 6;
  private static final List<String> IDS =
      IntStream.range(10, 40).mapToObj(i -> "investor-" + i).toList();

  /** After a failure it is kept, with the log of every process. */
  @TempDir(cleanup = CleanupMode.ON_SUCCESS)
  Path folder;

  private final List<Program> instances = new ArrayList<>();
  private EmbeddedBroker broker;

  @AfterEach
  void stopAll() {
    instances.forEach(Program::kill);
    broker.close();
  }

  @Test
  void shouldHoldOnlyOwnInvestorsAndAnswerAlikeBeforeAndAfterAKill() throws Exception {
    startInstances();
    try (Client client = new Client(broker.address());
        Stream<String> events = events(instances.get(0))) {
      Iterator<String> data = events.filter(line -> line.startsWith("data: {")).iterator();
      client.send(client.topics.markets(), null, Toy.MARKET);
      client.send(client.topics.prices(), null, Toy.snapshot(20, 1_000));
      IDS.forEach(id -> client.send(client.topics.subscriptions(), id, subscription(id)));
      IDS.forEach(id -> client.awaitAnswer(id, Instant.ofEpochSecond(1)));

      eventually(this::assertEachHoldsItsOwn);
      eventually(() -> assertSameAnswers(client));
      assertWaitEndsWithTheAllocation(client);

      instances.remove(2).kill();
      assertListIsWholeOrRefused();
      client.send(client.topics.prices(), null, Toy.snapshot(21, 2_000));
      IDS.forEach(id -> client.awaitAnswer(id, Instant.ofEpochSecond(2)));

      eventually(this::assertEachHoldsItsOwn);
      eventually(() -> assertSameAnswers(client));
      assertStreamMissedNothing(data, client);
      for (Program instance : instances) {
        assertThat(loggedLoads(instance)).isNotEmpty().allMatch(ScaleOutIT::readsOwnPartitions);
      }
    }
  }

  private void startInstances() {
    broker =
        new EmbeddedBroker(
            Settings.load(Map.of("data-dir", folder.toString(), "broker.port", "0")));
    broker.start();
    Map<String, String> environment =
        Map.of(
            "REBALANCER_API_TOKEN",
            TOKEN,
            "REBALANCER_PARTITIONS",
            String.valueOf(BOOKS),
            "REBALANCER_THREADS",
            "1",
            "REBALANCER_LOG_LEVEL",
            "DEBUG");
    for (int i = 0; i < 3; i++) {
      instances.add(
          Program.rebalancer(
              folder,
              environment,
              "serve",
              "--bootstrap-servers",
              broker.address(),
              "--port",
              0,
              "--data-dir",
              "data-" + i));
    }
    instances.forEach(Program::awaitReady);
  }

  /** The higher the id, the less cash. */
  private static String subscription(String id) {
    return Toy.subscription(id).replace("100000", String.valueOf(200_000 - 1000 * IDS.indexOf(id)));
  }

  /** The views' files show which books an instance holds, and its metric how many investors. */
  private void assertEachHoldsItsOwn() throws Exception {
    List<Integer> allBooks = new ArrayList<>();
    for (int i = 0; i < instances.size(); i++) {
      Set<Integer> books = booksOnDisk(i);
      long own = IDS.stream().filter(id -> books.contains(OutputLayout.bookOf(id, BOOKS))).count();
      assertThat(books).hasSizeBetween(1, BOOKS - 1);
      assertThat(Http.metric(instances.get(i), "rebalancer_view_investors"))
          .isEqualTo((double) own);
      allBooks.addAll(books);
    }
    assertThat(allBooks).hasSize(BOOKS).doesNotHaveDuplicates();
  }

  private Set<Integer> booksOnDisk(int instance) throws IOException {
    try (Stream<Path> files = Files.list(folder.resolve("data-" + instance + "/instance-1/view"))) {
      return files
          .map(file -> Integer.valueOf(file.getFileName().toString().substring("book-".length())))
          .collect(toSet());
    }
  }

  /** Holds every instance's answers against the topic, or else against the first instance's. */
  private void assertSameAnswers(Client client) throws Exception {
    client.readToEnd();
    List<JsonNode> newest = IDS.stream().map(id -> client.await(id, any -> true)).toList();
    for (Program instance : instances) {
      assertThat(allPages(instance, "allocations?limit=7")).isEqualTo(newest);
      assertThat(allPages(instance, "investors?limit=7&sort=capital&order=descending"))
          .extracting(row -> row.get("investorId").asText())
          .isEqualTo(IDS);
      assertThat(get(instance, "investors?search=INVESTOR-2").get("total").asInt()).isEqualTo(10);
      assertThat(get(instance, "overview").at("/investors/OPTIMAL").asInt()).isEqualTo(IDS.size());
      assertThat(Http.metric(instance, "rebalancer_investors{status=\"OPTIMAL\"}"))
          .isEqualTo(IDS.size());
      assertThat(send(request(instance, "allocations/nobody")).statusCode()).isEqualTo(404);
    }
    for (String id : oneOfEachBook()) {
      assertThat(answers(instances.get(0), id))
          .startsWith(newest.get(IDS.indexOf(id)))
          .satisfies(
              first -> {
                for (Program other : instances.subList(1, instances.size())) {
                  assertThat(answers(other, id)).isEqualTo(first);
                }
              });
    }
  }

  private static List<String> oneOfEachBook() {
    Map<Integer, String> byBook = new HashMap<>();
    IDS.forEach(id -> byBook.put(OutputLayout.bookOf(id, BOOKS), id));
    assertThat(byBook).hasSize(BOOKS);
    return List.copyOf(byBook.values());
  }

  private static List<Object> answers(Program instance, String id) throws Exception {
    String terms = "{\"marketId\": \"toy\", \"targetReturn\": 0.07}";
    JsonNode whatIf = post(instance, "subscriptions/" + id + "/what-if", terms);
    return List.of(
        get(instance, "allocations/" + id + "?wait=60"),
        get(instance, "allocations/" + id + "/history"),
        body(request(instance, "allocations/" + id + "/trades.csv")),
        get(instance, "subscriptions/" + id),
        ((ObjectNode) whatIf).retain("capital", "positions"),
        post(instance, "subscriptions/" + id + "/frontier", terms).required("classical"),
        get(instance, "markets/toy/prices"));
  }

  private void assertWaitEndsWithTheAllocation(Client client) {
    List<CompletableFuture<HttpResponse<String>>> waits =
        instances.stream()
            .map(instance -> request(instance, "allocations/late?wait=120").build())
            .map(request -> HTTP.sendAsync(request, BodyHandlers.ofString()))
            .toList();
    client.send(client.topics.subscriptions(), "late", Toy.subscription("late"));
    JsonNode allocation = client.awaitAnswer("late", Instant.ofEpochSecond(1));

    assertThat(waits).map(wait -> Client.parse(wait.join().body())).containsOnly(allocation);
    client.send(client.topics.subscriptions(), "late", null);
    client.await("late", JsonNode::isNull);
  }

  /** Until the dead instance's books have a new owner, there is no list with fewer investors. */
  private void assertListIsWholeOrRefused() {
    await()
        .atMost(Program.PATIENCE)
        .until(
            () -> {
              HttpResponse<String> list =
                  send(request(instances.get(1), "investors?search=investor"));
              if (list.statusCode() == 503) {
                assertThat(list.body()).contains("The investors of books", "cannot be read");
                return false;
              }
              assertThat(Client.parse(list.body()).get("items")).hasSameSizeAs(IDS);
              return true;
            });
  }

  private static void assertStreamMissedNothing(Iterator<String> data, Client client) {
    Map<String, List<JsonNode>> streamed = new HashMap<>();
    while (IDS.stream()
        .anyMatch(
            id -> streamed.getOrDefault(id, List.of()).size() < client.allocations(id).size())) {
      JsonNode event = Client.parse(data.next().substring("data: ".length()));
      streamed
          .computeIfAbsent(event.get("investorId").asText(), id -> new ArrayList<>())
          .add(event);
    }
    IDS.forEach(
        id ->
            assertThat(streamed.get(id))
                .startsWith(client.allocations(id).toArray(JsonNode[]::new)));
  }

  private static List<String> loggedLoads(Program instance) {
    return instance.log().lines().filter(line -> line.contains("Loaded books")).toList();
  }

  private static boolean readsOwnPartitions(String load) {
    return load.matches(".*Loaded books \\[(\\d)] from \\[[a-z.]+-\\1, [a-z.]+-\\1].*");
  }

  private static List<JsonNode> allPages(Program instance, String route) throws Exception {
    List<JsonNode> items = new ArrayList<>();
    for (String next = route; !next.isEmpty(); ) {
      JsonNode page = get(instance, next);
      assertThat(page.get("total").asInt()).isEqualTo(IDS.size());
      page.get("items").forEach(items::add);
      next = page.path("next").asText().replace("/api/v1/", "");
    }
    return items;
  }

  private static Stream<String> events(Program instance) throws Exception {
    HttpResponse<Stream<String>> response =
        await()
            .atMost(Program.PATIENCE)
            .until(
                () -> HTTP.send(request(instance, "events").build(), BodyHandlers.ofLines()),
                opened -> opened.statusCode() != 503);
    assertThat(response.statusCode()).isEqualTo(200);
    return response.body();
  }

  private static JsonNode get(Program instance, String route) throws Exception {
    return Client.parse(body(request(instance, route)));
  }

  private static JsonNode post(Program instance, String route, String document) throws Exception {
    return Client.parse(body(request(instance, route).POST(BodyPublishers.ofString(document))));
  }

  private static String body(HttpRequest.Builder request) throws Exception {
    HttpResponse<String> response = send(request);
    assertThat(response.statusCode()).as(response.body()).isEqualTo(200);
    return response.body();
  }

  private static HttpResponse<String> send(HttpRequest.Builder request) throws Exception {
    return HTTP.send(request.build(), BodyHandlers.ofString());
  }

  private static HttpRequest.Builder request(Program instance, String route) {
    return HttpRequest.newBuilder(URI.create(instance.url() + "/api/v1/" + route))
        .timeout(Program.PATIENCE)
        .header("Authorization", "Bearer " + TOKEN);
  }

  private static void eventually(ThrowingRunnable assertion) {
    await().atMost(Program.PATIENCE).untilAsserted(assertion);
  }
}
