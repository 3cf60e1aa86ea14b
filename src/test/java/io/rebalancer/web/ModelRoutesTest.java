package io.rebalancer.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.rebalancer.cli.Service;
import io.rebalancer.web.http.Json;
import io.rebalancer.web.view.LoadReport;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Models on two instances, each of which runs one book. The second has no time to solve. */
class ModelRoutesTest {
  private static final String MODELS = "/api/v1/models/";
  private static final String SUBSCRIPTIONS = "/api/v1/subscriptions/";

  private static final String TERMS =
      """
      "terms": {"objective": {"riskAversion": 1}, "fees": [{"perOrder": 5}]}""";

  private static Service first;
  private static Service second;
  private static Api api;
  private static Api hurried;
  private static Api.Reply decisions;
  private static Api.Reply timeline;
  private static Api.Reply putBack;

  @BeforeAll
  static void start(@TempDir Path directory) {
    first = Samples.start(directory.resolve("first"), Map.of());
    api = new Api(first.url());
    Samples.openFunds(api);
    put("early", weights(1, 0));
    readRecord();
    second =
        Samples.start(
            directory.resolve("second"),
            Map.of(
                "kafka.bootstrap.servers",
                first.clients().bootstrapServers(),
                "api.solve-time-limit-ms",
                "1"));
    hurried = new Api(second.url());
    api.await("/prometheus", reply -> reply.text().contains("\nrebalancer_view_books 1.0\n"));
  }

  /** The embedded record stops once a second instance runs. */
  private static void readRecord() {
    put("managed", weights(1, 0));
    follow("automatic", "managed", "\"policy\": {\"orders\": \"AUTO\"}", "OPTIMAL");
    put("managed", weights(0.5, 0.5));
    String account = SUBSCRIPTIONS + "automatic";
    decisions = api.await(account + "/decisions", reply -> reply.at("/total").equals("1"));
    putBack = api.get(account);
    api.put(account, putBack.text()).expect(202);
    timeline = api.await(account + "/activity", reply -> reply.at("/total").equals("2"));
  }

  @AfterAll
  static void stop() {
    second.close();
    first.close();
  }

  private static String weights(double home, double other) {
    return "{\"weights\": {\"HOME\": %s, \"HOME.B\": %s}, %s}".formatted(home, other, TERMS);
  }

  private static String blendOf(String part) {
    return "{\"models\": {\"%s\": 1}, %s}".formatted(part, TERMS);
  }

  private static void put(String modelId, String model) {
    api.put(MODELS + modelId, model).expect(202);
    api.await(MODELS + modelId, reply -> reply.status() == 200);
  }

  /** An account with 100,000 in HOME. */
  private static String follower(String modelId, String moreFields) {
    return """
        {"marketId": "funds", "modelId": "%s", "cash": 0,
         "holdings": [{"symbol": "HOME", "shares": 1000}]%s}"""
        .formatted(modelId, moreFields.isEmpty() ? "" : ", " + moreFields);
  }

  private static void follow(String investorId, String modelId, String moreFields, String status) {
    api.put(SUBSCRIPTIONS + investorId, follower(modelId, moreFields)).expect(202);
    api.awaitStatus(investorId, status);
    api.await(SUBSCRIPTIONS + investorId, reply -> reply.status() == 200);
  }

  private static JsonNode listed(String modelId) {
    return api.get("/api/v1/models").json().findParents("modelId").stream()
        .filter(item -> item.get("modelId").asText().equals(modelId))
        .findAny()
        .orElseThrow();
  }

  @Test
  void shouldShowAModelOnAnInstanceThatStartsLater() {
    assertThat(hurried.get(MODELS + "early").expect(200).text())
        .isEqualTo(api.get(MODELS + "early").text());
    assertThat(hurried.get("/api/v1/markets").json().get("items").findValuesAsText("marketId"))
        .containsExactly("funds");
  }

  @Test
  void shouldWaitForAModelAndItsPartAndAgainOnceItIsDeleted() {
    follow("patient", "late", "", "WAITING");
    api.get(SUBSCRIPTIONS + "patient?resolved=true").expect(409);
    api.post(SUBSCRIPTIONS + "patient/what-if", follower("late", "")).expect(409);

    put("late", blendOf("later"));
    assertThat(listed("late").get("problem").asText()).contains("later", "missing");
    put("later", weights(1, 0));
    api.awaitStatus("patient", "OPTIMAL");
    assertThat(listed("late").at("/benchmark/HOME").asDouble()).isOne();
    assertThat(listed("late").get("accounts").asInt()).isOne();
    assertThat(listed("later").get("accounts").asInt()).isZero();

    hurried.delete(MODELS + "later").expect(202);
    assertThat(api.awaitStatus("patient", "WAITING").at("/diagnosis/message")).contains("later");
    api.await(MODELS + "later", reply -> reply.status() == 404);
  }

  @Test
  void shouldShowAFollowersOwnFieldsAndOnRequestTheTermsInForce() {
    put("shown", weights(1, 0));
    follow("own", "shown", "\"limits\": {\"maxCash\": 0.5}", "OPTIMAL");

    Api.Reply own = api.get(SUBSCRIPTIONS + "own");
    assertThat(own.at("/modelId")).isEqualTo("shown");
    assertThat(own.json().has("benchmark") || own.json().has("fees")).isFalse();
    Api.Reply resolved = api.get(SUBSCRIPTIONS + "own?resolved=true");
    assertThat(List.of("/benchmark/HOME", "/fees/0/perOrder", "/limits/maxCash"))
        .map(resolved::at)
        .containsExactly("1", "5", "0.5");
    api.put(SUBSCRIPTIONS + "own", follower("shown", "\"limits\": {\"maxCash\": 5}")).expect(400);
  }

  @Test
  void shouldTryAnotherModelInAWhatIf() {
    put("tried", weights(0.5, 0.5));

    Api.Reply answer = api.post(SUBSCRIPTIONS + "guest/what-if", follower("tried", ""));

    assertThat(answer.expect(200).json().get("trades").findValuesAsText("symbol"))
        .containsExactlyInAnyOrder("HOME", "HOME.B");
  }

  @Test
  void shouldRefuseACycleAndReportOneFromTheTopicOnce() throws Exception {
    put("hen", blendOf("egg"));
    assertThat(api.put(MODELS + "egg", blendOf("hen")).expect(400).text()).contains("cycle");
    api.post(MODELS + "egg/dry-run", blendOf("hen")).expect(400);

    String topic = first.topics().models();
    try (Admin admin = first.clients().admin()) {
      admin.createPartitions(Map.of(topic, NewPartitions.increaseTo(2))).all().get();
    }
    try (var producer = new KafkaProducer<byte[], byte[]>(first.clients().producer())) {
      producer.send(new ProducerRecord<>(topic, 1, bytes("egg"), bytes(blendOf("hen")))).get();
      producer.send(new ProducerRecord<>(topic, 1, bytes("after"), bytes(weights(1, 0)))).get();
    }
    // Each book has some of these, so both have passed the cycle.
    for (String id : List.of("a", "b", "c", "d")) {
      follow("after-" + id, "after", "", "OPTIMAL");
    }

    Api.Reply overview = api.await("/api/v1/overview", reply -> reply.text().contains("cycle"));
    assertThat(overview.json().get("rejections").findValuesAsText("key")).containsExactly("egg");
    api.get(MODELS + "egg").expect(404);
  }

  private static byte[] bytes(String text) {
    return text.getBytes(UTF_8);
  }

  @Test
  void shouldTradeWhatTheDryRunSaid() {
    put("core", weights(1, 0));
    put("wrapper", blendOf("core"));
    List<String> traders = IntStream.range(0, 6).mapToObj(i -> "trader-" + i).toList();
    traders.forEach(id -> follow(id, id.endsWith("0") ? "core" : "wrapper", "", "OPTIMAL"));
    follow("banded", "core", "\"policy\": {\"driftBand\": 0.5}", "OPTIMAL");
    follow("apart", "core", "\"benchmark\": {\"HOME.B\": 1}", "OPTIMAL");
    follow("misfit", "core", "\"limits\": {\"exclude\": [\"NONE\"]}", "WAITING");
    String changed = weights(0.7, 0.3);

    JsonNode said = api.post(MODELS + "core/dry-run", changed).expect(200).json();

    assertThat(List.of("accounts", "solved", "estimated", "trading", "tradingNow", "waiting"))
        .map(field -> said.get(field).asText())
        .containsExactly("9", "9", "false", "7", "1", "1");
    assertThat(said.at("/items/0/investorId").asText()).isEqualTo("apart");
    assertThat(said.at("/items/7/message").asText()).contains("NONE");
    assertThat(api.get(MODELS + "core").at("/weights/HOME")).isEqualTo("1");

    put("core", changed);
    List<JsonNode> trades =
        Stream.concat(traders.stream(), Stream.of("apart"))
            .map(
                id ->
                    api.await(
                        "/api/v1/allocations/" + id,
                        reply -> !reply.json().get("trades").isEmpty()))
            .flatMap(reply -> reply.json().get("trades").findParents("side").stream())
            .toList();
    assertThat(api.awaitStatus("banded", "HOLD").json().get("trades")).isEmpty();
    assertThat(trades).hasSize(said.get("orders").asInt());
    assertThat(sum(trades, "value"))
        .isCloseTo(said.at("/totals/0/turnover").asDouble(), within(1e-6));
    assertThat(sum(trades, "fee")).isCloseTo(said.at("/totals/0/fees").asDouble(), within(1e-6));
  }

  private static double sum(List<JsonNode> trades, String field) {
    return trades.stream().mapToDouble(trade -> trade.get(field).asDouble()).sum();
  }

  @Test
  void shouldScaleASampleWhenThereIsNoTimeForAll() {
    put("crowded", blendOf("absent"));
    IntStream.range(0, 40)
        .mapToObj(i -> follower("crowded", "\"investorId\": \"crowd-" + i + "\""))
        .map(json -> first.producer().send(first.topics().subscriptions(), null, bytes(json)))
        .toList()
        .forEach(CompletableFuture::join);

    Api.Reply said =
        Api.patiently()
            .until(
                () -> hurried.post(MODELS + "crowded/dry-run", blendOf("gone")),
                reply -> reply.at("/accounts").equals("40"));

    assertThat(said.at("/estimated")).isEqualTo("true");
    assertThat(said.json().get("solved").asInt()).isBetween(1, 39);
    assertThat(said.at("/waiting")).isEqualTo("40");
  }

  @Test
  void shouldRecordAFollowerAsItWasSentAndChangeNothingWhenItIsPutBack() {
    assertThat(timeline.json().at("/items/1/document")).isEqualTo(putBack.json());
    assertThat(putBack.at("/modelId")).isEqualTo("managed");
    assertThat(api.get(SUBSCRIPTIONS + "automatic").json()).isEqualTo(putBack.json());
  }

  @Test
  void shouldNameAModelsChangeAsTheCauseOfItsOrders() {
    assertThat(decisions.at("/items/0/cause/type")).isEqualTo("MODEL");
    assertThat(decisions.at("/items/0/cause/source/topic")).isEqualTo("rebalancer.models");
  }

  @Test
  void shouldRefuseModelsWhileAnOlderInstanceReports() {
    report(3);
    Api.patiently().until(() -> api.delete(MODELS + "nothing").status() == 503);
    assertThat(api.put(SUBSCRIPTIONS + "x", follower("early", "")).expect(503).text())
        .contains("earlier release");
    first.producer().send(first.topics().models(), "held", bytes(weights(1, 0))).join();

    report(LoadReport.VERSION);

    hurried.await(MODELS + "held", reply -> reply.status() == 200);
    Api.patiently().until(() -> api.delete(MODELS + "nothing").status() == 202);
  }

  private static void report(int version) {
    byte[] report = Json.write(new LoadReport(version, 1, 0, 0, Map.of(), 0, 0));
    first.producer().send(first.topics().instances(), "third", report).join();
  }
}
