package io.rebalancer.process;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.rebalancer.stream.Ports;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** One taxable account in dollars with a share in euros, on replayed prices that never move. */
class CurrenciesIT {
  private static final String MARKET =
      """
      {"marketId": "m", "currency": "USD", "timeZone": "America/New_York",
       "assets": [{"symbol": "A"}, {"symbol": "B", "currency": "EUR"}]}""";

  /** To sell A for B pays only at the long-term rate, which applies from 3 March 2026. */
  private static final String SUBSCRIPTION =
      """
      {"investorId": "ada", "marketId": "m", "cash": 0, "accountAsOf": "2026-03-02T15:00:00Z",
       "objective": {"riskAversion": 0.25}, "benchmark": {"A": 0.6, "B": 0.4},
       "gainsTax": {"shortTermRate": 0.4, "longTermRate": 0.1, "washSaleDays": 30},
       "holdings": [{"symbol": "B", "shares": 100, "costBasis": 20}, {"symbol": "A", "shares": 800,
         "taxLots": [{"id": "first", "shares": 800, "costBasis": 2, "acquired": "2025-03-02"}]}]}""";

  private static final String ASSETS = "\"A\": 10, \"B\": 16";

  @TempDir Path folder;
  private Client client;

  @Test
  void shouldWaitForARateKeepItThroughACrashAndTradeWhenTheDateChanges() throws Exception {
    Object[] serve = {"serve", "--port", 0, "--broker-port", Ports.free()};
    try (Program first = Program.rebalancer(folder, Map.of(), serve).awaitReady();
        Client connected = new Client(first.broker())) {
      client = connected;
      client.send(client.topics.markets(), null, MARKET);
      client.send(client.topics.subscriptions(), "ada", SUBSCRIPTION);
      prices("2026-03-03T04:50:00Z", ASSETS);
      client.await(
          "ada",
          answer ->
              answer
                  .at("/diagnosis/message")
                  .asText()
                  .equals("Waiting for a first price of EUR/USD."));

      // Ten minutes before midnight in New York.
      prices("2026-03-03T04:50:01Z", "\"USD/EUR\": 0.8");
      JsonNode hold = client.await("ada", answer -> answer.has("capital"));
      assertThat(hold.get("trades")).isEmpty();
      assertThat(hold.at("/positions/1/price").asDouble()).isEqualTo(20);
      assertThat(hold.at("/positions/1/localPrice").asDouble()).isEqualTo(16);

      first.kill();
      try (Program second = Program.rebalancer(folder, Map.of(), serve).awaitReady()) {
        JsonNode sale = client.awaitAnswer("ada", prices("2026-03-03T05:00:00Z", ASSETS));
        assertThat(sale.at("/trades/0/taxLots/0/id").asText()).isEqualTo("first");
        assertThat(sale.at("/trades/0/taxLots/0/term").asText()).isEqualTo("LONG");
        assertThat(Http.get(second.url() + "/api/v1/markets/m/prices").body()).contains("USD/EUR");

        JsonNode moved =
            client.awaitAnswer("ada", prices("2026-03-03T05:00:01Z", "\"EUR/USD\": 2.5"));
        assertThat(moved.get("capital").asDouble()).isEqualTo(12_000);
        client.readToEnd();
        client.assertSequencesHaveNoGapOrRepeat();
        assertThat(client.rejections()).isEmpty();
      }
    }
  }

  private Instant prices(String time, String prices) {
    client.send(
        client.topics.prices(),
        "feed",
        "{\"prices\": {%s}, \"timestamp\": \"%s\"}".formatted(prices, time));
    return Instant.parse(time);
  }
}
