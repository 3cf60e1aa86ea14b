package io.rebalancer.web;

import static io.rebalancer.record.TestDatabase.execute;
import static io.rebalancer.web.Api.escape;
import static io.rebalancer.web.RecordModel.INVESTORS;
import static io.rebalancer.web.RecordModel.TIMES;
import static io.rebalancer.web.RecordModel.select;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.rebalancer.cli.Service;
import io.rebalancer.record.RecordDatabase;
import io.rebalancer.record.TestDatabase;
import io.rebalancer.store.RecordEntry;
import io.rebalancer.store.RecordEntryCodec;
import io.rebalancer.stream.Settings;
import io.rebalancer.testing.Postgres;
import io.rebalancer.web.RecordModel.Item;
import java.io.IOException;
import java.net.Socket;
import java.nio.file.Path;
import java.sql.Statement;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Writes entries to the record's topic, and compares the routes with a model of them. */
@ParameterizedClass
@EnumSource(TestDatabase.class)
class RecordRoutesTest {
  private static final String ORDERS = "/api/v1/orders";

  private static Service service;
  private static Api api;
  private static RecordModel model;

  /** The test's own way into the service's database. */
  private static RecordDatabase database;

  @Parameter TestDatabase kind;

  /** A query string that starts with a question mark, and what it must select. */
  private record Query(String text, Predicate<Item> selects) {
    static final Query ALL = new Query("?", item -> true);

    Query and(String name, String value, Predicate<Item> condition) {
      return new Query(text + name + "=" + escape(value) + "&", selects.and(condition));
    }
  }

  @BeforeParameterizedClassInvocation
  static void start(TestDatabase kind, @TempDir Path directory) {
    Map<String, String> settings =
        kind == TestDatabase.H2 ? Map.of() : Postgres.shared().newDatabase();
    service = Samples.start(directory, settings);
    api = new Api(service.url());
    model = new RecordModel(15);
    for (int i = 0; i < 90; i++) {
      decide(i % 2 == 0 ? "ada" : INVESTORS.get(i % INVESTORS.size()), 1 + i % 3);
    }
    api.await(ORDERS, reply -> reply.status() == 200);
    database = new RecordDatabase(Settings.load(settings).with("data-dir", directory.toString()));
    database.open();
  }

  @AfterParameterizedClassInvocation
  static void stop() {
    database.close();
    service.close();
  }

  /** It does not wait for the database: a read must do that. */
  private static void decide(String investorId, int orders) {
    write(model.decide(investorId, orders));
  }

  private static void write(List<RecordEntry> entries) {
    String topic = service.topics().record();
    entries.stream()
        .map(entry -> service.producer().send(topic, null, RecordEntryCodec.encode(entry)))
        .toList()
        .forEach(CompletableFuture::join);
  }

  @Test
  void shouldSelectAndSumOrdersAsTheModelDoes() throws IOException {
    for (int i = 0; i < 16; i++) {
      Query query = i == 0 ? Query.ALL : orderQuery();
      List<Item> expected = select(model.orders, query.selects());
      assertPages(ORDERS, query, expected);
      assertTable(ORDERS + ".csv" + query.text(), json(expected));
      List<JsonNode> blocks = RecordModel.blocks(expected);
      assertWalk(ORDERS + "/blocks" + query.text(), blocks);
      assertTable(ORDERS + "/blocks.csv" + query.text(), blocks);
    }
  }

  @Test
  void shouldCountOrdersOnceWhenTheirEntriesAreRepeated() {
    List<RecordEntry> entries = model.decide("twice", 9);
    write(entries);
    api.get(ORDERS).expect(200);
    write(entries);

    for (String state : List.of("OPEN", "FILLED", "ENDED")) {
      for (String market : RecordModel.MARKETS) {
        Query query = field(field(Query.ALL, "state", state), "marketId", market);
        assertThat(api.get(ORDERS + query.text() + "limit=1").json().get("total").asInt())
            .isEqualTo(select(model.orders, query.selects()).size());
      }
    }
  }

  @Test
  void shouldListDecisionsAndActivityAsTheModelDoes() {
    for (String id : INVESTORS) {
      for (Query period : List.of(Query.ALL, period(Query.ALL))) {
        Predicate<Item> own = period.selects().and(item -> item.investorId().equals(id));
        assertPages(account(id) + "/decisions", period, select(model.decisions, own));
        assertPages(account(id) + "/activity", period, select(model.activity, own));
      }
      Item one = model.pick(select(model.decisions, item -> item.investorId().equals(id)));
      assertThat(api.get(account(id) + "/decisions/" + one.text("sequence")).expect(200).json())
          .isEqualTo(one.json());
    }
  }

  @ParameterizedTest
  @CsvSource({"asc", "desc"})
  void shouldMissAndRepeatNoOrderWhileOthersAreAdded(String order) {
    String investor = "growing-" + order;
    for (int i = 0; i < 6; i++) {
      decide(investor, 3);
    }
    Predicate<Item> own = item -> item.investorId().equals(investor);
    List<JsonNode> before = json(select(model.orders, own));

    List<JsonNode> seen = new ArrayList<>();
    String next = ORDERS + "?limit=4&investorId=" + investor + "&order=" + order;
    while (!next.isEmpty()) {
      JsonNode page = api.get(next).expect(200).json();
      assertThat(page.get("total").asInt()).isEqualTo(select(model.orders, own).size());
      page.get("items").forEach(seen::add);
      next = page.path("next").asText();
      decide(investor, 2);
    }

    assertThat(seen).containsAll(before).doesNotHaveDuplicates();
    assertThat(json(select(model.orders, own)))
        .containsSubsequence(order.equals("asc") ? seen : reversed(seen));
  }

  @Test
  void shouldKeepFormulasTextInCsv() {
    assertThat(api.get(ORDERS + ".csv").text())
        .contains(",'=1+1,", ",'-süd 😀,", ",'@CHIP,", "\"'=HYPERLINK(\"\"x\"\")\"", "lines;'+1");
  }

  @Test
  void shouldExportEveryPageAndCutOffAnExportThatFails() throws IOException {
    RecordModel large = new RecordModel(16);
    write(large.decide("large", Page.LARGEST_SIZE + 2).subList(0, 1));
    String address = ORDERS + ".csv?investorId=large";
    String own = " WHERE investor_id = 'large'";
    try {
      assertThat(table(address))
          .extracting(row -> row.get("orderId"))
          .isEqualTo(large.orders.stream().map(order -> order.text("orderId")).toList());

      execute(
          database,
          "UPDATE orders SET document = '' WHERE id = (SELECT MAX(id) FROM orders" + own + ")");

      assertThat(untilClosed(address))
          .contains("ERROR: this file is incomplete")
          .as("the empty chunk that ends a whole response")
          .doesNotEndWith("\r\n0\r\n\r\n");
    } finally {
      execute(database, "DELETE FROM orders" + own);
      execute(
          database,
          "UPDATE order_counts SET orders = (SELECT COUNT(*) FROM orders o"
              + " WHERE o.market_id = order_counts.market_id AND o.state = order_counts.state)");
    }
  }

  @Test
  void shouldRefuseEveryRouteWhileTheRecordIsIncomplete() {
    execute(database, "INSERT INTO feed_gaps VALUES (0, 0, 'A day is lost.')");
    try {
      api.await(ORDERS, reply -> reply.status() == 503);
      for (String route :
          List.of(
              "orders.csv",
              "orders/blocks",
              "orders/blocks.csv",
              "subscriptions/ada/decisions",
              "subscriptions/ada/decisions/1",
              "subscriptions/ada/decisions/1/problem",
              "subscriptions/ada/activity")) {
        assertThat(api.get("/api/v1/" + route).expect(503).at("/detail"))
            .contains("A day is lost.");
      }
    } finally {
      execute(database, "DELETE FROM feed_gaps");
      api.await(ORDERS, reply -> reply.status() == 200);
    }
  }

  @Test
  void shouldGiveAnEmptyListForAnInvestorFromBeforeTheRecord() {
    Samples.openMarket(api);
    Samples.subscribe(api, "old", 100_000);
    api.await(account("old") + "/activity", reply -> reply.at("/total").equals("1"));
    execute(database, "DELETE FROM activity WHERE investor_id = 'old'");

    assertThat(api.get(account("old") + "/activity").expect(200).at("/total")).isEqualTo("0");
  }

  @Test
  void shouldServeNothingWhileTheRecordIsBehind() {
    Api.Reply refusal =
        database.withConnection(
            connection -> {
              connection.setAutoCommit(false);
              try (Statement lock = connection.createStatement()) {
                lock.execute("SELECT * FROM feed_position FOR UPDATE");
                decide("late", 1);
                return api.get(ORDERS + "?investorId=late");
              }
            });

    assertThat(refusal.expect(503).at("/detail")).startsWith("The record");
    assertThat(api.await(ORDERS + "?investorId=late", reply -> reply.status() == 200).at("/total"))
        .isEqualTo("1");
  }

  @ParameterizedTest
  @CsvSource({
    "orders?state=DONE, state",
    "orders.csv?side=buy, side",
    "orders?from=yesterday, from",
    "orders?from=2026-03-16T10:00+01:00, from",
    "orders?from=2026-03-17&to=2026-03-16, to",
    "orders?order=up, order",
    "orders?after=1, after",
    "orders?limit=1001, limit",
    "orders?investor=ada, investor",
    "orders.csv?limit=5, limit",
    "orders/blocks?order=desc, order",
    "orders/blocks?after=1.2, after",
    "orders/blocks?after=e30, after",
    "orders/blocks?after=bnVsbA, after",
    "subscriptions/ada/decisions?state=OPEN, state",
    "subscriptions/ada/decisions/first, sequence",
    "subscriptions/ada/decisions/99999999999999999999/problem, sequence",
    "subscriptions/ada/activity?to=2026-02-30, to"
  })
  void shouldNameParameterThatIsWrong(String route, String name) {
    assertThat(api.get("/api/v1/" + route).expect(400).at("/field")).isEqualTo(name);
  }

  @ParameterizedTest
  @CsvSource({
    "nobody/decisions, investor",
    "nobody/activity, investor",
    "ada/decisions/9999, decision",
    "ADA/decisions/1, decision",
    "ada/decisions/1?to=2020-01-01, decision",
    "ada/decisions/1/problem, recorded problem"
  })
  void shouldSayWhatIsNotInTheRecord(String route, String what) {
    assertThat(api.get("/api/v1/subscriptions/" + route).expect(404).at("/detail"))
        .startsWith("There is no " + what);
  }

  private static Query orderQuery() {
    Query query = sometimes() ? period(Query.ALL) : Query.ALL;
    for (String name : List.of("investorId", "marketId", "state", "symbol", "side")) {
      query = sometimes() ? field(query, name, model.pick(model.orders).text(name)) : query;
    }
    return query;
  }

  private static boolean sometimes() {
    return model.pick(List.of(true, false, false));
  }

  private static Query field(Query query, String name, String value) {
    return query.and(name, value, item -> item.text(name).equals(value));
  }

  private static Query period(Query query) {
    Instant from = Instant.parse(model.pick(TIMES.subList(0, 3)));
    Instant to = Instant.parse(model.pick(TIMES.subList(2, 5)));
    return model.pick(
        List.of(
            query
                .and("from", from.toString(), item -> !item.time().isBefore(from))
                .and("to", to.toString(), item -> !item.time().isAfter(to)),
            query
                .and("from", "2026-03-16", item -> item.text("timestamp").startsWith("2026-03-16"))
                .and("to", "2026-03-16", item -> true),
            query.and(
                "from",
                "2026-03-16T15:30:00.0001+01:00",
                item -> item.time().isAfter(Instant.parse(TIMES.get(2))))));
  }

  private static void assertPages(String path, Query query, List<Item> expected) {
    assertWalk(path + query.text(), json(expected));
    assertWalk(path + query.text() + "order=desc&", reversed(json(expected)));
  }

  /** Reads the list in about three pages. */
  private static void assertWalk(String address, List<JsonNode> expected) {
    List<JsonNode> items = new ArrayList<>();
    String next = address + "limit=" + Math.max(1, expected.size() / model.pick(List.of(1, 2, 3)));
    while (!next.isEmpty()) {
      JsonNode page = api.get(next).expect(200).json();
      assertThat(page.get("total").asInt()).as(next).isEqualTo(expected.size());
      assertThat(page.get("items").isEmpty()).as(next).isEqualTo(expected.isEmpty());
      page.get("items").forEach(items::add);
      next = page.path("next").asText();
    }
    assertThat(items).as(address).isEqualTo(expected);
  }

  private static void assertTable(String address, List<JsonNode> expected) throws IOException {
    List<CSVRecord> rows = table(address);
    assertThat(rows).as(address).hasSameSizeAs(expected);
    for (int i = 0; i < rows.size(); i++) {
      Map<String, String> row = rows.get(i).toMap();
      JsonNode item = expected.get(i);
      assertThat(item.fieldNames()).toIterable().isSubsetOf(row.keySet());
      row.forEach(
          (column, cell) ->
              assertThat(cell)
                  .as("%s of %s", column, item)
                  .isEqualTo(
                      item.path(column).isNumber()
                          ? item.get(column).decimalValue().stripTrailingZeros().toPlainString()
                          : Csv.text(item.path(column).asText())));
    }
  }

  private static List<CSVRecord> table(String address) throws IOException {
    return CSVParser.parse(
            api.get(address).expect(200).text(), CSVFormat.RFC4180.builder().setHeader().get())
        .getRecords();
  }

  /** The response as it is on the wire. A client would drop its end on finding it cut off. */
  private static String untilClosed(String address) throws IOException {
    try (Socket socket = new Socket(service.url().getHost(), service.url().getPort())) {
      socket.setSoTimeout((int) Api.PATIENCE.toMillis());
      String request = "GET " + address + " HTTP/1.1\r\nHost: localhost\r\n\r\n";
      socket.getOutputStream().write(request.getBytes(UTF_8));
      return new String(socket.getInputStream().readAllBytes(), UTF_8);
    }
  }

  private static String account(String id) {
    return "/api/v1/subscriptions/" + escape(id);
  }

  private static List<JsonNode> json(List<Item> items) {
    return items.stream().<JsonNode>map(Item::json).toList();
  }

  private static List<JsonNode> reversed(List<JsonNode> items) {
    List<JsonNode> copy = new ArrayList<>(items);
    Collections.reverse(copy);
    return copy;
  }
}
