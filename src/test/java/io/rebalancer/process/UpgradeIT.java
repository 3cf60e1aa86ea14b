package io.rebalancer.process;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * A release fills a data folder, and today's jar starts on it with the same command.
 *
 * <p>The routes read view topics, and would look the same even if every book's state were lost. So
 * after comparing them, the test sends input whose answer depends on each kind of stored state.
 */
class UpgradeIT {
  private static final Path DOCUMENTS =
      Path.of("src/test/resources/io/rebalancer/process/upgrade.json");
  private static final String MARKETS = "rebalancer.markets";
  private static final String SUBSCRIPTIONS = "rebalancer.subscriptions";
  private static final String PRICES = "rebalancer.prices";
  private static final String ACTIVITY = "rebalancer.activity";

  /** The investors who are subscribed throughout, with their statuses. They cover all 4 books. */
  private static final Map<String, String> STATUSES =
      Map.of(
          "taxed", "OPTIMAL",
          "tracker", "OPTIMAL",
          "paper", "OPTIMAL",
          "wishful", "INFEASIBLE",
          "cooling", "HOLD");

  private static final int LAST_DEPOSITS = 200;

  @TempDir Path folder;

  /** The accounts open at this time. It is recent, since activity is remembered by the clock. */
  private final Instant opening = Instant.now().minusSeconds(300).truncatedTo(ChronoUnit.SECONDS);

  /** What the release answered, by route. */
  private final Map<String, JsonNode> before = new LinkedHashMap<>();

  private JsonNode documents;
  private String api;
  private Client client;

  @ParameterizedTest
  @EnumSource
  void shouldOpenAllThatAStoppedReleaseStored(Release release) throws Exception {
    try (Program old = serve(release.jar())) {
      fill(old);
      old.stop();
    }
    upgrade();
  }

  @ParameterizedTest
  @EnumSource
  void shouldOpenAllThatAKilledReleaseStored(Release release) throws Exception {
    try (Program old = serve(release.jar())) {
      fill(old);
      old.kill();
    }
    upgrade();
  }

  @ParameterizedTest
  @EnumSource
  void shouldRepartitionAllThatAReleaseStored(Release release) throws Exception {
    try (Program old = serve(release.jar())) {
      fill(old);
      old.stop();
    }
    try (Program command =
        Program.rebalancer(
            folder, Map.of(), "repartition", "--data-dir", "data", "--partitions", 6)) {
      assertThat(command.result()).isEqualToIgnoringNewLines("The service has 6 books.");
    }
    upgrade();
  }

  private Program serve(Path jar) {
    return Program.fromJar(
        jar, folder, Map.of(), "serve", "--data-dir", "data", "--port", 0, "--broker-port", 0);
  }

  private Client connect(Program service) {
    api = service.awaitReady().url() + "/api/v1";
    client = new Client(service.broker());
    return client;
  }

  private void fill(Program old) throws Exception {
    documents = Client.parse(Files.readString(DOCUMENTS));
    try (Client connected = connect(old)) {
      openMarkets();
      openAccounts();
      trade();
      rememberRoutes();
      connected.readToEnd();
      assertThat(connected.rejections()).isEmpty();

      // The process ends right after these, so it may leave some unread or half processed.
      for (int i = 0; i < LAST_DEPOSITS; i++) {
        deposit("saver", "last-" + i, 1);
      }
      connected.flush();
    }
  }

  private void upgrade() throws Exception {
    try (Program today = serve(Program.JAR);
        Client connected = connect(today)) {
      assertRoutesAnswerAsBefore();
      assertSamePricesGiveSameAnswers();
      assertAccountsGoOn();
      assertActivityCountsOnce();
      assertSplitIsRemembered();
      assertWaitingActivityIsBooked();
      assertDeletionsAreRemembered();
      assertNewPricesAreAnswered();
      assertHoldingsOpenAsUndatedLots();
      assertOrdersGoOutAndAreRecorded();
      connected.readToEnd();
      assertThat(connected.rejections()).isEmpty();
      documents.get("subscriptions").fieldNames().forEachRemaining(this::assertNoGapOrRepeat);
      today.stop();
      // On a busy machine the service may warn that it is waiting for "a broker at" its address.
      assertThat(today.log().lines())
          .noneMatch(line -> line.contains("ERROR"))
          .noneMatch(line -> line.contains("WARN") && !line.contains("broker at"));
    }
  }

  // What the release is given. Order holds only within a partition, so each step awaits the last.

  private void openMarkets() {
    documents.get("markets").fieldNames().forEachRemaining(this::sendMarket);
    snapshot(documents.get("prices").toString(), 0);
    for (var market : documents.get("markets").properties()) {
      awaitRoute(
          "/markets/" + market.getKey() + "/prices",
          quotes -> quotes.has("items") && !quotes.findValuesAsText("state").contains("MISSING"));
    }
  }

  private void openAccounts() {
    deposit("latecomer", "early", 700);
    List<String> investors =
        Stream.concat(STATUSES.keySet().stream(), Stream.of("saver", "leaver", "stranded"))
            .toList();
    investors.forEach(this::subscribe);
    investors.forEach(investor -> client.await(investor, answer -> answer.has("capital")));
  }

  private void trade() {
    buyRail("taxed", "bought", 100, 60);
    buyRail("cooling", "bought", 100, 60);
    activity(
        "taxed",
        "sold",
        """
        "type": "FILL", "symbol": "CHIP", "side": "SELL", "shares": 10, "price": 180.25,
        "fee": 1.5, "tax": 0.1, "timestamp": "%s"
        """
            .formatted(at(70)));
    deposit("taxed", "withdrawn", -250.75);
    tick("CHIP", 180, 100);
    splitRail();
    tick("GOLD", 9_000, 130);
    client.send(SUBSCRIPTIONS, "tracker", documents.get("newTerms").toString());
    client.send(SUBSCRIPTIONS, "leaver", null);
    client.send(MARKETS, "closed", null);

    awaitRoute("/markets/dense/prices", quotes -> quote(quotes, "RAIL", "price").asInt() == 20);
    awaitRoute("/markets/factor/prices", quotes -> quotes.findValue("refusedPrice") != null);
    awaitRoute("/subscriptions/tracker", terms -> terms.has("targetReturn"));
    client.await("leaver", JsonNode::isNull);
    client.await("stranded", answer -> answer.path("status").asText().equals("WAITING"));
    // These reach each book after all of the above, so their answers show that it is all stored.
    STATUSES.keySet().forEach(investor -> deposit(investor, "settled", 5));
  }

  private void rememberRoutes() {
    for (String investor : STATUSES.keySet()) {
      JsonNode answer = awaitAnswer(investor, hasBooked("settled"));
      remember("/allocations/" + investor, shown -> sequence(shown) >= sequence(answer));
      remember("/subscriptions/" + investor, terms -> cash(terms) == settledCash(investor));
    }
    remember("/subscriptions/stranded", terms -> terms.has("cash"));
    for (String market : List.of("dense", "factor", "lots")) {
      remember("/markets/" + market, document -> document.has("assets"));
      remember("/markets/" + market + "/prices", quotes -> quotes.has("items"));
    }
  }

  /** The opening cash, after the fills, withdrawals and deposits of {@link #trade}. */
  private double settledCash(String investor) {
    double change =
        switch (investor) {
          case "taxed" -> -4_000 + 1_800.9 - 250.75;
          case "cooling" -> -4_000;
          default -> 0;
        };
    return cents(cash(documents.get("subscriptions").get(investor)) + change + 5);
  }

  // What today's build must show.

  private void assertRoutesAnswerAsBefore() {
    before.forEach(
        (route, old) -> {
          JsonNode now = awaitRoute(route, each -> each.path("status").equals(old.path("status")));
          // An allocation may have been recomputed and published since. Nothing else may change.
          if (sequence(now) > sequence(old)) {
            assertSameAdvice(old, now);
            assertThat(now.get("accountVersion")).as(route).isEqualTo(old.get("accountVersion"));
          } else {
            assertContains(route, old, now);
          }
        });
    assertNotFound("/subscriptions/leaver", "/allocations/leaver", "/markets/closed");
  }

  /** One price of each market is sent again. The markets and the other prices come from storage. */
  private void assertSamePricesGiveSameAnswers() {
    snapshot("{\"CHIP\": 180, \"BOND\": 101.5, \"A\": 3}", 140);
    for (String investor : STATUSES.keySet()) {
      JsonNode old = before.get("/allocations/" + investor);
      JsonNode now = awaitAnswer(investor, answer -> Client.answers(answer, at(140)));
      assertSameAdvice(old, now);
      assertThat(sequence(now)).as(investor).isGreaterThan(sequence(old));
      assertThat(version(now)).as(investor).isEqualTo(version(old));
    }
    String route = "/markets/factor/prices";
    JsonNode quotes = awaitRoute(route, shown -> shown.toString().contains(at(140).toString()));
    for (String field : List.of("state", "price", "timestamp", "refusedPrice")) {
      assertThat(quote(quotes, "GOLD", field)).isEqualTo(quote(before.get(route), "GOLD", field));
    }
  }

  /** A deposit makes the book publish the terms and the account anew, from what it has stored. */
  private void assertAccountsGoOn() {
    STATUSES.keySet().forEach(investor -> deposit(investor, "upgraded", 10));
    for (String investor : STATUSES.keySet()) {
      assertThat(version(awaitAnswer(investor, hasBooked("upgraded"))))
          .as(investor)
          .isEqualTo(version(before.get("/allocations/" + investor)) + 1);
      String route = "/subscriptions/" + investor;
      JsonNode now = awaitRoute(route, terms -> cash(terms) != settledCash(investor));
      assertThat(cash(now)).as(route).isEqualTo(cents(settledCash(investor) + 10));
      ObjectNode old = before.get(route).deepCopy();
      assertContains(route, old.remove(List.of("cash", "accountAsOf")), now);
    }
  }

  private void assertActivityCountsOnce() {
    buyRail("taxed", "bought", 100, 60);
    deposit("taxed", "after the repeat", 1);
    awaitCash("taxed", settledCash("taxed") + 10 + 1);
    // The first deposit is sent again, and none of the others.
    deposit("saver", "last-0", 1);
    deposit("saver", "after the repeat", 0.5);
    awaitCash("saver", 20_000 + LAST_DEPOSITS + 0.5);
  }

  /** A late fill from before the split is doubled by it, and the split itself counts once. */
  private void assertSplitIsRemembered() {
    buyRail("taxed", "late", 50, 90);
    JsonNode account = awaitCash("taxed", settledCash("taxed") + 11 - 50 * 40);
    assertThat(shares(account, "RAIL")).isEqualTo(2 * (250 + 100 + 50));
    splitRail();
    tick("CHIP", 180, 150);
    awaitAnswer("taxed", answer -> Client.answers(answer, at(150)));
    deposit("taxed", "after the split", 1);
    assertThat(shares(awaitCash("taxed", cash(account) + 1), "RAIL")).isEqualTo(800);
  }

  private void assertWaitingActivityIsBooked() {
    subscribe("latecomer");
    awaitCash("latecomer", 30_000 + 700);
  }

  private void assertDeletionsAreRemembered() {
    client.readToEnd();
    assertThat(client.allocations("leaver")).last().matches(JsonNode::isNull);
    assertNotFound("/subscriptions/leaver", "/allocations/leaver", "/markets/closed");
    subscribe("leaver");
    client.await("leaver", answer -> answer.has("sequence"));

    client.await("stranded", answer -> answer.path("status").asText().equals("WAITING"));
    sendMarket("closed");
    JsonNode answer = client.await("stranded", each -> each.has("solver"));
    assertThat(answer.get("capital").asDouble()).isEqualTo(9_000 + 10 * 180);
  }

  private void assertNewPricesAreAnswered() {
    JsonNode old = awaitAnswer("taxed", hasBooked("after the split"));
    tick("RAIL", 21, 160);
    JsonNode now = awaitAnswer("taxed", answer -> Client.answers(answer, at(160)));
    assertThat(cents(now.get("capital").asDouble() - old.get("capital").asDouble())).isEqualTo(800);
  }

  private void assertHoldingsOpenAsUndatedLots() {
    String route = "/subscriptions/taxed";
    ObjectNode terms = awaitRoute(route, shown -> shown.has("cash")).deepCopy();
    JsonNode rail = withSymbol(terms.get("holdings"), "RAIL");
    terms.remove(List.of("cash", "holdings", "accountAsOf", "reserve", "yearToDate"));
    terms.putObject("gainsTax").put("shortTermRate", 0.3).put("washSaleDays", 30);

    client.send(SUBSCRIPTIONS, "taxed", terms.toString());

    assertThat(
            withSymbol(awaitRoute(route, shown -> shown.has("gainsTax")).get("holdings"), "RAIL")
                .get("taxLots"))
        .isEqualTo(
            Client.parse(
                "[{\"id\": \"RAIL#1\", \"shares\": 800, \"costBasis\": %s}]"
                    .formatted(rail.get("costBasis"))));
  }

  /** With no new setting, and for an account that the release stored. */
  private void assertOrdersGoOutAndAreRecorded() {
    ObjectNode terms = awaitRoute("/subscriptions/saver", shown -> shown.has("cash")).deepCopy();
    terms.remove(List.of("cash", "holdings", "accountAsOf", "reserve", "yearToDate"));
    terms.putObject("policy").put("orders", "AUTO");
    ObjectNode prices = Client.parse("{}").deepCopy();
    awaitRoute(
            "/markets/" + terms.get("marketId").asText() + "/prices", quotes -> quotes.has("items"))
        .get("items")
        .forEach(quote -> prices.set(quote.get("symbol").asText(), quote.get("price")));
    client.send(SUBSCRIPTIONS, "saver", terms.toString());
    client.send(PRICES, null, "{\"prices\": %s}".formatted(prices));

    JsonNode orders =
        awaitRoute("/orders?investorId=saver", page -> page.path("total").asInt() > 0);
    assertThat(orders.get("items").findValuesAsText("state")).containsOnly("OPEN");
  }

  /** Covers both builds, since the client reads the topic from its start. */
  private void assertNoGapOrRepeat(String investor) {
    long[] sequences =
        client.allocations(investor).stream()
            .filter(answer -> !answer.isNull())
            .mapToLong(UpgradeIT::sequence)
            .toArray();
    assertThat(sequences)
        .as(investor)
        .isEqualTo(LongStream.rangeClosed(1, sequences.length).toArray());
  }

  /** Two proofs of one problem may differ by the solver's gap, which is 0.01%. */
  private static void assertSameAdvice(JsonNode old, JsonNode now) {
    String investor = old.get("investorId").asText();
    for (String field : List.of("status", "capital", "lastActivityId")) {
      assertContains(investor + "/" + field, old.get(field), now.path(field));
    }
    assertThat(now.path("variance").asDouble())
        .as(investor)
        .isCloseTo(old.path("variance").asDouble(), withinPercentage(0.02));
  }

  /** Every value of the old document is in the new one, which may have more fields. */
  private static void assertContains(String path, JsonNode old, JsonNode now) {
    if (old.isObject()) {
      for (var field : old.properties()) {
        assertContains(path + "/" + field.getKey(), field.getValue(), now.path(field.getKey()));
      }
    } else if (old.isArray()) {
      assertThat(now.size()).as("the length of " + path).isEqualTo(old.size());
      for (int i = 0; i < old.size(); i++) {
        assertContains(path + "/" + i, old.get(i), now.path(i));
      }
    } else {
      assertThat(now.toString()).as(path).isEqualTo(old.toString());
    }
  }

  private void assertNotFound(String... routes) {
    for (String route : routes) {
      awaitRoute(route, problem -> problem.path("status").asInt() == 404);
    }
  }

  // Input.

  private Instant at(int seconds) {
    return opening.plusSeconds(seconds);
  }

  private void sendMarket(String id) {
    ObjectNode market = documents.get("markets").get(id).deepCopy();
    client.send(MARKETS, id, market.put("marketId", id).toString());
  }

  private void subscribe(String investor) {
    ObjectNode terms = documents.get("subscriptions").get(investor).deepCopy();
    terms.put("investorId", investor).put("accountAsOf", opening.toString());
    client.send(SUBSCRIPTIONS, investor, terms.toString());
  }

  private void snapshot(String prices, int second) {
    client.send(
        PRICES, null, "{\"prices\": %s, \"timestamp\": \"%s\"}".formatted(prices, at(second)));
  }

  private void tick(String symbol, double price, int second) {
    snapshot("{\"%s\": %s}".formatted(symbol, price), second);
  }

  private void splitRail() {
    String tick = "{\"symbol\": \"RAIL\", \"price\": 20, \"split\": 2, \"timestamp\": \"%s\"}";
    client.send(PRICES, "RAIL", tick.formatted(at(120)));
  }

  private void buyRail(String investor, String id, int shares, int second) {
    activity(
        investor,
        id,
        """
        "type": "FILL", "symbol": "RAIL", "side": "BUY", "shares": %s, "price": 40, "timestamp": "%s"
        """
            .formatted(shares, at(second)));
  }

  private void deposit(String investor, String id, double amount) {
    activity(investor, id, "\"type\": \"CASH\", \"amount\": " + amount);
  }

  private void activity(String investor, String id, String fields) {
    String document = "{\"investorId\": \"%s\", \"activityId\": \"%s\", %s}";
    client.send(ACTIVITY, investor, document.formatted(investor, id, fields));
  }

  // Output.

  /** Waits for the final status too, since a busy machine may publish a quick answer first. */
  private JsonNode awaitAnswer(String investor, Predicate<JsonNode> wanted) {
    String status = STATUSES.get(investor);
    return client.await(investor, wanted.and(each -> each.path("status").asText().equals(status)));
  }

  private static Predicate<JsonNode> hasBooked(String activityId) {
    return answer -> answer.path("lastActivityId").asText().equals(activityId);
  }

  private JsonNode awaitCash(String investor, double expected) {
    return awaitRoute("/subscriptions/" + investor, terms -> cash(terms) == cents(expected));
  }

  private JsonNode awaitRoute(String route, Predicate<JsonNode> wanted) {
    return await(route)
        .atMost(Program.PATIENCE)
        .until(() -> Client.parse(Http.get(api + route).body()), wanted);
  }

  private void remember(String route, Predicate<JsonNode> wanted) {
    before.put(route, awaitRoute(route, wanted));
  }

  private static long sequence(JsonNode allocation) {
    return allocation.path("sequence").asLong();
  }

  private static long version(JsonNode allocation) {
    return allocation.get("accountVersion").asLong();
  }

  private static double cash(JsonNode subscription) {
    return cents(subscription.path("cash").asDouble());
  }

  private static double cents(double amount) {
    return Math.round(amount * 100) / 100.0;
  }

  private static double shares(JsonNode subscription, String symbol) {
    return withSymbol(subscription.path("holdings"), symbol).get("shares").asDouble();
  }

  private static JsonNode quote(JsonNode quotes, String symbol, String field) {
    return withSymbol(quotes.path("items"), symbol).path(field);
  }

  private static JsonNode withSymbol(JsonNode items, String symbol) {
    return items
        .valueStream()
        .filter(item -> item.get("symbol").asText().equals(symbol))
        .findFirst()
        .orElseThrow(() -> new AssertionError(symbol + " is not in " + items));
  }
}
