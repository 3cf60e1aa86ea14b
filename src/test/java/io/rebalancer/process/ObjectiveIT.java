package io.rebalancer.process;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.rebalancer.stream.Ports;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Map;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Follows one 60/30/10 account through the end of a year, on replayed prices. */
class ObjectiveIT {
  private static final String MARKET =
      """
      {"marketId": "funds", "assets": [{"symbol": "HOME"}, {"symbol": "WORLD"}, {"symbol": "BONDS"}]}""";
  private static final String TERMS =
      """
      {"investorId": "ada", "marketId": "funds", "objective": {"riskAversion": 1},
       "benchmark": {"HOME": 0.6, "WORLD": 0.3, "BONDS": 0.1},
       "fees": [{"perOrder": 1}], "limits": {"perYear": {"fees": %s}}, %s}""";

  private static final String ALWAYS = "\"policy\": {\"publish\": \"ALWAYS\"}";

  @TempDir Path folder;

  private Instant time = Instant.parse("2025-12-31T12:00:00Z");
  private Client client;
  private String api;

  @Test
  void shouldTradeOnlyWhenItPaysAndKeepBudgetAndReserveAcrossCrash() throws Exception {
    Object[] serve = {"serve", "--port", 0, "--broker-port", Ports.free()};
    try (Program first = Program.rebalancer(folder, Map.of(), serve).awaitReady();
        Client connected = new Client(first.broker())) {
      client = connected;
      api = first.url() + "/api/v1";
      invest();
      holdOverTicks();
      useUpBudget();
      first.kill();

      try (Program second = Program.rebalancer(folder, Map.of(), serve)) {
        api = second.awaitReady().url() + "/api/v1";
        withdrawReserve();
        startNewYear();
        client.readToEnd();
        client.assertSequencesHaveNoGapOrRepeat();
        assertThat(client.rejections()).isEmpty();
      }
    }
  }

  private void invest() {
    client.send(client.topics.markets(), null, MARKET);
    prices(100);
    subscribe(100, "\"cash\": 105003, \"reserve\": 5000, \"accountAsOf\": \"" + time + "\"");

    JsonNode purchase = awaitOptimal(answer -> !answer.get("trades").isEmpty());
    assertThat(purchase.get("trades").findValuesAsText("shares"))
        .containsExactly("600", "600", "200");
    assertThat(purchase.at("/explanation/reason").asText()).isEqualTo("WORTHWHILE");

    purchase.get("trades").forEach(this::fill);
    awaitOptimal(
        answer -> answer.path("accountVersion").asInt() == 4 && answer.get("trades").isEmpty());
    assertThat(awaitAccount(5_000).get("yearToDate"))
        .isEqualTo(Client.parse("{\"fees\": 3, \"taxes\": 0, \"turnover\": 100000}"));
  }

  /** {@code ALWAYS} shows the proof at each tick. */
  private void holdOverTicks() {
    subscribe(100, ALWAYS);
    for (double price : new double[] {100.1, 99.8, 100.3}) {
      prices(price);
      JsonNode hold = awaitOptimal(answer -> Client.answers(answer, time));
      assertThat(hold.get("trades")).isEmpty();
      assertThat(hold.get("loss")).isEqualTo(hold.get("lossIfHeld"));
    }
  }

  /** A trade that pays is withdrawn once the budget is cut to the 3 that have been spent. */
  private void useUpBudget() {
    prices(130);
    assertThat(awaitOptimal(answer -> Client.answers(answer, time)).get("trades")).isNotEmpty();

    subscribe(3, ALWAYS);
    awaitOptimal(answer -> Client.answers(answer, time) && answer.get("trades").isEmpty());
  }

  private void withdrawReserve() {
    activity("withdrawal", "\"type\": \"CASH\", \"amount\": -3000");

    JsonNode hold =
        awaitOptimal(answer -> answer.path("lastActivityId").asText().equals("withdrawal"));
    JsonNode account = awaitAccount(2_000);
    assertThat(hold.get("trades")).isEmpty();
    assertThat(hold.get("capital").asDouble()).isEqualTo(118_000);
    assertThat(account.get("reserve").asDouble()).isEqualTo(2_000);
    assertThat(account.at("/yearToDate/fees").asDouble()).isEqualTo(3);
  }

  private void startNewYear() {
    time = Instant.parse("2026-01-01T00:00:00Z");
    prices(130);

    assertThat(awaitOptimal(answer -> Client.answers(answer, time)).get("trades")).isNotEmpty();
    JsonNode account =
        awaitSubscription(shown -> shown.at("/yearToDate/fees").asText().equals("0"));
    assertThat(account.get("reserve").asDouble()).isEqualTo(2_000);
  }

  private void subscribe(int feesPerYear, String fields) {
    client.send(client.topics.subscriptions(), "ada", TERMS.formatted(feesPerYear, fields));
  }

  private void prices(double home) {
    time = time.plusSeconds(1);
    String snapshot =
        "{\"prices\": {\"HOME\": %s, \"WORLD\": 50, \"BONDS\": 50}, \"timestamp\": \"%s\"}";
    client.send(client.topics.prices(), null, snapshot.formatted(home, time));
  }

  private void fill(JsonNode trade) {
    double price = trade.get("value").asDouble() / trade.get("shares").asDouble();
    activity(
        trade.get("symbol").asText(),
        "\"type\": \"FILL\", \"symbol\": %s, \"side\": %s, \"shares\": %s, \"price\": %s, \"fee\": %s"
            .formatted(
                trade.get("symbol"),
                trade.get("side"),
                trade.get("shares"),
                price,
                trade.get("fee")));
  }

  private void activity(String id, String fields) {
    String document =
        "{\"investorId\": \"ada\", \"activityId\": \"%s\", \"timestamp\": \"%s\", %s}";
    client.send(client.topics.activity(), "ada", document.formatted(id, time, fields));
  }

  private JsonNode awaitOptimal(Predicate<JsonNode> wanted) {
    return client.await(
        "ada", answer -> answer.path("status").asText().equals("OPTIMAL") && wanted.test(answer));
  }

  private JsonNode awaitAccount(double cash) {
    return awaitSubscription(shown -> shown.path("cash").asDouble() == cash);
  }

  private JsonNode awaitSubscription(Predicate<JsonNode> wanted) {
    return await()
        .atMost(Program.PATIENCE)
        .until(() -> Client.parse(Http.get(api + "/subscriptions/ada").body()), wanted);
  }
}
