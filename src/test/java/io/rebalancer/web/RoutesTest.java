package io.rebalancer.web;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.rebalancer.cli.Service;
import java.net.http.HttpRequest.BodyPublishers;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RoutesTest {
  private static Service service;
  private static Api api;

  @BeforeAll
  static void start(@TempDir Path directory) {
    service = Samples.start(directory, Map.of());
    api = new Api(service.url());
    Samples.openMarket(api);
  }

  @AfterAll
  static void stop() {
    service.close();
  }

  @Test
  void shouldShowTheAccountAsItIsNowWhenActivityHasBeenBooked() {
    Samples.subscribe(api, "ada", 100_000);

    api.post("/api/v1/activity", Samples.fill("ada")).expect(202);

    Api.Reply account =
        api.await(
            "/api/v1/subscriptions/ada", reply -> reply.at("/holdings/0/shares").equals("200"));
    assertThat(account.at("/cash")).isEqualTo("97495");
    api.await("/api/v1/allocations/ada", reply -> reply.at("/lastActivityId").equals("fill-1"));
    assertThat(api.get("/api/v1/allocations/ada/history").json().findValuesAsText("sequence"))
        .endsWith("2", "1");
  }

  @Test
  void shouldWaitForAConclusionAndThenAnswerWithWhatThereIs() {
    api.put(
        "/api/v1/subscriptions/wes",
        """
        {"marketId": "later", "cash": 1000, "benchmark": {"PORT": 1}, "objective": {"riskAversion": 1}}""");
    api.awaitStatus("wes", "WAITING");
    var waiting = CompletableFuture.supplyAsync(() -> api.get("/api/v1/allocations/wes?wait=120"));

    assertThat(api.get("/api/v1/allocations/wes?wait=1").at("/status")).isEqualTo("WAITING");
    api.get("/api/v1/allocations/nobody?wait=1").expect(404);
    api.put("/api/v1/markets/later", "{\"assets\": [{\"symbol\": \"PORT\"}]}").expect(202);

    assertThat(waiting.join().at("/status")).isEqualTo("OPTIMAL");
  }

  @Test
  void shouldKeepAFillWhenThePutBeforeItIsSentAgainWithItsKey() {
    Api keyed = new Api(service.url(), "Idempotency-Key", "open-account");
    keyed.put("/api/v1/subscriptions/cy", Samples.subscription(100_000, 0.07)).expect(202);
    api.post("/api/v1/activity", Samples.fill("cy")).expect(202);
    api.await("/api/v1/subscriptions/cy", reply -> reply.at("/cash").equals("97495"));

    keyed.put("/api/v1/subscriptions/cy", Samples.subscription(100_000, 0.07)).expect(202);
    api.put("/api/v1/subscriptions/cy", "{\"marketId\": \"harbour\", \"targetReturn\": 0.08}")
        .expect(202);

    assertThat(
            api.await("/api/v1/subscriptions/cy", reply -> reply.at("/targetReturn").equals("0.08"))
                .at("/cash"))
        .isEqualTo("97495");
  }

  @Test
  void shouldShowTheRatesAfterTheAssetsAndUseThemInAWhatIf() {
    Samples.openAbroad(api);
    api.put(
            "/api/v1/subscriptions/tess",
            Samples.taxable(
                Samples.TAXABLE_ACCOUNT.replace(
                    "2021-01-04", LocalDate.now(ZoneOffset.UTC).minusDays(5).toString())))
        .expect(202);
    api.await("/api/v1/subscriptions/tess", reply -> reply.status() == 200);

    Api.Reply prices = api.get("/api/v1/markets/abroad/prices");
    Api.Reply barred =
        api.post("/api/v1/subscriptions/tess/what-if", Samples.taxable("")).expect(200);
    Api.Reply free =
        api.post("/api/v1/subscriptions/tess/what-if", Samples.taxable("\"lossSales\": {}"))
            .expect(200);

    assertThat(prices.json().findValuesAsText("symbol"))
        .containsExactly("LOCAL", "EURO", "USD/EUR");
    assertThat(prices.json().at("/items/1/convertedPrice").asDouble()).isEqualTo(20);
    assertThat(barred.json().get("positions")).isEmpty();
    assertThat(barred.at("/trades/0/taxLots/0/term")).isEqualTo("LONG");
    assertThat(barred.at("/warnings/0")).endsWith("PRIVATE.");
    assertThat(
            List.of(
                free.at("/gainsTax"),
                free.at("/positions/0/price"),
                free.at("/positions/0/localPrice")))
        .containsExactly("40", "20", "16");
  }

  @Test
  void shouldRefuseAWhatIfWithAFutureDateOrAMissingRate() {
    Samples.openAbroad(api);
    api.put(
            "/api/v1/markets/swiss",
            """
        {"currency": "USD", "assets": [{"symbol": "LOCAL"}, {"symbol": "EURO", "currency": "CHF"}]}""")
        .expect(202);
    api.await("/api/v1/markets/swiss/prices", reply -> reply.at("/items/1/state").equals("GOOD"));
    String terms = Samples.taxable(Samples.TAXABLE_ACCOUNT);

    assertThat(
            api.post("/api/v1/subscriptions/x/what-if", terms.replace("2020", "2999"))
                .expect(400)
                .text())
        .contains("acquired is 2999-01-02");
    assertThat(
            api.post("/api/v1/subscriptions/x/what-if", terms.replace("abroad", "swiss"))
                .expect(409)
                .text())
        .contains("No price of CHF/USD");
  }

  @Test
  void shouldGiveTheAgeOfOldPricesWhereverTheyAreUsed() {
    api.put(
            "/api/v1/markets/archive",
            "{\"assets\": [{\"symbol\": \"OLD\", \"expectedReturn\": 0.1}], \"covariance\": [[0.04]]}")
        .expect(202);
    api.post("/api/v1/prices", "{\"symbol\": \"OLD\", \"price\": 5, \"timestamp\": \"2020-01-02\"}")
        .expect(202);

    api.await(
        "/api/v1/overview",
        reply -> reply.at("/markets/0/warning").contains("days old by the clock"));
    assertThat(
            api.post(
                    "/api/v1/subscriptions/guest/what-if",
                    "{\"marketId\": \"archive\", \"cash\": 1000, \"targetReturn\": 0.05}")
                .at("/warnings/0"))
        .contains("days old by the clock");
  }

  @Test
  void shouldNotBookAFillTwiceWhenASubscriptionIsPutBackAsItWasRead() {
    Samples.subscribe(api, "bea", 100_000);
    api.post("/api/v1/activity", Samples.fill("bea")).expect(202);
    String read =
        api.await("/api/v1/subscriptions/bea", reply -> reply.at("/cash").equals("97495")).text();

    api.put(
            "/api/v1/subscriptions/bea",
            read.replace("\"targetReturn\":0.07", "\"targetReturn\":0.08"))
        .expect(202);

    Api.Reply after =
        api.await("/api/v1/subscriptions/bea", reply -> reply.at("/targetReturn").equals("0.08"));
    assertThat(after.at("/cash")).isEqualTo("97495");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "=1+1",
        "<img src=x onerror=alert(1)>",
        "a/b?c#d",
        "100% 陳",
        "x;y&z(1)!",
        "a.json"
      })
  void shouldKeepAnIdExactlyWhenItHoldsUnusualCharacters(String id) {
    assertThat(Samples.subscribe(api, id, 50_000).at("/investorId")).isEqualTo(id);

    api.delete("/api/v1/subscriptions/" + Api.escape(id)).expect(202);

    api.await("/api/v1/subscriptions/" + Api.escape(id), reply -> reply.status() == 404);
    api.await("/api/v1/allocations/" + Api.escape(id), reply -> reply.status() == 404);
  }

  @Test
  void shouldReadAPlusAsAPlusWhenAPathDoesNotEscapeIt() {
    Samples.subscribe(api, "a+b(1)", 50_000);

    assertThat(api.get("/api/v1/allocations/a+b(1)").at("/investorId")).isEqualTo("a+b(1)");
  }

  @Test
  void shouldVisitEveryoneOnceWhenPagesAreFollowed() {
    List<String> ids = List.of("p&1", "p+2", "p3", "p4", "p5");
    ids.forEach(
        id ->
            api.put(
                "/api/v1/subscriptions/" + Api.escape(id),
                Samples.subscription(1, 0.07).replace("harbour", "paged")));
    api.await(
        "/api/v1/allocations?marketId=paged&status=WAITING",
        reply -> reply.at("/total").equals("5"));

    for (String first :
        List.of(
            "/api/v1/allocations?marketId=paged&limit=2",
            "/api/v1/investors?search=PAGED&limit=2")) {
      List<String> seen = new ArrayList<>();
      for (String next = first; !next.isEmpty(); ) {
        JsonNode page = api.get(next).json();
        assertThat(page.get("items").size()).isBetween(1, 2);
        seen.addAll(page.findValuesAsText("investorId"));
        next = page.path("next").asText();
      }
      assertThat(seen).isEqualTo(ids);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      PUT  | subscriptions/x | {"marketId":"harbour","cash":1,"targetRetrun":0.1}                 | subscription.targetRetrun | targetReturn
      PUT  | subscriptions/x | {"investorId":"y","marketId":"harbour","cash":1,"targetReturn":0}  | subscription.investorId   | "x"
      PUT  | subscriptions/x | {"marketId":"harbour","targetReturn":0,"limits":{"locked":["NO"]}} | subscription.limits.locked | NO
      PUT  | markets/x       | {"assets":[{"symbol":"A","expectedReturn":"1"}],"covariance":[[1]]} | market.assets[0].expectedReturn | number
      PUT  | markets/x       | {"assets":                                                         | market                    | JSON
      POST | prices          | {"symbol":"PORT","price":-1}                                       | price.price               | -1
      POST | activity        | {"activityId":"1","investorId":"x","type":"CASH"}                  | activity.amount           | missing
      POST | solve           | {"market":"pom.xml","prices":{},"subscription":{}}                 | market                    | command line
      GET  | allocations?limit=0    | '' | limit  | 1 to 1000
      GET  | allocations?status=OK  | '' | status | OPTIMAL
      GET  | allocations?page=2     | '' | page   | after
      GET  | allocations?limit=1&limit=2 | '' | limit | more than once
      GET  | allocations/x?wait=121 | '' | wait   | 0 to 120
      GET  | overview?marketId=x    | '' | marketId | takes none
      POST | solve?timeLimitMs=5    | {} | timeLimitMs | takes none
      POST | activity?dryRun=true   | {} | dryRun | takes none
      POST | prices?dryRun=true     | {} | dryRun | takes none
      DELETE | markets/harbour?dryRun=true | '' | dryRun | takes none
      GET  | investors?sort=colour  | '' | sort   | capital
      """)
  void shouldNameTheFieldWhenARequestIsBad(
      String method, String route, String body, String field, String hint) {
    Api.Reply reply = api.call(method, "/api/v1/" + route, body).expect(400);

    assertThat(reply.at("/field")).isEqualTo(field);
    assertThat(reply.at("/detail")).contains(field, hint);
  }

  @ParameterizedTest
  @CsvSource({
    "GET, /api/v1/markets/none, 404",
    "GET, /api/v1/nothing, 404",
    "DELETE, /api/v1/solve, 405",
    "GET, /dashboard/..%2Fapi%2Fopenapi.yaml, 404",
    "GET, /dashboard/js, 404",
    "GET, /schemas/..%2Fopenapi.json, 404"
  })
  void shouldAnswerWithAProblemWhenThereIsNoSuchThing(String method, String address, int status) {
    assertThat(api.call(method, address, "").expect(status).at("/status"))
        .isEqualTo(String.valueOf(status));
  }

  @Test
  void shouldAcceptASubscriptionWhenItFitsTheMarketSentJustBefore() {
    String market = Samples.MARKET.replace("harbour", "changing");
    api.put("/api/v1/markets/changing", market).expect(202);
    api.await("/api/v1/markets/changing", reply -> reply.status() == 200);

    api.put("/api/v1/markets/changing", market.replace("BANK", "FUND")).expect(202);

    api.put(
            "/api/v1/subscriptions/cy",
            """
        {"marketId": "changing", "cash": 1, "targetReturn": 0, "limits": {"exclude": ["FUND"]}}""")
        .expect(202);
  }

  @Test
  void shouldReadJsonWhenItIsLabelledAsAFormAsCurlDoes() {
    Api.Reply reply =
        Api.send(
            api.request("/api/v1/solve")
                .setHeader("Content-Type", "application/x-www-form-urlencoded")
                .POST(BodyPublishers.ofString(Samples.problem(Samples.MARKET))));

    assertThat(reply.expect(200).at("/status")).isEqualTo("OPTIMAL");
  }

  @Test
  void shouldAgreeWithTheServiceAndStoreNothingWhenAskedWhatIf() {
    Api.Reply live = Samples.subscribe(api, "dee", 100_000);
    String terms = Samples.subscription(100_000, 0.07).replace("\"cash\": 100000.0,", "");

    Api.Reply same = api.post("/api/v1/subscriptions/dee/what-if", terms).expect(200);
    Api.Reply bolder =
        api.post("/api/v1/subscriptions/dee/what-if", terms.replace("0.07", "0.1")).expect(200);

    assertThat(same.json().get("positions")).isEqualTo(live.json().get("positions"));
    assertThat(bolder.json().get("expectedReturn").asDouble()).isGreaterThanOrEqualTo(0.1);
    assertThat(api.get("/api/v1/subscriptions/dee").at("/targetReturn")).isEqualTo("0.07");
  }

  @Test
  void shouldCompareBothTermsAtTheCurrentPricesAndNotAtThoseOfTheLastAllocation() {
    api.put("/api/v1/markets/solo", "{\"assets\": [{\"symbol\": \"SOLO\", \"lotSize\": 100}]}");
    api.post("/api/v1/prices", "{\"symbol\": \"SOLO\", \"price\": 10}");
    String route = "/api/v1/subscriptions/cam";
    String terms = "{\"marketId\": \"solo\", \"benchmark\": {\"SOLO\": 1}%s}";
    String account =
        """
        , "cash": 300, "reserve": 200, "holdings": [{"symbol": "SOLO", "shares": 1000}]""";
    api.put(route, terms.formatted(account)).expect(202);
    api.awaitStatus("cam", "OPTIMAL");
    api.post("/api/v1/prices", "{\"symbol\": \"SOLO\", \"price\": 11}");
    api.await(
        "/api/v1/markets/solo/prices", reply -> reply.json().at("/items/0/price").asInt() == 11);

    Api.Reply deposit = api.post(route + "/comparison?deposit=2200", terms.formatted(""));
    Api.Reply withdrawal = api.post(route + "/comparison?deposit=-150", terms.formatted(""));
    Api.Reply stated =
        api.post(route + "/comparison?deposit=-150", terms.formatted(", \"reserve\": 100"));

    assertThat(api.get("/api/v1/allocations/cam").at("/capital")).isEqualTo("10100");
    assertThat(api.get(route + "/valuation").at("/capital")).isEqualTo("11100");
    assertThat(api.get(route + "/valuation?lots=false").text()).doesNotContain("taxLots");
    assertThat(deposit.json().findValuesAsText("capital")).containsExactly("11100", "13300");
    assertThat(deposit.at("/proposed/trades/0/shares")).isEqualTo("200");
    assertThat(withdrawal.at("/proposed/capital")).isEqualTo("11100");
    assertThat(stated.at("/proposed/capital")).isEqualTo("11050");
    assertThat(api.post(route + "/comparison", Samples.subscription(1, 0)).expect(400).at("/field"))
        .isEqualTo("subscription.marketId");
    assertThat(
            api.post(route + "/what-if?deposit=NaN", terms.formatted("")).expect(400).at("/field"))
        .isEqualTo("deposit");
    api.post("/api/v1/subscriptions/nobody/comparison", terms.formatted(account)).expect(404);
  }

  @Test
  void shouldSayWhatIsMissingWhenAWhatIfCannotBeSolvedYet() {
    String terms = Samples.subscription(100_000, 0.07).replace("harbour", "unpriced");
    assertThat(api.post("/api/v1/subscriptions/eve/what-if", terms).expect(409).at("/detail"))
        .contains("unpriced");

    api.put(
        "/api/v1/markets/unpriced",
        Samples.MARKET.replace("harbour", "unpriced").replace("PORT", "QUAY"));

    api.await(
        "/api/v1/markets/unpriced/prices", reply -> reply.at("/items/3/state").equals("GOOD"));
    assertThat(api.post("/api/v1/subscriptions/eve/what-if", terms).expect(409).at("/detail"))
        .contains("QUAY");
  }

  @Test
  void shouldKeepReserveAndTotalsInPutAndWhatIfWhenTheyAreLeftOut() {
    String route = "/api/v1/subscriptions/flo";
    String terms =
        "{\"marketId\": \"harbour\", \"objective\": {\"riskAversion\": 2}, \"limits\": {\"perYear\": {\"turnover\": 3000}}%s}";
    api.put(route, terms.formatted(", \"cash\": 100000, \"reserve\": 20000")).expect(202);
    api.post("/api/v1/activity", Samples.fill("flo")).expect(202);
    api.await(route, reply -> reply.at("/yearToDate/turnover").equals("2500"));

    Api.Reply kept = api.post(route + "/what-if", terms.formatted(", \"cash\": 50000")).expect(200);
    Api.Reply freed =
        api.post(route + "/what-if", terms.formatted(", \"reserve\": 0, \"yearToDate\": {}"))
            .expect(200);
    api.put(route, terms.formatted(", \"cash\": 50000")).expect(202);

    assertThat(kept.at("/capital")).isEqualTo("30000");
    assertThat(turnover(kept)).isLessThanOrEqualTo(500);
    assertThat(freed.at("/capital")).isEqualTo("99995");
    assertThat(turnover(freed)).isBetween(501.0, 3_000.0);
    Api.Reply replaced = api.await(route, reply -> reply.at("/cash").equals("50000"));
    assertThat(replaced.at("/reserve")).isEqualTo("20000");
    assertThat(replaced.at("/yearToDate/fees")).isEqualTo("5");
  }

  private static double turnover(Api.Reply allocation) {
    return allocation
        .json()
        .get("trades")
        .valueStream()
        .mapToDouble(trade -> trade.get("value").asDouble())
        .sum();
  }

  @Test
  void shouldTraceFrontierWhenSubscriptionHasObjective() {
    String terms =
        "{\"marketId\": \"harbour\", \"cash\": 100000, \"objective\": {\"riskAversion\": 2}}";

    Api.Reply frontier = api.post("/api/v1/subscriptions/guest/frontier", terms).expect(200);

    for (String curve : List.of("reachable", "classical")) {
      assertThat(frontier.json().get(curve).findValues("expectedReturn"))
          .extracting(JsonNode::asDouble)
          .isNotEmpty()
          .allMatch(each -> each >= 0.0099 && each <= 0.14);
    }
  }

  @Test
  void shouldLeaveOutExpectedReturnEverywhereWhenMarketIsOfPlainSymbols() {
    String market =
        "{\"marketId\": \"plain\", \"assets\": [{\"symbol\": \"HOME\"}, {\"symbol\": \"BONDS\"}]}";
    String prices = "{\"HOME\": 200, \"BONDS\": 50}";
    String terms =
        """
        {"investorId": "gus", "marketId": "plain", "cash": 10000,
         "benchmark": {"HOME": 0.6, "BONDS": 0.4}, "objective": {"riskAversion": 1}}""";
    api.put("/api/v1/markets/plain", market).expect(202);
    api.post("/api/v1/prices", "{\"prices\": " + prices + "}").expect(202);
    api.put("/api/v1/subscriptions/gus", terms).expect(202);
    api.await("/api/v1/markets/plain/prices", reply -> reply.at("/items/0/state").equals("GOOD"));

    Api.Reply live = api.awaitStatus("gus", "OPTIMAL");
    Api.Reply whatIf = api.post("/api/v1/subscriptions/gus/what-if", terms).expect(200);
    Api.Reply solved =
        api.post(
                "/api/v1/solve",
                "{\"market\": %s, \"prices\": %s, \"subscription\": %s}"
                    .formatted(market, prices, terms))
            .expect(200);

    assertThat(List.of(whatIf, solved))
        .allMatch(each -> each.json().get("trades").equals(live.json().get("trades")));
    assertThat(api.get("/api/v1/allocations/gus/trades.csv").text())
        .contains("gus,HOME,BUY,30,30,6000,0,0");
    assertThat(
            List.of(
                live,
                whatIf,
                solved,
                api.get("/api/v1/markets/plain"),
                api.get("/api/v1/allocations/gus/history"),
                api.get("/api/v1/investors?search=gus&sort=expectedReturn")))
        .allSatisfy(
            reply ->
                assertThat(reply.expect(200).text())
                    .contains("plain")
                    .doesNotContain("expectedReturn", "NaN", "factorModel"));
    assertThat(api.post("/api/v1/subscriptions/gus/frontier", terms).expect(400).at("/field"))
        .isEqualTo("expectedReturn");
  }
}
