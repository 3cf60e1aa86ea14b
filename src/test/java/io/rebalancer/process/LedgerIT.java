package io.rebalancer.process;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.rebalancer.model.Account;
import io.rebalancer.stream.EmbeddedBroker;
import io.rebalancer.stream.Settings;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** From activity to lots and realised gains, on two instances and across a crash. */
@Timeout(600)
class LedgerIT {
  private static final String TERMS =
      """
      {"investorId": "%s", "marketId": "funds", "objective": {"riskAversion": 1}, "benchmark": {"HOME": 1},
       "gainsTax": {"shortTermRate": 0.4, "washSaleDays": 30}, "cash": 1000, "accountAsOf": "2024-01-01",
       "holdings": [{"symbol": "HOME", "shares": %d, "taxLots": [%s]}]}""";
  private static final String LOT =
      """
      {"id": "%s", "shares": %d, "costBasis": 10.25, "acquired": "2020-01-02"}""";

  @TempDir Path folder;

  private Client client;

  @Test
  void shouldKeepLotsAndRestateGainsOnEveryInstanceAndAfterCrash() throws Exception {
    try (EmbeddedBroker broker =
        new EmbeddedBroker(
            Settings.load(Map.of("data-dir", folder.toString(), "broker.port", "0")))) {
      broker.start();
      try (Program first = serve(broker, "first").awaitReady();
          Client connected = new Client(broker.address())) {
        client = connected;
        client.send(
            client.topics.markets(),
            null,
            "{\"marketId\": \"funds\", \"assets\": [{\"symbol\": \"HOME\"}]}");
        sellAtLoss(first);
        fillLargestAccount(first);

        try (Program second = serve(broker, "second").awaitReady()) {
          for (Program instance : List.of(first, second)) {
            awaitRoute(instance, "ada/gains?year=2024", page -> netGain(page) == -125);
            awaitRoute(
                instance,
                "saver/gains?limit=1",
                page -> page.path("total").asInt() == 250 && page.has("next"));
          }
          first.kill();
          washLoss(second);
          client.readToEnd();
          assertThat(client.rejections()).isEmpty();
        }
      }
    }
  }

  private Program serve(EmbeddedBroker broker, String name) {
    return Program.rebalancer(
        folder,
        Map.of("REBALANCER_PARTITIONS", "2", "REBALANCER_THREADS", "1"),
        "serve",
        "--bootstrap-servers",
        broker.address(),
        "--port",
        0,
        "--data-dir",
        name);
  }

  private void sellAtLoss(Program instance) {
    client.send(
        client.topics.subscriptions(),
        "ada",
        TERMS.formatted("ada", 100, LOT.formatted("old", 100)));
    fill("ada", "right", "SELL", 100, "\"replaces\": \"wrong\"");
    fill("ada", "wrong", "SELL", 10, "\"timestamp\": \"2024-12-30\"");

    JsonNode account = awaitRoute(instance, "ada", shown -> shown.path("cash").asInt() == 1_900);

    assertThat(account.at("/lossSales/HOME").asText()).isEqualTo("2024-12-30");
  }

  /**
   * With the default limits, and with ids as long as a broker's. It is sent three times, since
   * earlier ones are kept.
   */
  private void fillLargestAccount(Program instance) {
    String lots =
        IntStream.range(0, Account.MAX_TAX_LOTS)
            .mapToObj(i -> LOT.formatted(new UUID(i, i), 1))
            .collect(Collectors.joining(","));
    for (int i = 0; i < 3; i++) {
      client.send(
          client.topics.subscriptions(),
          "saver",
          TERMS.formatted("saver", Account.MAX_TAX_LOTS, lots));
    }
    fill("saver", "sale", "SELL", 250, "\"timestamp\": \"2024-06-03\"");

    awaitRoute(
        instance,
        "saver",
        shown -> shown.at("/holdings/0/taxLots").size() == Account.MAX_TAX_LOTS - 250);
  }

  private void washLoss(Program instance) throws Exception {
    fill("ada", "back", "BUY", 40, "\"timestamp\": \"2025-01-03\"");
    fill("saver", "back", "BUY", 100, "\"timestamp\": \"2024-06-04\"");

    awaitRoute(instance, "ada/gains?year=2024", page -> netGain(page) == -75);
    awaitRoute(instance, "saver/gains", page -> netGain(page) == -150 * 1.25);
    JsonNode account = awaitRoute(instance, "ada", shown -> shown.path("cash").asInt() == 1_540);

    assertThat(account.at("/holdings/0/taxLots"))
        .isEqualTo(
            Client.parse(
                """
        [{"id": "back", "shares": 40, "costBasis": 10.25, "acquired": "2025-01-03", "heldSince": "2020-01-06"}]"""));
    assertThat(Http.get(instance.url() + "/api/v1/subscriptions/ada/gains.csv").body().lines())
        .last()
        .isEqualTo("ada,HOME,old,right,2020-01-02,2024-12-30,100,900,1025,50,-75,LONG");
  }

  private void fill(String investor, String id, String side, int shares, String more) {
    String document =
        """
        {"investorId": "%s", "activityId": "%s", "type": "FILL", "symbol": "HOME", "side": "%s", "shares": %d, "price": 9, %s}""";
    client.send(
        client.topics.activity(), investor, document.formatted(investor, id, side, shares, more));
  }

  private static double netGain(JsonNode page) {
    return page.at("/totals/all/gain").asDouble();
  }

  private static JsonNode awaitRoute(Program instance, String route, Predicate<JsonNode> wanted) {
    String url = instance.url() + "/api/v1/subscriptions/" + route;
    return await(route)
        .atMost(Program.PATIENCE)
        .until(() -> Client.parse(Http.get(url).body()), wanted);
  }
}
