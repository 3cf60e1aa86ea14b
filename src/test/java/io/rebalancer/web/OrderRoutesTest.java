package io.rebalancer.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.rebalancer.cli.Service;
import io.rebalancer.web.view.OutputLayout;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Orders, approvals and pauses over HTTP and Kafka, on two instances that run one book each. */
@Timeout(120)
class OrderRoutesTest {
  private static final List<JsonNode> ORDERS = new ArrayList<>();

  private static Service first;
  private static Service second;
  private static Api api;
  private static Api other;
  private static KafkaConsumer<byte[], byte[]> broker;

  @BeforeAll
  static void start(@TempDir Path directory) {
    first = Samples.start(directory.resolve("first"), Map.of());
    second =
        Samples.start(
            directory.resolve("second"),
            Map.of("kafka.bootstrap.servers", first.clients().bootstrapServers()));
    Api.patiently()
        .until(
            () ->
                Stream.of(first, second)
                    .map(Service::runtime)
                    .allMatch(each -> each.ready() && each.assignedBooks().size() == 1));
    api = new Api(first.url());
    other = new Api(second.url());
    Samples.openMarket(api);
    broker = new KafkaConsumer<>(first.clients().consumer());
    broker.assign(
        broker.partitionsFor(first.topics().orders()).stream()
            .map(info -> new TopicPartition(info.topic(), info.partition()))
            .toList());
  }

  @AfterAll
  static void stop() {
    broker.close();
    second.close();
    first.close();
  }

  @Test
  void shouldSendOneBatchByItselfAndCountItAsOpenUntilItEnds() {
    double open = metric("open_orders");
    double sent = metric("orders_total");
    subscribe("auto", "harbour", "AUTO");
    api.awaitStatus("auto", "HOLD");

    List<JsonNode> batch = awaitOrders("auto");
    assertThat(batch).allSatisfy(order -> assertThat(order.get("sequence").asLong()).isOne());
    assertThat(metric("orders_total") - sent).isEqualTo(batch.size());
    Api.patiently().until(() -> metric("open_orders") == open + batch.size());
    assertThat(metric("oldest_open_order_seconds")).isPositive();

    api.put("/api/v1/subscriptions/auto", terms("harbour", "OFF", "")).expect(202);
    api.post("/api/v1/activity", fill(batch.get(0))).expect(202);
    batch.stream().skip(1).forEach(order -> api.post("/api/v1/activity", end(order)).expect(202));

    Api.patiently().until(() -> metric("open_orders") == open);
    assertThat(api.get("/api/v1/subscriptions/auto").at("/holdings/0/shares"))
        .isEqualTo(batch.get(0).get("shares").asText());
    assertThat(orders("auto")).isEqualTo(batch);
  }

  /** Only one of the two instances holds the investor's book, and each is asked first once. */
  @ParameterizedTest
  @CsvSource({"true", "false"})
  void shouldSendAnApprovedAllocationOnceThroughEitherInstance(boolean throughHolder) {
    String id = "approved-" + throughHolder;
    JsonNode allocation = propose(id, "harbour");
    assertThat(orders(id)).isEmpty();
    boolean firstHolds = first.runtime().assignedBooks().contains(OutputLayout.bookOf(id, 2));
    Service asked = firstHolds == throughHolder ? first : second;
    String route = "/api/v1/allocations/" + id + "/approve";
    String body = "{\"sequence\": " + allocation.get("sequence") + "}";

    Api.Reply reply = keyed(asked, "k").post(route, body).expect(200);

    List<JsonNode> batch = awaitOrders(id);
    assertThat(reply.json().get("orderIds")).containsExactlyElementsOf(field(batch, "orderId"));
    assertThat(field(batch, "shares")).isEqualTo(allocation.get("trades").findValues("shares"));
    assertThat(keyed(asked == first ? second : first, "k").post(route, body).expect(200).text())
        .isEqualTo(reply.text());
    String refusal = api.post(route, body).expect(409).at("/detail");
    assertThat(refusal).contains("approved already");
    api.await(
        "/api/v1/overview",
        overview -> overview.json().get("rejections").findValuesAsText("key").contains(id));
    assertThat(orders(id)).isEqualTo(batch);
  }

  @Test
  void shouldAnswerEachOfAThousandApprovalsByItself() {
    List<String> approvals = new ArrayList<>();
    for (String id : List.of("bulk/a", "bulk b")) {
      approvals.add(approval(id, propose(id, "harbour").get("sequence").asLong()));
    }
    IntStream.range(2, 1_000).forEach(i -> approvals.add(approval("nobody-" + i, 1)));

    JsonNode items = approveAll(approvals).expect(200).json().get("items");

    assertThat(items).hasSize(1_000);
    assertThat(items.get(0).get("orderIds"))
        .containsExactlyElementsOf(field(awaitOrders("bulk/a"), "orderId"));
    assertThat(items.findValuesAsText("outcome").subList(0, 2)).containsOnly("APPROVED");
    assertThat(items.findValuesAsText("outcome").subList(2, 1_000)).containsOnly("REFUSED");
    assertThat(items.get(999).get("investorId").asText()).isEqualTo("nobody-999");
    assertThat(items.get(999).get("reason").asText()).contains("no subscription");
    approvals.add(approval("one-too-many", 1));
    assertThat(approveAll(approvals).expect(400).at("/detail")).contains("at most 1000");
  }

  @Test
  void shouldSendNoOrderOfAPausedMarketUntilItIsResumed() {
    openMarket("paused");
    long sequence = propose("paused-trader", "paused").get("sequence").asLong();
    assertThat(other.get("/api/v1/markets/paused/pause").at("/paused")).isEqualTo("false");

    Api.Reply pause =
        api.post("/api/v1/markets/paused/pause", "{\"reason\": \"<b>news</b>\"}").expect(200);

    assertThat(pause.at("/reason")).isEqualTo("<b>news</b>");
    assertThat(pause.at("/user")).isEqualTo("anonymous");
    other.await("/api/v1/markets/paused/pause", reply -> reply.text().equals(pause.text()));
    assertThat(other.get("/api/v1/overview").json().get("markets"))
        .filteredOn(market -> market.get("paused").asBoolean())
        .extracting(market -> market.get("marketId").asText())
        .containsExactly("paused");
    assertThat(approveAll(List.of(approval("paused-trader", sequence))).at("/items/0/reason"))
        .contains("paused");

    api.delete("/api/v1/markets/paused").expect(202);
    api.await("/api/v1/markets/paused", reply -> reply.status() == 404);
    assertThat(api.get("/api/v1/markets/paused/pause").text()).isEqualTo(pause.text());
    openMarket("paused");
    List<String> ids = List.of("paused-0", "paused-1", "paused-2", "paused-3");
    assertThat(ids.stream().map(id -> OutputLayout.bookOf(id, 2))).contains(0, 1);
    for (String id : ids) {
      subscribe(id, "paused", "AUTO");
      api.await(
          "/api/v1/allocations/" + id, reply -> reply.text().contains("anonymous paused market"));
      assertThat(orders(id)).isEmpty();
    }

    assertThat(other.post("/api/v1/markets/paused/resume", "").expect(200).at("/paused"))
        .isEqualTo("false");
    ids.forEach(OrderRoutesTest::awaitOrders);
  }

  @Test
  void shouldGiveTheSameDeskThroughEitherInstanceWithTheAccountsOfBoth() {
    api.put(
            "/api/v1/markets/desk",
            "{\"currency\": \"NZD\", \"assets\": [{\"symbol\": \"KIWI\", \"lotSize\": 1}]}")
        .expect(202);
    api.post("/api/v1/prices", "{\"symbol\": \"KIWI\", \"price\": 10}").expect(202);
    List<String> ids = List.of("desk-1", "desk-2", "desk-3", "desk-4", "desk-5");
    assertThat(ids.stream().map(id -> OutputLayout.bookOf(id, 2))).contains(0, 1);
    for (int i = 1; i <= ids.size(); i++) {
      String terms =
          """
          {"marketId": "desk", "benchmark": {"KIWI": 1}, "cash": %d, "policy": {"orders": "APPROVE"}}""";
      api.put("/api/v1/subscriptions/desk-" + i, terms.formatted(100 * i)).expect(202);
    }

    for (Api instance : List.of(api, other)) {
      instance.await("/api/v1/desk/approvals?marketId=desk", page -> page.at("/total").equals("5"));
      assertThat(instance.get("/api/v1/desk").json().get("totals"))
          .filteredOn(totals -> totals.path("currency").asText().equals("NZD"))
          .extracting(totals -> totals.get("value").asDouble())
          .containsExactly(1500.0);
      for (String list : List.of("approvals?", "accounts?sort=value&order=descending&")) {
        Api.Reply page = instance.get("/api/v1/desk/" + list + "marketId=desk&offset=1&limit=3");
        assertThat(page.json().findValuesAsText("investorId"))
            .containsExactly("desk-4", "desk-3", "desk-2");
        assertThat(page.json().findValues("benefit")).isEmpty();
        assertThat(instance.get(page.at("/next")).json().findValuesAsText("investorId"))
            .containsExactly("desk-1");
      }
    }
  }

  @Test
  void shouldNotLetARetriedResumptionUndoALaterPause() {
    openMarket("retried");
    String market = "/api/v1/markets/retried";
    Api retrying = keyed(first, "resume-1");
    String resumed = retrying.post(market + "/resume", "").expect(200).text();
    assertThat(retrying.post(market + "/resume", "").expect(200).text()).isEqualTo(resumed);
    api.post(market + "/pause", "").expect(200);

    assertThat(retrying.post(market + "/resume", "").expect(409).at("/detail"))
        .contains("paused since");
    assertThat(retrying.post(market + "/pause", "").expect(409).at("/detail"))
        .contains("Idempotency-Key");
    assertThat(api.get(market + "/pause").at("/paused")).isEqualTo("true");
    api.post(market + "/resume", "").expect(200);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          allocations/nobody/approve   | {"sequence": 1}                     | 404 | nobody
          allocations/x/approve        | {}                                  | 400 | approval.sequence
          allocations/x/approve        | {"sequence": 0}                     | 400 | starts at 1
          allocations/x/approve        | {"sequence": 1.5}                   | 400 | whole number
          allocations/x/approve        | {"sequence": 1, "investorId": "y"}  | 400 | sent to
          allocations/x/approve?dry=1  | {"sequence": 1}                     | 400 | dry
          allocations/approve          | {}                                  | 400 | approvals is missing
          allocations/approve          | {"approvals": [{"investorId": "", "sequence": 1}]} | 400 | approvals[0].investorId
          allocations/approve          | {"approvals": [{"investorId": "x", "sequence": 1}, {"investorId": "x", "sequence": 2}]} | 400 | only once
          markets/nowhere/pause        | {}                                  | 404 | nowhere
          markets/nowhere/resume       | {}                                  | 404 | nowhere
          markets/harbour/pause        | {"until": "noon"}                   | 400 | pause.until
          """)
  void shouldNameTheCauseOfABadRequest(String route, String body, int status, String cause) {
    assertThat(api.post("/api/v1/" + route, body).expect(status).at("/detail")).contains(cause);
  }

  private static void openMarket(String id) {
    api.put("/api/v1/markets/" + id, Samples.MARKET.replace("harbour", id)).expect(202);
    for (Api instance : List.of(api, other)) {
      instance.await("/api/v1/markets/" + id, reply -> reply.status() == 200);
    }
  }

  private static String terms(String marketId, String orders, String more) {
    return "{\"marketId\": \"%s\", \"targetReturn\": 0.07, \"policy\": {\"orders\": \"%s\"}%s}"
        .formatted(marketId, orders, more);
  }

  private static void subscribe(String id, String marketId, String orders) {
    api.put("/api/v1/subscriptions/" + Api.escape(id), terms(marketId, orders, ", \"cash\": 1e5"))
        .expect(202);
  }

  private static JsonNode propose(String id, String marketId) {
    subscribe(id, marketId, "APPROVE");
    return api.awaitStatus(id, "OPTIMAL").json();
  }

  private static Api keyed(Service instance, String idempotencyKey) {
    return new Api(instance.url(), "Idempotency-Key", idempotencyKey);
  }

  private static String approval(String id, long sequence) {
    return "{\"investorId\": \"%s\", \"sequence\": %d}".formatted(id, sequence);
  }

  private static Api.Reply approveAll(List<String> approvals) {
    return other.post("/api/v1/allocations/approve", "{\"approvals\": " + approvals + "}");
  }

  private static String fill(JsonNode order) {
    return """
        {"activityId": %s, "orderId": %1$s, "investorId": %s, "type": "FILL", "symbol": %s,
         "side": %s, "shares": %s, "price": %s}"""
        .formatted(
            Stream.of("orderId", "investorId", "symbol", "side", "shares", "referencePrice")
                .map(order::get)
                .toArray());
  }

  private static String end(JsonNode order) {
    return """
        {"activityId": %s, "orderId": %1$s, "investorId": %s, "type": "ORDER_END",
         "filledShares": 0, "reason": "Expired."}"""
        .formatted(order.get("orderId"), order.get("investorId"));
  }

  private static List<JsonNode> field(List<JsonNode> orders, String name) {
    return orders.stream().map(order -> order.get(name)).toList();
  }

  private static List<JsonNode> awaitOrders(String id) {
    return Api.patiently().until(() -> orders(id), found -> !found.isEmpty());
  }

  /** The investor's orders that have been committed by now. */
  private static List<JsonNode> orders(String id) {
    broker
        .endOffsets(broker.assignment())
        .forEach(
            (partition, end) -> {
              while (broker.position(partition) < end) {
                for (var record : broker.poll(Duration.ofMillis(50))) {
                  JsonNode order = Api.parse(new String(record.value(), UTF_8));
                  assertThat(order.get("investorId").asText())
                      .isEqualTo(new String(record.key(), UTF_8));
                  ORDERS.add(order);
                }
              }
            });
    return ORDERS.stream().filter(order -> order.get("investorId").asText().equals(id)).toList();
  }

  /** The sum over both instances. */
  private static double metric(String name) {
    String start = "rebalancer_" + name + " ";
    return Stream.of(api, other)
        .flatMap(instance -> instance.get("/prometheus").text().lines())
        .filter(line -> line.startsWith(start))
        .mapToDouble(line -> Double.parseDouble(line.substring(start.length())))
        .sum();
  }
}
