package io.rebalancer.web;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.rebalancer.cli.Service;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GainsRoutesTest {
  private static final String GAINS = "/api/v1/subscriptions/ada/gains";
  private static final String ACCOUNT =
      """
      {"marketId": "funds", "benchmark": {"HOME": 1}, "gainsTax": {"shortTermRate": 0.4, "washSaleDays": 30},
       "yearStart": "04-06", "cash": 100, "accountAsOf": "2024-01-01", "holdings": [{"symbol": "HOME", "shares": 30, "taxLots": [
        {"id": "=1+1", "shares": 10, "costBasis": 4, "acquired": "%s"}, {"id": "new", "shares": 20, "costBasis": 12, "acquired": "2023-12-01"}]}]}""";

  private static Service service;
  private static Api api;

  @BeforeAll
  static void sell(@TempDir Path directory) {
    service = Samples.start(directory, Map.of());
    api = new Api(service.url());
    Samples.openFunds(api);
    api.put("/api/v1/subscriptions/ada", ACCOUNT.formatted("2020-01-02")).expect(202);
    fill("ada", "@first", "SELL", 15, "2024-04-05");
    fill("ada", "second", "SELL", 5, "2024-04-06");
    fill("ada", "back", "BUY", 2, "2024-04-07");
    api.await(GAINS, reply -> reply.at("/totals/all/disallowedLoss").equals("4"));
  }

  private static void fill(String investor, String id, String side, int shares, String date) {
    api.post(
            "/api/v1/activity",
            """
        {"investorId": "%s", "activityId": "%s", "type": "FILL", "symbol": "HOME", "side": "%s", "shares": %d, "price": 10, "timestamp": "%s"}"""
                .formatted(investor, id, side, shares, date))
        .expect(202);
  }

  @AfterAll
  static void stop() {
    service.close();
  }

  @Test
  void shouldPageThroughLotsWithTotalsOfWholePeriod() {
    JsonNode first = api.get(GAINS + "?limit=2").expect(200).json();
    JsonNode second = api.get(first.get("next").asText()).expect(200).json();

    assertThat(first.at("/items/1"))
        .isEqualTo(
            Api.parse(
                """
        {"symbol": "HOME", "lotId": "new", "activityId": "@first", "acquired": "2023-12-01", "sold": "2024-04-05",
         "shares": 5, "proceeds": 50, "basis": 60, "disallowedLoss": 4, "gain": -6, "term": "SHORT"}"""));
    assertThat(second.get("items").findValuesAsText("activityId")).containsExactly("second");
    assertThat(second.has("next")).isFalse();
    assertThat(second.get("totals")).isEqualTo(first.get("totals"));
    assertThat(second.get("totals").findValuesAsText("gain")).containsExactly("-16", "60", "44");
  }

  @ParameterizedTest
  @CsvSource({
    "year=2023, 2",
    "year=2024, 1",
    "year=2025, 0",
    "from=2024-04-06, 1",
    "from=2024-04-05&to=2024-04-05, 2"
  })
  void shouldFilterByYearOfAccountOrByDays(String filter, int rows) {
    assertThat(api.get(GAINS + "?" + filter).expect(200).json().get("total").asInt())
        .isEqualTo(rows);
    assertThat(api.get(GAINS + ".csv?" + filter).expect(200).text().lines()).hasSize(1 + rows);
  }

  @Test
  void shouldKeepNamesTextInCsv() {
    assertThat(api.get(GAINS + ".csv").text().lines())
        .startsWith(
            "investorId,symbol,lotId,activityId,acquired,sold,shares,proceeds,basis,disallowedLoss,gain,term",
            "ada,HOME,'=1+1,'@first,2020-01-02,2024-04-05,10,100,40,0,60,LONG");
  }

  @ParameterizedTest
  @CsvSource({
    "year=0, year",
    "year=2024&to=2024-01-01, year",
    "from=yesterday, from",
    "from=2024-02-01&to=2024-01-01, to",
    "after=x, after",
    "term=LONG, term"
  })
  void shouldNameParameterThatIsWrong(String query, String name) {
    assertThat(api.get(GAINS + "?" + query).expect(400).at("/detail")).startsWith(name + " ");
  }

  @Test
  void shouldKeepGainsAfterUnsubscribeAndKnowNoneOfStranger() {
    api.put("/api/v1/subscriptions/left", ACCOUNT.formatted("2020-01-02")).expect(202);
    fill("left", "sale", "SELL", 1, "2024-04-05");
    api.await("/api/v1/subscriptions/left/gains", reply -> reply.at("/total").equals("1"));

    api.delete("/api/v1/subscriptions/left");
    api.await("/api/v1/subscriptions/left", reply -> reply.status() == 404);

    assertThat(api.get("/api/v1/subscriptions/left/gains?year=2024").expect(200).at("/total"))
        .isEqualTo("1");
    api.get("/api/v1/subscriptions/nobody/gains").expect(404);
  }

  @Test
  void shouldRefuseLotFromFutureAndLossesWithoutAccount() {
    assertThat(
            api.put("/api/v1/subscriptions/x", ACCOUNT.formatted("2999-01-02"))
                .expect(400)
                .at("/detail"))
        .contains("holdings[0].taxLots[0].acquired", "in the future");
    assertThat(
            api.put(
                    "/api/v1/subscriptions/x",
                    """
        {"marketId": "funds", "benchmark": {"HOME": 1}, "washableLosses": [{"symbol": "HOME", "sold": "2024-01-02", "shares": 1, "loss": 1}]}""")
                .expect(400)
                .at("/detail"))
        .contains("washableLosses", "need cash");
  }
}
