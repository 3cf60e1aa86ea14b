package io.rebalancer.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.rebalancer.book.investor.AccountView;
import io.rebalancer.book.market.MarketQuotes;
import io.rebalancer.book.market.MarketQuotes.Price;
import io.rebalancer.book.market.MarketQuotes.State;
import io.rebalancer.json.MarketJson;
import io.rebalancer.json.SubscriptionDocument;
import io.rebalancer.json.SubscriptionJson;
import io.rebalancer.model.Market;
import io.rebalancer.model.Subscription;
import io.rebalancer.web.http.Json;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

class AccountValuerTest {
  /** It is still 16 March in New York. */
  private static final Instant NOW = Instant.parse("2026-03-17T02:00:00Z");

  private static final Market MARKET =
      MarketJson.read(
          """
          {"marketId": "abroad", "currency": "USD", "timeZone": "America/New_York",
           "assets": [{"symbol": "LOCAL"}, {"symbol": "EURO", "currency": "EUR"}, {"symbol": "NEW"}]}"""
              .getBytes(UTF_8));

  private static final String ACCOUNT =
      """
      {"marketId": "abroad", "cash": 700, "reserve": 200, "unlisted": "IGNORE",
       "benchmark": {"LOCAL": 0.375, "EURO": 0.25, "NEW": 0.3125},
       "holdings": [{"symbol": "PRIVATE", "shares": 1, "costBasis": 5}, {"symbol": "EURO", "shares": 25, "costBasis": 22},
        {"symbol": "LOCAL", "shares": 100, "taxLots": [
          {"id": "old", "shares": 60, "costBasis": 6, "acquired": "2025-03-15"},
          {"id": "new", "shares": 40, "costBasis": 11, "acquired": "2025-03-16"}]}]}""";

  private static final Price LOCAL = price("LOCAL", State.GOOD, 10);
  private static final Price EURO = price("EURO", State.GOOD, 16);
  private static final Price STALE_RATE = price("EUR/USD", State.STALE, 1.25);

  @Test
  void shouldValueEachHoldingAndLotBesideItsTarget() {
    JsonNode valuation = value(view(ACCOUNT), MARKET, LOCAL, EURO, STALE_RATE);

    assertThat(
            figures(
                valuation,
                "value",
                "capital",
                "cashWeight",
                "cashTargetWeight",
                "drift",
                "unrealisedGain"))
        .containsExactly("2200", "2000", "0.25", "0.0625", "0.3125", "150");
    assertThat(valuation.get("holdings"))
        .isEqualTo(
            Api.parse(
                """
        [{"symbol": "EURO", "shares": 25, "priceState": "STALE", "price": 20.0, "priceAsOf": "2026-03-17T02:00:00Z",
          "localPrice": 16.0, "localCurrency": "EUR", "value": 500, "weight": 0.25, "targetWeight": 0.25, "drift": 0.0,
          "cost": 550, "unrealisedGain": -50,
          "taxLots": [{"shares": 25, "term": "SHORT", "cost": 550, "value": 500, "unrealisedGain": -50}]},
         {"symbol": "LOCAL", "shares": 100, "priceState": "GOOD", "price": 10.0, "priceAsOf": "2026-03-17T02:00:00Z",
          "value": 1000, "weight": 0.5, "targetWeight": 0.375, "drift": 0.125, "cost": 800, "unrealisedGain": 200,
          "taxLots": [
           {"id": "old", "shares": 60, "acquired": "2025-03-15", "term": "LONG", "cost": 360, "value": 600, "unrealisedGain": 240},
           {"id": "new", "shares": 40, "acquired": "2025-03-16", "term": "SHORT", "longTermFrom": "2026-03-17",
            "cost": 440, "value": 400, "unrealisedGain": -40}]},
         {"symbol": "NEW", "shares": 0, "priceState": "MISSING", "value": 0, "weight": 0.0, "targetWeight": 0.3125,
          "drift": -0.3125, "cost": 0, "unrealisedGain": 0, "taxLots": []},
         {"symbol": "PRIVATE", "shares": 1, "priceState": "UNLISTED", "targetWeight": 0.0, "cost": 5,
          "taxLots": [{"shares": 1, "term": "SHORT", "cost": 5}]}]"""));
    assertThat(valuation.get("terms").fieldNames())
        .toIterable()
        .contains("benchmark", "reserve")
        .doesNotContain("cash", "holdings");
  }

  @Test
  void shouldGiveNoValueOrWeightWhileARateOrTheMarketIsMissing() {
    JsonNode noRate = value(view(ACCOUNT), MARKET, LOCAL, EURO);
    JsonNode noMarket = value(view(ACCOUNT), null, LOCAL, EURO);

    assertThat(figures(noRate, "cash", "value", "drift", "unrealisedGain"))
        .containsExactly("700", "", "", "");
    assertThat(figures(noRate.at("/holdings/0"), "priceState", "localPrice", "value"))
        .containsExactly("MISSING", "16.0", "");
    assertThat(figures(noRate.at("/holdings/1"), "value", "weight")).containsExactly("1000", "");
    assertThat(noMarket.findValuesAsText("priceState")).hasSize(4).containsOnly("MISSING");
    assertThat(noMarket.has("value")).isFalse();
  }

  @Test
  void shouldCostEachLotAtTheMeanUnderAverageRelief() {
    String tax =
        """
        "gainsTax": {"shortTermRate": 0.3, "lossCredit": 0, "relief": "AVERAGE"}, "cash\"""";

    JsonNode valuation = value(view(ACCOUNT.replace("\"cash\"", tax)), MARKET, LOCAL);

    assertThat(valuation.at("/holdings/1/taxLots").findValuesAsText("unrealisedGain"))
        .containsExactly("120", "80");
  }

  @Test
  void shouldGiveNoTargetWithoutABenchmarkOrWhileTheModelIsMissing() {
    AccountView plain =
        view(ACCOUNT.replaceFirst("\"benchmark\": \\{.*}", "\"objective\": {\"riskAversion\": 1}"));
    SubscriptionDocument follower =
        SubscriptionDocument.read(
            ACCOUNT.replace("\"cash\"", "\"modelId\": \"late\", \"cash\"").getBytes(UTF_8), "ada");
    AccountView waiting =
        new AccountView(follower.stated(), 1, null, follower.ownTerms(), "model late is missing");

    for (AccountView account : List.of(plain, waiting)) {
      JsonNode valuation = value(account, MARKET, LOCAL, EURO, STALE_RATE);

      assertThat(valuation.findValuesAsText("weight")).containsExactly("0.25", "0.5");
      assertThat(valuation.toString()).doesNotContain("argetWeight", "\"drift\"");
    }
    JsonNode valuation = value(waiting, MARKET);
    assertThat(valuation.at("/ownTerms/modelId").asText()).isEqualTo("late");
    assertThat(valuation.has("terms")).isFalse();
  }

  private static Price price(String symbol, State state, double price) {
    return new Price(symbol, state, price, NOW.toEpochMilli(), null);
  }

  private static AccountView view(String json) {
    Subscription subscription = SubscriptionJson.read(json.getBytes(UTF_8), "ada");
    return new AccountView(subscription, 1, null);
  }

  private static JsonNode value(AccountView account, Market market, Price... prices) {
    MarketQuotes quotes = new MarketQuotes("abroad", 1, List.of(prices), NOW, false);
    return Json.read(
        Json.write(new AccountValuer(account, market, quotes).value(true)), JsonNode.class);
  }

  private static List<String> figures(JsonNode parent, String... names) {
    return List.of(names).stream().map(name -> parent.path(name).asText()).toList();
  }
}
