package io.rebalancer.process;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.rebalancer.book.event.OrderIds;
import io.rebalancer.testing.Shared;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The example consumer of orders, in Python, against a real service. */
class OrderRouterIT {
  private static final String PYTHON = "/usr/bin/python3";
  private static final Path ROUTER = Path.of("docs/examples/order_router.py").toAbsolutePath();
  private static final List<String> INVESTORS = List.of("ann", "bob");

  /**
   * It swaps 1,500 A for B. The stand-in fills 1,000 of an order, so that takes two batches of two.
   */
  private static final String SUBSCRIPTION =
      """
      {"investorId": "%s", "marketId": "m", "cash": 0, "policy": {"orders": "AUTO"},
       "objective": {"riskAversion": 100}, "benchmark": {"B": 1}, "limits": {"exclude": ["A"]},
       "gainsTax": {"shortTermRate": 0.4, "longTermRate": 0.1, "relief": "HIFO", "washSaleDays": 0},
       "holdings": [{"symbol": "A", "shares": 1500, "taxLots": [
         {"id": "cheap", "shares": 800, "costBasis": 2, "acquired": "2020-01-02"},
         {"id": "dear", "shares": 700, "costBasis": 9, "acquired": "2021-01-04"}]}]}""";

  private static final int ORDERS = 4 * INVESTORS.size();

  @TempDir Path folder;

  @Test
  void shouldTradeEachOrderOnceThroughAKillAndWhenEveryOrderComesAgain() throws Exception {
    try (Program probe =
        new Program(
            folder, Map.of(), List.of("sh", "-c", PYTHON + " -c 'import confluent_kafka'"))) {
      Shared.require(probe.exitCode() == 0, "python3-confluent-kafka is not installed");
    }
    try (Program service =
            Program.rebalancer(folder, Map.of(), "serve", "--port", 0, "--broker-port", 0)
                .awaitReady();
        Client client = new Client(service.broker())) {
      client.send(
          client.topics.markets(),
          null,
          """
          {"marketId": "m", "assets": [{"symbol": "A"}, {"symbol": "B"}]}""");
      client.send(client.topics.prices(), null, "{\"prices\": {\"A\": 10, \"B\": 10}}");
      INVESTORS.forEach(
          id -> client.send(client.topics.subscriptions(), id, SUBSCRIPTION.formatted(id)));

      // Too old to place, so the broker must never see it.
      client.send(
          client.topics.orders(),
          "late",
          """
          {"orderId": "%s", "investorId": "late", "symbol": "A", "side": "BUY", "shares": 1,
           "referencePrice": 10, "timestamp": "2020-01-01T00:00:00.123Z"}"""
              .formatted(OrderIds.next(0, new Random(1))));

      try (Program killed = router(service, "router")) {
        awaitLines(killed, "placed", 1);
      }
      try (Program restarted = router(service, "router")) {
        for (String id : INVESTORS) {
          client.await(
              id,
              each ->
                  each.path("status").asText().equals("OPTIMAL") && each.path("trades").isEmpty());
        }
        assertThat(restarted.log()).doesNotContain("Traceback");
      }
      // A new group reads every order again, wherever the kill fell.
      try (Program replay = router(service, "replay")) {
        awaitLines(replay, "known", ORDERS);
        awaitLines(replay, "dropped", 1);
        assertThat(replay.output()).doesNotContain("placed");
      }

      assertThat(folder.resolve("stand-in-broker").toFile().list()).hasSize(ORDERS);
      for (String id : INVESTORS) {
        JsonNode account = accountAfterDeposit(service, client, id);
        assertThat(account.get("holdings").findValuesAsText("symbol")).containsExactly("B");
        assertThat(account.at("/holdings/0/shares").asDouble()).isEqualTo(1_500);
        assertThat(account.at("/yearToDate/realisedGain").asDouble()).isEqualTo(800 * 8 + 700);
      }
      client.readToEnd();
      assertThat(client.rejections()).isEmpty();
    }
  }

  private Program router(Program service, String group) {
    return new Program(
        folder, Map.of(), List.of(PYTHON, ROUTER.toString(), service.broker(), group));
  }

  private static void awaitLines(Program router, String word, int count) {
    await()
        .atMost(Program.PATIENCE)
        .untilAsserted(
            () ->
                assertThat(router.output().lines().filter(line -> line.contains(" " + word + " ")))
                    .as(router.log())
                    .hasSizeGreaterThanOrEqualTo(count));
  }

  /**
   * The deposit of 1 shows that the service has read the activity before it. It is all the cash.
   */
  private static JsonNode accountAfterDeposit(Program service, Client client, String id) {
    client.send(
        client.topics.activity(),
        id,
        """
        {"activityId": "last", "investorId": "%s", "type": "CASH", "amount": 1}"""
            .formatted(id));
    return await()
        .atMost(Program.PATIENCE)
        .until(
            () -> Client.parse(Http.get(service.url() + "/api/v1/subscriptions/" + id).body()),
            account -> account.path("cash").asDouble() == 1);
  }
}
