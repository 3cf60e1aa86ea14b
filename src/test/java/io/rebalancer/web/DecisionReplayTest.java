package io.rebalancer.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.rebalancer.cli.Service;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Map;
import java.util.function.Predicate;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Real decisions, from the book through the record to its routes, and back into the solver. */
class DecisionReplayTest {
  private static final String AUTO = "\"policy\": {\"orders\": \"AUTO\"}";

  private static Service service;
  private static Api api;

  @BeforeAll
  static void start(@TempDir Path directory) {
    service = Samples.start(directory, Map.of("api.token", "secret"));
    api = new Api(service.url(), "Authorization", "Bearer secret");
  }

  @AfterAll
  static void stop() {
    service.close();
  }

  @Test
  void shouldShowOrdersFillsAndAnEndInEveryRouteAfterAnUnsubscribe() {
    Samples.openFunds(api);
    JsonNode decision =
        subscribe(
            "ada",
            """
            {"marketId": "funds", "objective": {"riskAversion": 1}, "cash": 0,
             "holdings": [{"symbol": "HOME", "shares": 10}], "benchmark": {"HOME.B": 1}, %s}"""
                .formatted(AUTO));
    String sale = decision.at("/orders/0/orderId").asText();
    String purchase = decision.at("/orders/1/orderId").asText();
    // So that the end of this batch leads to no other.
    api.post("/api/v1/markets/funds/pause", "{}").expect(200);
    report("sold", sale, "FILL", "'symbol': 'HOME', 'side': 'SELL', 'shares': 10, 'price': 100");
    report("part", purchase, "FILL", "'symbol': 'HOME.B', 'side': 'BUY', 'shares': 5, 'price': 50");
    api.await("/api/v1/orders/blocks?state=OPEN&marketId=funds", is("/items/0/openShares", "15"));
    report("end", purchase, "ORDER_END", "'filledShares': 5, 'reason': '=halted'");
    api.await("/api/v1/orders?state=ENDED&investorId=ada", is("/total", "1"));
    api.delete("/api/v1/subscriptions/ada").expect(202);
    JsonNode timeline =
        api.await("/api/v1/subscriptions/ada/activity", is("/total", "5")).json().get("items");
    JsonNode orders = api.get("/api/v1/orders?investorId=ada").json().get("items");
    JsonNode after = api.get(address("ada", decision)).expect(200).json();

    assertThat(timeline)
        .extracting(line -> tuple(text(line, "type"), text(line, "status"), text(line, "orderId")))
        .containsExactly(
            tuple("SUBSCRIPTION", "ACCEPTED", ""),
            tuple("FILL", "BOOKED", sale),
            tuple("FILL", "BOOKED", purchase),
            tuple("ORDER_END", "ACCEPTED", purchase),
            tuple("UNSUBSCRIBE", "ACCEPTED", ""));
    assertThat(timeline).extracting(line -> text(line, "user")).containsOnly("token");
    assertThat(timeline.at("/0/document/policy/orders").asText()).isEqualTo("AUTO");
    assertThat(orders)
        .extracting(order -> tuple(text(order, "state"), text(order, "filledShares")))
        .containsExactly(tuple("FILLED", "10"), tuple("ENDED", "5"));
    assertThat(after.get("orders")).isEqualTo(orders);
    assertThat(after.get("fills")).containsExactly(timeline.get(1), timeline.get(2));
    assertThat(after.at("/cause/type").asText()).isEqualTo("SUBSCRIPTION");
    assertThat(api.get("/api/v1/orders.csv?investorId=ada").text())
        .contains(purchase, ",'=halted,");
    assertThat(api.get("/api/v1/orders/blocks.csv?marketId=funds").text().lines().skip(1))
        .containsExactly("funds,HOME,SELL,1,10,10,0,1000,", "funds,HOME.B,BUY,1,20,5,0,1000,");
    assertSolvesAgain("ada", decision);
  }

  @Test
  void shouldSolveATaxableDecisionAbroadAgainAfterItsMarketIsReplaced() {
    Samples.openAbroad(api);
    JsonNode decision = subscribe("taxed", Samples.taxable(Samples.TAXABLE_ACCOUNT + ", " + AUTO));
    api.put(
            "/api/v1/markets/abroad",
            """
            {"marketId": "abroad", "currency": "USD",
             "assets": [{"symbol": "LOCAL", "lotSize": 7}, {"symbol": "OTHER"}]}""")
        .expect(202);
    api.await("/api/v1/markets/abroad", is("/assets/1/symbol", "OTHER"));

    assertThat(decision.at("/orders/0/taxLots/0/id").asText()).isEqualTo("<i>gift</i>");
    assertThat(decision.at("/orders/1/currency").asText()).isEqualTo("EUR");
    assertSolvesAgain("taxed", decision);
  }

  @Test
  void shouldSolveADecisionAgainWithItsStaleAssetLocked() {
    api.put("/api/v1/markets/harbour", Samples.MARKET).expect(202);
    api.post(
            "/api/v1/prices",
            "{\"symbol\": \"@CHIP\", \"price\": 180, \"timestamp\": \"%s\"}"
                .formatted(Instant.now().minusSeconds(7200)))
        .expect(202);
    api.post("/api/v1/prices", "{\"prices\": {\"PORT\": 12.5, \"RAIL\": 40, \"BANK\": 22}}");
    api.await("/api/v1/markets/harbour/prices", is("/items/2/state", "STALE"));
    JsonNode decision =
        subscribe(
            "stale",
            """
            {"marketId": "harbour", "objective": {"riskAversion": 3}, "cash": 100000,
             "holdings": [{"symbol": "@CHIP", "shares": 10}], %s}"""
                .formatted(AUTO));

    assertThat(decision.get("orders").findValuesAsText("symbol")).doesNotContain("@CHIP");
    assertSolvesAgain("stale", decision);
  }

  /** Returns the account's first decision. */
  private static JsonNode subscribe(String id, String subscription) {
    api.put("/api/v1/subscriptions/" + id, subscription).expect(202);
    return api.await("/api/v1/subscriptions/" + id + "/decisions", is("/total", "1"))
        .json()
        .at("/items/0");
  }

  private static void report(String id, String orderId, String type, String fields) {
    api.post(
            "/api/v1/activity",
            "{'investorId': 'ada', 'activityId': '%s', 'orderId': '%s', 'type': '%s', %s}"
                .formatted(id, orderId, type, fields)
                .replace('\'', '"'))
        .expect(202);
  }

  private static void assertSolvesAgain(String id, JsonNode decision) {
    String problem = api.get(address(id, decision) + "/problem").expect(200).text();
    JsonNode again = api.post("/api/v1/solve", problem).expect(200).json();
    JsonNode recorded = decision.get("allocation");

    assertThat(again.required("loss").asDouble())
        .isCloseTo(recorded.required("loss").asDouble(), within(1e-9));
    assertThat(again.get("trades")).isNotEmpty().isEqualTo(recorded.get("trades"));
  }

  private static String address(String id, JsonNode decision) {
    return "/api/v1/subscriptions/" + id + "/decisions/" + decision.get("sequence");
  }

  private static Predicate<Api.Reply> is(String pointer, String value) {
    return reply -> reply.at(pointer).equals(value);
  }

  private static String text(JsonNode item, String field) {
    return item.path(field).asText();
  }
}
