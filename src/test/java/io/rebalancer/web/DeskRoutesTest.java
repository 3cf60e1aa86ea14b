package io.rebalancer.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.rebalancer.cli.Service;
import io.rebalancer.web.http.Json;
import java.nio.file.Path;
import java.time.Year;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each test has a market and a currency of its own, so that its totals are its own too. */
@Timeout(120)
class DeskRoutesTest {
  private static Service service;
  private static Api api;

  @BeforeAll
  static void start(@TempDir Path directory) {
    service = Samples.start(directory, Map.of());
    api = new Api(service.url());
  }

  @AfterAll
  static void stop() {
    service.close();
  }

  @Test
  void shouldValueAtCurrentPricesAndRatesAsTheAccountsOwnValuationDoes() {
    market("USD", "{'symbol': 'HERE'}, {'symbol': 'THERE', 'currency': 'EUR'}", "{}");
    prices("'HERE': 10, 'THERE': 16, 'EUR/USD': 1.25");
    String locked = "'limits': {'locked': ['HERE', 'THERE']}, ";
    subscribe(
        "ann",
        "USD",
        locked
            + "'cash': 1500, 'reserve': 500, 'benchmark': {'HERE': 0.5, 'THERE': 0.5}, 'holdings': ["
            + "{'symbol': 'HERE', 'shares': 500}, {'symbol': 'THERE', 'shares': 200}]");
    subscribe("bob", "USD", locked + "'cash': 250.5, 'benchmark': {'THERE': 0.3}");
    api.awaitStatus("ann", "OPTIMAL");

    prices("'HERE': 20, 'EUR/USD': 1.5625");

    // Ann has 10,000 and 5,000 of a capital of 16,000: weights of 0.625 and 0.3125.
    awaitTotals(
        "USD",
        "'accounts': 2, 'unvalued': 0, 'value': 16750.5, 'cash': 1750.5, 'fees': 0.0, 'taxes': 0.0,"
            + " 'turnover': 0.0, 'realisedGain': 0.0, 'accountsWithGainsTax': 0");
    assertThat(row("ann"))
        .isEqualTo(
            json(
                "{'investorId': 'ann', 'marketId': 'USD', 'currency': 'USD', 'status': 'OPTIMAL',"
                    + " 'stage': 'NO_TRADE_NEEDED', 'hasBenchmark': true,"
                    + " 'value': 16500.0, 'cash': 1500.0, 'drift': 0.1875, 'attention': []}"));
    assertThat(row("bob").get("drift").asDouble()).isEqualTo(0.3);
    JsonNode own = api.get("/api/v1/subscriptions/ann/valuation").json();
    assertThat(List.of(own.get("value").asDouble(), own.get("drift").asDouble()))
        .containsExactly(16500.0, 0.1875);
    assertThat(ids("accounts?marketId=USD&sort=drift&order=descending"))
        .containsExactly("bob", "ann");
    Api.Reply first = api.get("/api/v1/desk/accounts?marketId=USD&sort=value&limit=1");
    assertThat(first.at("/items/0/investorId")).isEqualTo("bob");
    assertThat(api.get(first.at("/next")).at("/items/0/investorId")).isEqualTo("ann");
    assertThat(ids("accounts?search=AN&marketId=USD&status=OPTIMAL")).containsExactly("ann");
    assertThat(ids("accounts?investorIds=" + Api.escape("[\"an\", \"bob\"]")))
        .containsExactly("bob");
    for (String notIds : List.of("bob", "null", "{}")) {
      api.get("/api/v1/desk/accounts?investorIds=" + Api.escape(notIds)).expect(400);
    }
  }

  @Test
  void shouldAddUpThisYearsFiguresOnly() {
    int lastYear = Year.now(ZoneOffset.UTC).getValue() - 1;
    market("CHF", "{'symbol': 'ALP'}", "{}");
    post(
        "prices",
        "{'symbol': 'ALP', 'price': 10, 'timestamp': '%d-06-01T00:00:00Z'}".formatted(lastYear));
    String terms = "'benchmark': {'ALP': 1}, 'limits': {'perYear': {'fees': 50}}, 'cash': 100, ";
    subscribe(
        "dormant",
        "CHF",
        terms
            + "'yearToDate': {'fees': 70}, 'accountAsOf': '%d-06-01T00:00:00Z'"
                .formatted(lastYear));
    subscribe(
        "seller",
        "CHF",
        terms
            + "'gainsTax': {'shortTermRate': 0.3, 'longTermRate': 0.1, 'washSaleDays': 0}, 'yearToDate': {'fees': 48}, 'holdings': [{'symbol': 'ALP', 'shares': 100, 'costBasis': 6}]");
    api.await("/api/v1/subscriptions/seller", reply -> reply.status() == 200);
    post(
        "activity",
        "{'activityId': '1', 'investorId': 'seller', 'type': 'FILL', 'symbol': 'ALP', 'side': 'SELL', 'shares': 30, 'price': 10, 'fee': 2, 'tax': 1}");

    // The sale brings 297, for shares that cost 180.
    awaitTotals(
        "CHF",
        "'accounts': 2, 'unvalued': 0, 'value': 1197.0, 'cash': 497.0, 'fees': 50.0, 'taxes': 1.0,"
            + " 'turnover': 300.0, 'realisedGain': 117.0, 'accountsWithGainsTax': 1");
    assertThat(api.get("/api/v1/subscriptions/dormant").at("/yearToDate/fees")).isEqualTo("70");
    assertThat(reasons("dormant")).isEmpty();
    assertThat(row("seller").get("attention"))
        .isEqualTo(
            json(
                "[{'reason': 'BUDGET_USED', 'message': 'It has used up this year\\u0027s budget for fees.'}]"));
  }

  @Test
  void shouldSayWhoNeedsAPersonWithTheMostSeriousFirst() {
    market(
        "SEK", "{'symbol': 'ELK'}, {'symbol': 'FIR'}, {'symbol': 'NEW'}", "{'maxStaleShare': 0.5}");
    prices("'ELK': 10, 'FIR': 10");
    String terms = "'benchmark': {'ELK': 1}, 'limits': {'exclude': ['NEW']}, ";
    subscribe("s-fine", "SEK", terms + "'cash': 100, 'unlisted': 'IGNORE', " + holds("GONE"));
    subscribe("s-doubt", "SEK", terms + "'cash': 0, " + holds("FIR"));
    subscribe("s-overdrawn", "SEK", terms + "'cash': -5, " + holds("ELK"));
    subscribe("s-unpriced", "SEK", terms + "'cash': 7, " + holds("NEW"));
    subscribe("s-buyer", "SEK", "'benchmark': {'NEW': 1}, 'cash': 20");
    subscribe(
        "s-conflict",
        "SEK",
        "'benchmark': {'ELK': 1}, 'cash': 0, 'limits': {'exclude': ['NEW'], 'assets': {'ELK': {'min': 0.8}}, 'minCash': 0.5}, "
            + holds("ELK"));
    subscribe("s-lost", "nowhere", "'benchmark': {'ELK': 1}, 'cash': 9");
    prices("'FIR': 1000");

    awaitReasons("s-doubt", "PRICE_UNTRUSTED");
    awaitReasons("s-overdrawn", "OVERDRAWN");
    awaitReasons("s-unpriced", "PRICE_MISSING");
    awaitReasons("s-buyer", "PRICE_MISSING");
    awaitReasons("s-conflict", "RULES_CONFLICT");
    awaitReasons("s-lost", "MARKET_MISSING");
    assertThat(ids("accounts?search=s-&attention=ANY"))
        .containsExactly("s-overdrawn", "s-conflict", "s-lost", "s-buyer", "s-unpriced", "s-doubt");
    assertThat(ids("accounts?search=s-&attention=PRICE_MISSING"))
        .containsExactly("s-buyer", "s-unpriced");
    assertThat(row("s-conflict").at("/attention/0/message").asText())
        .isEqualTo(api.get("/api/v1/allocations/s-conflict").at("/diagnosis/message"));
    assertThat(api.get("/api/v1/desk").at("/attention/PRICE_MISSING")).isEqualTo("2");
    awaitTotals(
        "SEK",
        "'accounts': 6, 'unvalued': 1, 'value': 415.0, 'cash': 115.0, 'fees': 0.0, 'taxes': 0.0,"
            + " 'turnover': 0.0, 'realisedGain': 0.0, 'accountsWithGainsTax': 0");

    market("SEK", "{'symbol': 'ELK'}, {'symbol': 'OAK'}", "{}");
    prices("'OAK': 10");
    awaitReasons("s-doubt", "UNLISTED_HOLDING");
    awaitReasons("s-overdrawn", "OVERDRAWN", "TERMS_MISFIT");
    api.delete("/api/v1/subscriptions/s-lost");
    api.await("/api/v1/desk/accounts?search=s-lost", reply -> reply.at("/total").equals("0"));
  }

  @Test
  void shouldRankWhatAnApprovalWouldSendAndDropWhatItWouldRefuse() {
    market("NOK", "{'symbol': 'COD', 'lotSize': 100}", "{}");
    prices("'COD': 9.5");
    String terms = "'benchmark': {'COD': 1}, 'policy': {'orders': 'APPROVE'}, ";
    subscribe("n-small", "NOK", terms + "'cash': 1000, 'fees': [{'perOrder': 5}]");
    subscribe("n-large", "NOK", terms + "'cash': 2000");
    put("subscriptions/n-plain", "{'marketId': 'NOK', " + terms + "'cash': 3000}");
    subscribe("n-off", "NOK", "'benchmark': {'COD': 1}, 'cash': 1000");
    awaitApprovals("n-large", "n-small", "n-plain");

    JsonNode small = api.get("/api/v1/desk/approvals?search=n-small").json().at("/items/0");
    assertThat(small.get("benefit").asDouble())
        .isCloseTo(
            api.get("/api/v1/allocations/n-small").json().at("/explanation/benefit").asDouble(),
            within(1e-9));
    assertThat(List.of("sequence", "trades", "turnover", "fees", "taxes"))
        .map(field -> small.get(field).asDouble())
        .containsExactly(1.0, 1.0, 950.0, 5.0, 0.0);
    assertThat(api.get("/api/v1/desk").at("/awaitingApproval")).isEqualTo("3");

    post("markets/NOK/pause", "{}");
    awaitReasons("n-small", "MARKET_PAUSED");
    assertThat(ids("approvals")).isEmpty();
    assertThat(reasons("n-off")).isEmpty();
    post("markets/NOK/resume", "{}");
    awaitApprovals("n-large", "n-small", "n-plain");

    approve("n-large").expect(200);
    api.await("/api/v1/desk", reply -> reply.at("/accountsWithOpenOrders").equals("1"));
    awaitApprovals("n-small", "n-plain");
    assertThat(reasons("n-large")).isEmpty();
    subscribe("n-tiny", "NOK", "'benchmark': {'COD': 1}, 'cash': 10");
    api.await(
        "/api/v1/desk/accounts?marketId=NOK&stage=NO_TRADE_NEEDED",
        reply -> reply.at("/items/0/investorId").equals("n-tiny"));
    assertThat(
            api.get("/api/v1/desk/accounts?marketId=NOK&sort=stage")
                .json()
                .findValuesAsText("stage"))
        .containsExactly(
            "TO_APPROVE", "TO_APPROVE", "ORDERS_OPEN", "TRADES_PROPOSED", "NO_TRADE_NEEDED");

    // The same lot is still the best trade, and is proposed again at the new price.
    String expired = api.get("/api/v1/allocations/n-small").at("/sequence");
    prices("'COD': 9.7");
    api.await("/api/v1/allocations/n-small", reply -> !reply.at("/sequence").equals(expired));
    api.await("/api/v1/desk/approvals?search=n-small", reply -> reply.at("/total").equals("1"));
    approve("n-small").expect(200);
  }

  @Test
  void shouldFindAModelsFollowersThroughBlendsAndTellAMissingModelFromOneThatDoesNotFit() {
    market("DKK", "{'symbol': 'EEL'}, {'symbol': 'RYE'}", "{}");
    prices("'EEL': 10, 'RYE': 10");
    put("models/fish", "{'weights': {'EEL': 1}}");
    put("models/lunch", "{'models': {'fish': 0.25}, 'weights': {'RYE': 0.75}}");
    put("models/dinner", "{'models': {'fish': 0.5, 'wine': 0.5}}");
    put("models/exotic", "{'weights': {'YAM': 1}}");
    for (String model : List.of("fish", "lunch", "dinner", "exotic")) {
      String document =
          "{'investorId': 'd-%s', 'marketId': 'DKK', 'modelId': '%s', 'cash': 100, %s}"
              .formatted(model, model, holds("EEL"));
      service
          .producer()
          .send(service.topics().subscriptions(), "d-" + model, Json.write(json(document)))
          .join();
    }

    awaitReasons("d-dinner", "MODEL_MISSING");
    awaitReasons("d-exotic", "MODEL_MISFIT");
    api.await("/api/v1/desk/accounts?marketId=DKK", reply -> reply.at("/total").equals("4"));
    assertThat(ids("accounts?modelId=fish")).containsExactly("d-dinner", "d-fish", "d-lunch");
    assertThat(ids("accounts?modelId=wine")).containsExactly("d-dinner");
    assertThat(row("d-dinner").has("drift")).isFalse();
    assertThat(row("d-lunch").get("drift").asDouble()).isEqualTo(0.75);

    put("models/lunch", "{'models': {'fish': 0.625}, 'weights': {'RYE': 0.375}}");
    Api.patiently().until(() -> row("d-lunch").get("drift").asDouble() == 0.375);
  }

  @ParameterizedTest
  @CsvSource({
    "accounts?attention=SOME, attention",
    "accounts?sort=gap, sort",
    "accounts?offset=-1, offset",
    "approvals?status=HOLD, status"
  })
  void shouldNameAParameterThatIsWrong(String address, String field) {
    assertThat(api.get("/api/v1/desk/" + address).expect(400).at("/field")).isEqualTo(field);
  }

  private static void market(String currency, String assets, String guards) {
    put(
        "markets/" + currency,
        "{'marketId': '%s', 'currency': '%s', 'assets': [%s], 'guards': %s}"
            .formatted(currency, currency, assets, guards));
  }

  private static void prices(String prices) {
    post("prices", "{'prices': {" + prices + "}}");
  }

  private static void subscribe(String id, String marketId, String fields) {
    put(
        "subscriptions/" + id,
        "{'marketId': '%s', 'objective': {'riskAversion': 1}, %s}".formatted(marketId, fields));
  }

  private static String holds(String symbol) {
    return "'holdings': [{'symbol': '" + symbol + "', 'shares': 10}]";
  }

  private static Api.Reply approve(String id) {
    String sequence = api.get("/api/v1/allocations/" + id).at("/sequence");
    return api.post("/api/v1/allocations/" + id + "/approve", "{\"sequence\": " + sequence + "}");
  }

  private static void put(String address, String body) {
    api.put("/api/v1/" + address, json(body).toString()).expect(202);
  }

  private static void post(String address, String body) {
    assertThat(api.post("/api/v1/" + address, json(body).toString()).status()).isIn(200, 202);
  }

  private static JsonNode json(String singleQuoted) {
    return Api.parse(singleQuoted.replace('\'', '"'));
  }

  private static JsonNode row(String id) {
    return api.get("/api/v1/desk/accounts?search=" + id).json().at("/items/0");
  }

  private static List<String> reasons(String id) {
    return row(id).findValuesAsText("reason");
  }

  private static List<String> ids(String address) {
    return api.get("/api/v1/desk/" + address).expect(200).json().findValuesAsText("investorId");
  }

  private static void awaitReasons(String id, String... expected) {
    Api.patiently().untilAsserted(() -> assertThat(reasons(id)).as(id).containsExactly(expected));
  }

  private static void awaitApprovals(String... expected) {
    Api.patiently().untilAsserted(() -> assertThat(ids("approvals")).containsExactly(expected));
  }

  private static void awaitTotals(String currency, String fields) {
    JsonNode expected = json("{'currency': '" + currency + "', " + fields + "}");
    Api.patiently()
        .untilAsserted(
            () -> assertThat(api.get("/api/v1/desk").json().get("totals")).contains(expected));
  }
}
