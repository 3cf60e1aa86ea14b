package io.rebalancer.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.HttpMethodMapping;
import io.rebalancer.cli.Service;
import io.rebalancer.testing.Shared;
import java.io.File;
import java.io.IOException;
import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Calls every operation once, and validates the HTTP traffic and the topics' records against the
 * specifications.
 */
class SpecificationTest {
  private static Service service;
  private static Api api;
  private static Api.Reply hold;

  @BeforeAll
  static void useEveryOperation(@TempDir Path directory) {
    service = Samples.start(directory, Map.of());
    api = new Api(service.url());
    api.put("/api/v1/subscriptions/early", Samples.subscription(1000, 0.9));
    api.awaitStatus("early", "WAITING");
    Samples.openMarket(api);
    api.awaitStatus("early", "INFEASIBLE");
    Samples.subscribe(api, "ada", 100_000);
    useOrders();
    api.post("/api/v1/activity", Samples.fill("ada"));
    api.post(
        "/api/v1/activity",
        """
        {"activityId": "2", "investorId": "ada", "type": "CASH", "amount": -10.5, "timestamp": %d}"""
            .formatted(System.currentTimeMillis()));
    api.post(
        "/api/v1/prices",
        """
        {"symbol": "RAIL", "price": 4000, "venue": "XHKG"}""");
    api.post("/api/v1/activity", Samples.fill("early").replace("BUY", "SELL"));
    api.await(
        "/api/v1/overview",
        reply ->
            reply.at("/guardedPrices/total").equals("1")
                && reply.json().get("rejections").size() > 0
                && reply.json().get("load").has("tickToAllocationP99Ms"));
    api.post("/api/v1/solve", Samples.problem(Samples.MARKET));
    api.post("/api/v1/subscriptions/ada/what-if", Samples.subscription(5000, 0.05));
    api.post("/api/v1/subscriptions/ada/comparison", Samples.subscription(5000, 0.05));
    api.post("/api/v1/subscriptions/ada/frontier", Samples.subscription(50_000, 0.05));
    hold =
        api.post(
            "/api/v1/subscriptions/ada/what-if",
            """
        {"marketId": "harbour", "cash": 0, "holdings": [{"symbol": "PORT", "shares": 8000}],
         "objective": {"riskAversion": 0.1}, "tolerance": {"weight": 0.02},
         "limits": {"maxWeight": 0.99, "perYear": {"turnover": 0}}}""");
    api.await("/api/v1/orders", reply -> reply.status() == 200);
    for (String route :
        List.of(
            "markets/harbour",
            "markets/harbour/prices",
            "subscriptions/ada",
            "subscriptions/ada/valuation",
            "subscriptions/ada/gains",
            "subscriptions/ada/gains.csv",
            "subscriptions/bea/decisions",
            "subscriptions/bea/decisions/1",
            "subscriptions/bea/decisions/1/problem",
            "subscriptions/bea/activity",
            "orders",
            "orders.csv",
            "orders/blocks",
            "orders/blocks.csv",
            "allocations",
            "allocations/ada/history",
            "allocations/ada/trades.csv",
            "desk",
            "desk/accounts",
            "desk/approvals",
            "investors")) {
      api.get("/api/v1/" + route);
    }
    List.of("/health", "/health/liveness", "/health/readiness", "/prometheus").forEach(api::get);
    assertThat(api.get("/api/v1/me").text())
        .isEqualTo("{\"name\":\"anonymous\",\"role\":\"admin\"}");
    api.put("/api/v1/models/ports", "{\"weights\": {\"PORT\": 1}}");
    api.await("/api/v1/models/ports", reply -> reply.status() == 200);
    api.post("/api/v1/models/ports/dry-run", "{\"weights\": {\"RAIL\": 1}}");
    api.get("/api/v1/models");
    api.get("/api/v1/markets");
    api.post(
        "/api/v1/imports/preview", Samples.importOf("harbour", "Symbol,Shares\nPORT,100\n", ""));
    api.post("/api/v1/imports/outcomes", "{\"since\": \"2026-01-01T00:00:00Z\", \"accounts\": []}");
    api.delete("/api/v1/models/ports");
    api.delete("/api/v1/subscriptions/nobody");
    api.delete("/api/v1/markets/nowhere");
  }

  private static void useOrders() {
    for (String id : List.of("bea", "cy")) {
      api.put(
          "/api/v1/subscriptions/" + id,
          Samples.subscription(100_000, 0.07)
              .replace("\"publish\"", "\"orders\": \"APPROVE\", \"publish\""));
      api.awaitStatus(id, "OPTIMAL");
    }
    String orderId =
        api.post("/api/v1/allocations/bea/approve", "{\"sequence\": 1}").at("/orderIds/0");
    api.post(
        "/api/v1/allocations/approve",
        """
        {"approvals": [{"investorId": "cy", "sequence": 1}]}""");
    api.post(
        "/api/v1/activity",
        """
        {"activityId": "end", "investorId": "bea", "type": "ORDER_END", "orderId": "%s",
         "filledShares": 0, "reason": "Expired."}"""
            .formatted(orderId));
    api.post("/api/v1/markets/harbour/pause", "{\"reason\": \"News.\"}");
    api.get("/api/v1/markets/harbour/pause");
    api.post("/api/v1/markets/harbour/resume", "");
  }

  @AfterAll
  static void stop() {
    service.close();
  }

  @Test
  void shouldHaveSeenEveryOperationSucceed() {
    Set<String> unused = api.specification.operations();
    unused.removeAll(api.specification.exercised());

    assertThat(unused)
        .as("a stream has no end, and ClusterTest reads it")
        .containsExactly("GET /api/v1/events");
  }

  @Test
  void shouldSpecifyEveryRouteOfTheApi() throws ReflectiveOperationException {
    List<String> routes = new ArrayList<>();
    for (String source :
        new File("src/main/java/io/rebalancer/web")
            .list((folder, name) -> name.endsWith("Controller.java"))) {
      Class<?> type = Class.forName("io.rebalancer.web." + source.replace(".java", ""));
      for (Method method : type.getDeclaredMethods()) {
        routes.addAll(routes(type.getAnnotation(Controller.class).value(), method));
      }
    }

    assertThat(routes.stream().filter(route -> route.contains(" /api/")))
        .containsExactlyInAnyOrderElementsOf(
            api.specification.operations().stream()
                .filter(route -> route.contains(" /api/"))
                .toList());
  }

  private static List<String> routes(String base, Method method)
      throws ReflectiveOperationException {
    for (Annotation mapping : method.getAnnotations()) {
      Class<?> verb = mapping.annotationType();
      if (verb.isAnnotationPresent(HttpMethodMapping.class)) {
        String path =
            (base + verb.getMethod("value").invoke(mapping))
                .replace(":[^/]+", "")
                .replaceAll("/$", "");
        return List.of(verb.getSimpleName().toUpperCase(Locale.ROOT) + " " + path);
      }
    }
    return List.of();
  }

  @Test
  void shouldDescribeTheRecordsOfEveryTopic() {
    JsonNode channels = Api.send(api.request("/asyncapi.json")).json().get("channels");
    assertThat(channels).hasSize(8);
    for (JsonNode channel : channels) {
      String schema = channel.findValue("payload").get("$ref").asText();
      assertThat(values(channel.get("address").asText()))
          .isNotEmpty()
          .allSatisfy(
              value ->
                  assertThat(api.specification.faults(schema, value)).as("%s", value).isEmpty());
    }
  }

  private static List<JsonNode> values(String topic) {
    return Samples.records(service, topic).stream()
        .map(record -> Api.parse(new String(record.value(), UTF_8)))
        .toList();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "\"targetRetrun\": 0.1",
        "\"limits\": {\"maxWeight\": 5}",
        "\"solver\": {\"method\": \"FAST\"}",
        "\"objective\": {}",
        "\"objective\": {\"riskAversion\": 0}",
        "\"objective\": {\"riskAversion\": 1}, \"solver\": {\"relativeGap\": 0.001}",
        "\"solver\": {\"absoluteGap\": 0.001}",
        "\"limits\": {\"only\": \"BOTH\"}",
        "\"limits\": {\"assets\": {\"PORT\": {\"max\": 5}}}",
        "\"tolerance\": {\"weight\": 2}",
        "\"policy\": {\"orders\": \"ON\"}",
        "\"reserve\": -1",
        "\"gainsTax\": {\"shortTermRate\": 0.3}",
        "\"unlisted\": \"SELL\"",
        "\"yearStart\": \"13-01\""
      })
  void shouldRefuseBySchemaWhatTheApiRefuses(String field) {
    String subscription = "{\"marketId\": \"harbour\", \"targetReturn\": 0.1, " + field + "}";

    api.put("/api/v1/subscriptions/x", subscription).expect(400);
    assertThat(api.specification.faults("schemas/subscription.json", Api.parse(subscription)))
        .isNotEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "options",
        "edges",
        "mandate",
        "costs",
        "holdings",
        "objective-small",
        "tax-small",
        "accounts-small"
      })
  void shouldAcceptBySchemaTheProblemsOfASuite(String suite) throws IOException {
    for (String problem : Files.readAllLines(Shared.path("suites/" + suite + ".jsonl"))) {
      assertThat(api.specification.faults("schemas/problem.json", Api.parse(problem)))
          .as(problem)
          .isEmpty();
    }
  }

  @Test
  void shouldDescribeTheAllocationsOfAnObjective() {

    assertThat(hold.expect(200).at("/explanation/reason")).isEqualTo("NOT_WORTHWHILE");
    assertThat(hold.at("/tolerated/0/symbol")).isEqualTo("PORT");
    assertThat(hold.json().at("/solver/lowerBound").asDouble()).isNegative();
  }

  @Test
  void shouldExportWhatTheOverviewShowsWithNoLabelPerInvestor() {
    String metrics =
        api.await(
                "/prometheus",
                reply ->
                    reply
                        .text()
                        .contains(
                            "rebalancer_guarded_prices{market=\"harbour\",state=\"suspect\"} 1.0"))
            .text();

    assertThat(metrics)
        .contains(
            "rebalancer_price_events_total 2.0",
            "rebalancer_rejections_total 1.0",
            "rebalancer_ready 1.0",
            "rebalancer_investors{status=\"INFEASIBLE\"} 1.0",
            "rebalancer_api_solves_total{outcome=\"answered\"} 7.0")
        .containsPattern("rebalancer_solves_total [1-9]")
        .containsPattern("rebalancer_answers_total\\{source=\"search\"} [1-9]")
        .contains("rebalancer_answers_total{source=\"kept_proof\"}")
        .containsPattern("rebalancer_allocations_published_total [1-9]")
        .containsPattern("rebalancer_tick_to_allocation_seconds_bucket\\{le=\"60.0\"} [1-9]")
        .contains(
            "rebalancer_backlog_investors ",
            "rebalancer_consumer_lag_records ",
            "rebalancer_view_lag_records ",
            "rebalancer_event_streams ")
        .doesNotContainPattern("[\"/](ada|early)[\"/]");
  }
}
