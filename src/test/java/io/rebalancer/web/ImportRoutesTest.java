package io.rebalancer.web;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.rebalancer.cli.Service;
import java.net.http.HttpRequest.BodyPublishers;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Brokers' files beside the ledger of a real service. */
class ImportRoutesTest {
  private static final String PREVIEW = "/api/v1/imports/preview";
  private static final String HEADER = "Account,Symbol,Quantity,Cost/Share,Market Value\n";
  private static final String OWN_TERMS =
      """
      "objective": {"riskAversion": 3}, "benchmark": {"RAIL": 1}, "limits": {"noBuy": ["BANK"]}""";

  private static Service service;
  private static Api api;

  @BeforeAll
  static void start(@TempDir Path directory) {
    service = Samples.start(directory, Map.of());
    api = new Api(service.url());
    Samples.openMarket(api);
    for (String model : List.of("ports", "docks")) {
      api.put(
              "/api/v1/models/" + model,
              """
              {"weights": {"PORT": 0.9},
               "terms": {"objective": {"riskAversion": 50}, "fees": [{"perOrder": 5}], "policy": {"orders": "APPROVE"}}}""")
          .expect(202);
    }
    api.put("/api/v1/models/foreign", "{\"weights\": {\"ELSEWHERE\": 1}}").expect(202);
    api.await("/api/v1/models/foreign", reply -> reply.status() == 200);
  }

  @AfterAll
  static void stop() {
    service.close();
  }

  /** An undated file in which the account has 1,000 in cash and 100 PORT that cost 10. */
  private static String fileOf(String account) {
    return HEADER + "%1$s,PORT,100,10,1250\n%1$s,Cash,,,1000\n".formatted(account);
  }

  private static String dated(Instant time, String file) {
    return "Positions as of " + time.truncatedTo(ChronoUnit.SECONDS) + "\n" + file;
  }

  private static JsonNode preview(String file, String options) {
    return api.post(PREVIEW, Samples.importOf("harbour", file, options)).expect(200).json();
  }

  private static JsonNode account(String file, String options) {
    JsonNode preview = preview(file, options);
    assertThat(preview.get("accounts")).as("%s", preview).hasSize(1);
    return preview.at("/accounts/0");
  }

  private static JsonNode subscribe(String id, String fields) {
    api.put("/api/v1/subscriptions/" + id, "{\"marketId\": \"harbour\", " + fields + "}")
        .expect(202);
    return api.await("/api/v1/subscriptions/" + id, reply -> reply.status() == 200).json();
  }

  private static JsonNode outcome(JsonNode preview) {
    JsonNode account = preview.at("/accounts/0");
    ObjectNode sent = ((ObjectNode) account.path("ledger").deepCopy()).retain("accountVersion");
    sent.set("investorId", account.get("investorId"));
    return api.post(
            "/api/v1/imports/outcomes",
            "{\"since\": %s, \"accounts\": [%s]}".formatted(preview.get("time"), sent))
        .expect(200)
        .json()
        .at("/items/0");
  }

  private static JsonNode awaitOutcome(JsonNode preview) {
    return Api.patiently()
        .until(() -> outcome(preview), item -> !item.get("outcome").asText().equals("PENDING"));
  }

  @Test
  void shouldReadANewAccountInAnyEncodingAndStoreNothing() {
    String body =
        Samples.importOf("harbour", fileOf("Zoë-1").getBytes(UTF_16), "\"modelId\": \"ports\"");

    JsonNode account = api.post(PREVIEW, body).expect(200).json().at("/accounts/0");

    assertThat(account.get("change").asText()).isEqualTo("NEW");
    assertThat(account.get("orders").asText()).isEqualTo("APPROVE");
    assertThat(account.get("subscription"))
        .isEqualTo(
            Api.parse(
                """
                {"investorId": "Zoë-1", "marketId": "harbour", "modelId": "ports", "cash": 1000,
                 "holdings": [{"symbol": "PORT", "shares": 100, "costBasis": 10}]}"""));
    api.get("/api/v1/subscriptions/" + Api.escape("Zoë-1")).expect(404);
  }

  @Test
  void shouldOfferNothingToSendUntilCashSymbolsAndAModelAreSettled() {
    String file = HEADER + "N-1,PRT,100,10,1250\nN-1,GOLD,1,5,5\n";
    JsonNode open = account(file, "");
    assertThat(open.has("cash") || open.has("subscription")).isFalse();
    assertThat(open.get("problems").toString())
        .contains("no cash", "needs a model", "lacks PRT, GOLD");

    JsonNode settled =
        account(
            file,
            """
            "modelId": "ports", "symbols": {"PRT": "PORT"}, "cashByAccount": {"N-1": 0}, "unlisted": "IGNORE\"""");
    assertThat(settled.get("unlisted").toString()).isEqualTo("[\"GOLD\"]");
    assertThat(settled.get("subscription").findValuesAsText("symbol"))
        .containsExactly("PORT", "GOLD");
    assertThat(settled.at("/subscription/unlisted").asText()).isEqualTo("IGNORE");

    assertThat(account(fileOf("N-2"), "\"modelId\": \"foreign\"").at("/problems/0").asText())
        .contains("ELSEWHERE");
  }

  @Test
  void shouldKeepTheTermsAndTotalsOfAnAccountThatIsReplaced() {
    ObjectNode before =
        (ObjectNode)
            subscribe(
                "K-1",
                OWN_TERMS + ", \"cash\": 5000, \"reserve\": 200, \"yearToDate\": {\"fees\": 7}");
    JsonNode preview = preview(fileOf("K-1"), "\"modelId\": \"ports\"");
    assertThat(preview.at("/accounts/0/droppedTerms")).isEmpty();
    assertThat(outcome(preview).get("outcome").asText()).isEqualTo("PENDING");

    api.put("/api/v1/subscriptions/K-1", preview.at("/accounts/0/subscription").toString())
        .expect(202);

    assertThat(awaitOutcome(preview).get("outcome").asText()).isEqualTo("ACCEPTED");
    ObjectNode after = (ObjectNode) api.get("/api/v1/subscriptions/K-1").json();
    assertThat(after.get("cash").asDouble()).isEqualTo(1000);
    List<String> replaced = List.of("cash", "holdings", "accountAsOf");
    assertThat(after.remove(replaced)).isEqualTo(before.remove(replaced));
    assertThat(account(fileOf("K-1"), "").get("change").asText()).isEqualTo("SAME");
  }

  @Test
  void shouldChangeTheModelOnlyWhenAskedAndNameWhatThatDrops() {
    subscribe("M-1", OWN_TERMS + ", \"cash\": 5000");
    subscribe("M-2", "\"modelId\": \"docks\", \"fees\": [], \"cash\": 5000");
    String ports = "\"modelId\": \"ports\"";

    assertThat(account(fileOf("M-2"), ports).at("/subscription/modelId").asText())
        .isEqualTo("docks");
    JsonNode follower = account(fileOf("M-2"), ports + ", \"existing\": \"MOVE\"");
    assertThat(follower.at("/subscription/modelId").asText()).isEqualTo("ports");
    assertThat(follower.get("ownTerms").toString()).isEqualTo("[\"fees\"]");

    JsonNode moved = account(fileOf("M-1"), ports + ", \"existing\": \"MOVE\"");
    assertThat(moved.get("ownTerms").toString()).isEqualTo("[\"objective\",\"limits.noBuy\"]");
    assertThat(moved.get("droppedTerms").toString()).isEqualTo("[\"benchmark\"]");
    assertThat(moved.get("orders").asText())
        .as("no default hides the model's")
        .isEqualTo("APPROVE");

    JsonNode reset = account(fileOf("M-1"), ports + ", \"existing\": \"RESET\"");
    assertThat(reset.get("ownTerms")).isEmpty();
    assertThat(reset.get("droppedTerms")).hasSize(3);
  }

  @Test
  void shouldCompareEachHoldingAndWarnOfWhatAFileWouldLose() {
    subscribe(
        "D-1",
        OWN_TERMS
            + """
            , "cash": 1000, "holdings": [
              {"symbol": "PORT", "shares": 100, "taxLots": [{"shares": 100, "costBasis": 10, "acquired": "2020-01-02"}]},
              {"symbol": "RAIL", "shares": 50, "costBasis": 30}, {"symbol": "BANK", "shares": 100, "costBasis": 20}]""");
    Instant yesterday = Instant.now().minus(1, ChronoUnit.DAYS);

    JsonNode older = account(dated(yesterday, fileOf("D-1") + "D-1,RAIL,100,35,4000\n"), "");
    assertThat(older.get("holdings").findValuesAsText("symbol"))
        .containsExactly("PORT", "RAIL", "BANK");
    assertThat(older.findValues("differs").toString())
        .isEqualTo("[[], [\"SHARES\",\"COST\"], [\"SHARES\"]]");
    assertThat(older.findValuesAsText("reason")).containsExactly("OLDER_FILE", "LOTS_LOST");

    JsonNode otherLots =
        account(
            "Account,Symbol,Quantity,Cost/Share,Date Acquired\nD-1,PORT,100,10,2021-05-06\n", "");
    assertThat(otherLots.at("/holdings/0/differs").toString()).isEqualTo("[\"LOTS\"]");

    assertThat(account("Account,Symbol,Quantity\nD-1,RAIL,50\n", "").findValuesAsText("reason"))
        .containsExactly("UNDATED_FILE", "COST_LOST");
  }

  @Test
  void shouldWarnOfOpenOrders() {
    subscribe("O-1", "\"modelId\": \"ports\", \"cash\": 50000");
    String sequence = api.awaitStatus("O-1", "OPTIMAL").at("/sequence");
    api.post("/api/v1/allocations/O-1/approve", "{\"sequence\": " + sequence + "}").expect(200);
    api.awaitStatus("O-1", "HOLD");

    assertThat(account(fileOf("O-1"), "").findValuesAsText("reason")).contains("OPEN_ORDERS");
  }

  @Test
  void shouldReportARejectionThatFollowsA202ButNoEarlierOne() {
    subscribe("R-1", OWN_TERMS + ", \"cash\": 5000");
    Api oneKey = new Api(service.url(), "Idempotency-Key", "once");
    oneKey.put("/api/v1/subscriptions/R-1", "{\"marketId\": \"harbour\", " + OWN_TERMS + "}");
    JsonNode preview = preview(fileOf("R-1"), "");

    oneKey
        .put("/api/v1/subscriptions/R-1", preview.at("/accounts/0/subscription").toString())
        .expect(202);

    assertThat(awaitOutcome(preview).toString())
        .contains("REJECTED", "used for a different document");
    assertThat(outcome(preview(fileOf("R-1"), "")).get("outcome").asText()).isEqualTo("PENDING");
  }

  @Test
  void shouldSendNoAccountWhileAWholeFileIsRefused() {
    String body =
        Samples.importOf("harbour", fileOf("F-1"), "\"modelId\": \"ports\"")
            .replace("[{", "[{\"name\": \"empty.csv\", \"content\": \"\"}, {");

    JsonNode preview = api.post(PREVIEW, body).expect(200).json();

    assertThat(preview.at("/refusals/0/file").asText()).isEqualTo("empty.csv");
    assertThat(preview.at("/accounts/0/problems/0").asText()).contains("A file was refused");
    assertThat(preview.findValue("subscription")).isNull();
  }

  @Test
  void shouldCompareEveryAccountOfALongFile() {
    subscribe("L-599", OWN_TERMS + ", \"cash\": 5000");
    String rows =
        IntStream.range(0, 600)
            .mapToObj(i -> fileOf("L-" + i).substring(HEADER.length()))
            .collect(Collectors.joining());

    List<String> changes =
        preview(HEADER + rows, "\"modelId\": \"ports\"").findValuesAsText("change");

    assertThat(changes).hasSize(600).endsWith("NEW", "DIFFERS").containsOnlyOnce("DIFFERS");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          "timezone": "UTC"                             | 400 | import.timezone is not a known field
          "timeZone": "Mars"                            | 400 | import.timeZone must be a time zone
          "encoding": "morse"                           | 400 | import.encoding must be an encoding
          "cash": "1,000"                               | 400 | import.cash must be a number
          "cashByAccount": {"B-1": null}                | 400 | import.cashByAccount.B-1 must be a number
          "dateOrder": "day"                            | 400 | import.dateOrder must be one of DMY
          "existing": "MOVE"                            | 400 | needs a modelId or terms
          "terms": {"cash": 5}                          | 400 | import.terms.cash is not one of the terms
          "currency": "EUR"                             | 400 | the market's is HKD
          "symbolFile": {"name": "a", "content": "!"}   | 400 | import.symbolFile.content is not valid: Failed to decode
          "symbolFile": {"content": ""}                 | 400 | import.symbolFile.name is missing
          "modelId": "nowhere"                          | 404 | no model
          """)
  void shouldNameWhatIsWrongWithARequest(String option, int status, String error) {
    assertThat(
            api.post(PREVIEW, Samples.importOf("harbour", fileOf("B-1"), option))
                .expect(status)
                .at("/detail"))
        .contains(error);
  }

  @Test
  void shouldRefuseARequestAboveTheLimit() {
    Api.Reply reply =
        Api.send(api.request(PREVIEW).POST(BodyPublishers.ofByteArray(new byte[17 << 20])));

    assertThat(reply.expect(413).at("/detail")).contains("16 MiB");
    assertThat(
            api.post(PREVIEW, Samples.importOf("harbour", "A,1\r".repeat(200_001), ""))
                .expect(400)
                .at("/detail"))
        .contains("more than 200,000 lines");
  }
}
