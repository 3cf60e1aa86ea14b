package io.rebalancer.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HistoryCommandsTest {

  private static final String PRICES = "docs/examples/prices.csv";
  private static final String ASSETS = "docs/examples/assets.csv";
  private static final String SUBSCRIPTION = "docs/examples/subscription.json";

  @TempDir Path folder;
  private StringWriter err = new StringWriter();

  @Test
  void shouldWriteTheSameBytesWhenTheSameDataIsSavedOtherwise() throws IOException {
    List<String[]> rows =
        Files.readAllLines(Path.of(PRICES)).stream().map(line -> line.split(",", -1)).toList();
    List<String> lines = new ArrayList<>();
    for (String[] row : rows.subList(1, rows.size())) {
      String day = LocalDate.parse(row[0]).format(DateTimeFormatter.ofPattern("dd.MM.uuuu"));
      IntStream.range(1, row.length)
          .forEach(i -> lines.add(row[i].replace('.', ',') + ";" + day + ";" + rows.get(0)[i]));
    }
    Collections.shuffle(lines, new Random(1));
    Path saved =
        Files.writeString(
            folder.resolve("kurse.csv"),
            "Depot\r\n\r\nSchlusskurs;Datum;Kürzel\r\n" + String.join("\r\n", lines),
            StandardCharsets.UTF_16);
    for (String method : List.of("sample", "ledoit-wolf", "ewma", "factor")) {
      assertEquals(
          run(0, "estimate", PRICES, "--method", method),
          run(0, "estimate", saved, "--method", method));
    }
  }

  @Test
  void shouldTakeTheDateAndTheRatesOfAStudyFromThePriceFile() throws IOException {
    Path market =
        Files.writeString(
            folder.resolve("market.json"),
            """
        {"marketId": "m", "currency": "USD", "assets": [{"symbol": "A"}, {"symbol": "B", "currency": "EUR"}]}""");
    Path subscription =
        Files.writeString(
            folder.resolve("ann.json"),
            """
        {"investorId": "ann", "marketId": "m", "cash": 0, "benchmark": {"A": 0.5, "B": 0.5},
         "objective": {"riskAversion": 1}, "gainsTax": {"shortTermRate": 0.3, "washSaleDays": 30},
         "holdings": [{"symbol": "B", "shares": 617, "taxLots": [{"shares": 617, "acquired": "2026-03-03"}]}]}""");
    Path prices =
        Files.writeString(
            folder.resolve("prices.csv"),
            "Date,A,B,EUR/USD\n2026-03-02,10,16,1.2\n2026-03-03,10,16,1.25\n");
    String line =
        "lot-sensitivity --no-html --market %s --subscription %s --prices %s"
            .formatted(market, subscription, prices);

    assertThat(run(0, (Object[]) line.split(" "))).contains("12,340");
    run(2, (Object[]) (line + " --to 2026-03-02").split(" "));
    assertThat(err.toString()).contains("acquired is 2026-03-03 for B, which is in the future");
    Files.writeString(prices, "Date,A,B\n2026-03-02,10,16\n2026-03-03,10,16\n");
    run(2, (Object[]) line.split(" "));
    assertThat(err.toString()).contains("no price for EUR/USD");
  }

  @Test
  void shouldRefuseToEstimateAssetsInSeveralCurrencies() throws IOException {
    Path assets =
        Files.writeString(folder.resolve("assets.csv"), "symbol,currency\nA,GBP\nB,GBp\n");

    run(2, "estimate", PRICES, "--assets", assets);

    assertThat(err.toString()).contains("several currencies", "GBp");
  }

  @Test
  void shouldIgnoreOtherRowsWhenDatesAreGiven() {
    run(0, "estimate", PRICES, "--from", "2024-01-01", "--to", "2024-06-30", "--spacing", "weekly");
    assertTrue(
        err.toString().contains("26 weekly prices from 2024-01-05 to 2024-06-28"), err.toString());
  }

  @ParameterizedTest
  @CsvSource({"frontier, frontier, Classical", "lot-sensitivity, cases, Idle cash"})
  void shouldWriteEveryFormatWhenAStudyRunsOnAnEstimatedMarket(
      String command, String table, String label) throws IOException {
    Path market =
        Files.writeString(
            folder.resolve("market.json"),
            run(0, "estimate", PRICES, "--assets", ASSETS, "--market-id", "woods"));
    assertStudy(
        table,
        label,
        command,
        "--market",
        market,
        "--subscription",
        SUBSCRIPTION,
        "--prices",
        PRICES);
  }

  @ParameterizedTest
  @CsvSource({"estimate", "feed", "backtest", "frontier", "lot-sensitivity", "experiments"})
  void shouldHaveTheFlagsThatTheReaderAsksForWhenACommandReadsPrices(String command) {
    String help = run(0, command, "--help");
    for (String flag : List.of("--date-order", "--decimal", "--price-column", "--encoding")) {
      assertTrue(help.contains(flag), help);
    }
  }

  @ParameterizedTest
  @CsvSource({"daily, 252, 260", "monthly, 12, 365"})
  void shouldScaleTheFiguresWhenThePeriodsOfAYearAreGiven(String spacing, int usual, int given)
      throws IOException {
    String line = "estimate " + PRICES + " --returns historical --spacing " + spacing;
    JsonNode before = new ObjectMapper().readTree(run(0, (Object[]) line.split(" ", -1)));
    line += " --periods-per-year " + given;
    JsonNode after = new ObjectMapper().readTree(run(0, (Object[]) line.split(" ", -1)));
    for (String figure : List.of("/assets/0/expectedReturn", "/covariance/1/0")) {
      assertEquals(
          before.at(figure).asDouble() / usual, after.at(figure).asDouble() / given, 1e-14);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "backtest PRICES --subscription docs/examples/subscription.json --rebalance monthly",
    "experiments Woods=PRICES --node-limit 50 --only rounding"
  })
  void shouldTakeTheGivenPeriodsWhenAStudyEstimates(String line) {
    String whole = line.replace("PRICES", PRICES) + " --no-html --periods-per-year 260";
    run(0, (Object[]) whole.split(" ", -1));
    assertTrue(err.toString().contains("took 260 periods for a year"), err.toString());
  }

  @ParameterizedTest
  @CsvSource({
    "estimate PRICES --remarks, ''",
    "estimate PRICES --timezone=UTC, Did you mean --time-zone?",
    "estimate PRICES --periods 5, Did you mean --periods-per-year?",
    "estimat, Did you mean estimate?",
    "restore, ''"
  })
  void shouldSuggestAFlagOrCommandOnlyWhenItIsNear(String line, String question) {
    run(2, (Object[]) line.replace("PRICES", PRICES).split(" ", -1));
    assertEquals(
        question,
        err.toString().lines().filter(said -> said.startsWith("Did you")).findFirst().orElse(""));
  }

  @Test
  void shouldApplyTheDateOrderFlagWhenAStudyReadsAnAmbiguousFile() throws IOException {
    Path market =
        Files.writeString(
            folder.resolve("market.json"),
            "{\"marketId\": \"woods\", \"assets\": [{\"symbol\": \"A\", \"expectedReturn\": 0.5}], \"covariance\": [[0.04]]}");
    Path prices =
        Files.writeString(folder.resolve("p.csv"), "date,A\n01/02/2024,10\n02/01/2024,20\n");
    for (String order : List.of("dmy", "mdy")) {
      String report =
          run(
              0,
              "lot-sensitivity",
              "--market",
              market,
              "--subscription",
              SUBSCRIPTION,
              "--prices",
              prices,
              "--date-order",
              order,
              "--no-html",
              "--format",
              "json");
      assertEquals(
          order.equals("dmy") ? 10 : 20,
          new ObjectMapper().readTree(report).at("/assets/0/lotValue").asInt());
    }
  }

  @Test
  void shouldWriteEveryFormatWhenABacktestRuns() throws IOException {
    JsonNode report =
        assertStudy(
            "summary",
            "Buy and hold",
            "backtest",
            PRICES,
            "--assets",
            ASSETS,
            "--subscription",
            SUBSCRIPTION,
            "--rebalance",
            "monthly");
    assertTrue(err.toString().contains("as if policy.orders were OFF"), err.toString());
    assertEquals(13, report.get("decisions").size());
    assertEquals(
        report.at("/summary/0/finalValue"), report.get("values").get(269).get("rebalancer"));
    assertEquals(271, Files.readAllLines(folder.resolve("out-values.csv")).size());
  }

  @Test
  void shouldSetAnObjectiveBesideItsAlternativesWhenABacktestHasPlainSymbols() throws IOException {
    Path terms =
        Files.writeString(
            folder.resolve("mix.json"),
            """
            {"investorId": "i", "marketId": "m", "cash": 100000, "fees": [{"rate": 0.001}],
             "benchmark": {"BIRCH": 0.6, "ELM": 0.4}, "objective": {"riskAversion": 1}}
            """);
    JsonNode summary =
        assertStudy(
                "summary",
                "Tracking error",
                "backtest",
                PRICES,
                "--subscription",
                terms,
                "--method",
                "none",
                "--calendar-months",
                12,
                "--band",
                0.5)
            .get("summary");
    assertEquals(
        List.of("Rebalancer", "Paper's model", "Calendar", "Bands"),
        summary.findValuesAsText("strategy").subList(0, 4));
    // The test covers the end of 2023 and all of 2024, and no weight drifts by 50 points.
    assertEquals(4, summary.at("/2/trades").asInt());
    assertEquals(2, summary.at("/3/trades").asInt());
    assertTrue(
        summary.at("/0/trackingError").asDouble() < summary.at("/3/trackingError").asDouble());
    run(2, "backtest", PRICES, "--subscription", terms, "--band", 5);
    assertTrue(err.toString().contains("0.05 is 5 points"), err.toString());
  }

  @Test
  void shouldPoolTheMarketsWhenTheObjectiveIsCompared() throws IOException {
    String prices = PRICES + "," + ASSETS;
    JsonNode report =
        new ObjectMapper()
            .readTree(
                run(
                    0,
                    "experiments",
                    "One=" + prices,
                    "Two=" + prices,
                    "--to",
                    "2023-04-30",
                    "--node-limit",
                    50,
                    "--no-html",
                    "--format",
                    "json"));
    assertTrue(report.has("breaches"));
    assertEquals(40, report.get("objective").size());
    // The same market twice has the same figures, and 1 / √2 of the noise.
    JsonNode pooled = report.at("/objective/2");
    JsonNode single = report.at("/objectiveByMarket/2");
    assertEquals("Paper's model", pooled.get("strategy").asText());
    assertEquals(single.get("costs").asDouble(), pooled.get("costs").asDouble(), 1e-10);
    assertEquals(
        50 * Math.pow(single.get("risk").asDouble(), 2) + single.get("costs").asDouble(),
        pooled.get("loss").asDouble(),
        1e-8);
    assertTrue(pooled.get("noise").asDouble() > 0);
    assertEquals(
        single.get("noise").asDouble() / Math.sqrt(2), pooled.get("noise").asDouble(), 1e-10);
  }

  @Test
  void shouldReportTheGainsTaxOnlyWhenTheSubscriptionHasOne() throws IOException {
    // Tokyo's morning is the day before in UTC, which would make the lot a day short of a year old.
    Path prices =
        Files.write(
            folder.resolve("p.csv"),
            IntStream.rangeClosed(7, 12)
                .mapToObj(
                    day -> day == 7 ? "time,A" : "2024-01-%02dT08:00:00+09:00,20".formatted(day))
                .toList());
    Path terms =
        Files.writeString(
            folder.resolve("taxed.json"),
            """
    {"investorId": "i", "marketId": "m", "cash": 0, "benchmark": {"A": 1}, "objective": {"riskAversion": 1000},
     "holdings": [{"symbol": "A", "shares": 100, "taxLots": [{"shares": 100, "costBasis": 30, "acquired": "2023-01-10"}]}],
     "reserve": 400, "gainsTax": {"shortTermRate": 0.4, "longTermRate": 0.2, "washSaleDays": 30}}""");
    String line =
        "backtest %s --subscription %s --window 2 --method none --net-losses refund"
            .formatted(prices, terms);
    JsonNode report = study(line);
    assertEquals(-200, report.at("/gains/0/longTermGain").asDouble());
    assertEquals(-40, report.at("/taxYears/0/gainsTax").asDouble());
    assertEquals(1_640, report.at("/afterTax/0/valueAfterTax").asDouble());
    assertEquals(1_800, report.at("/afterTax/0/valueAfterSale").asDouble());
    assertFalse(
        study("backtest " + PRICES + " --rebalance monthly --subscription " + SUBSCRIPTION)
            .has("afterTax"));
  }

  @Test
  void shouldEstimateInTheMarketsCurrencyWhenThePricesHaveTheRate() throws IOException {
    Path local =
        Files.writeString(
            folder.resolve("local.csv"),
            "date,A,B,EUR/USD\n2024-01-08,10,8,1.25\n2024-01-09,11,8,1.5\n2024-01-10,9,7,2\n");
    Path dollars =
        Files.writeString(
            folder.resolve("dollars.csv"),
            "date,A,B\n2024-01-08,10,10\n2024-01-09,11,12\n2024-01-10,9,14\n");
    Path assets =
        Files.writeString(folder.resolve("assets.csv"), "symbol,currency\nA,USD\nB,EUR\n");
    ObjectMapper json = new ObjectMapper();
    JsonNode market =
        json.readTree(
            run(
                0,
                "estimate",
                local,
                "--assets",
                assets,
                "--currency",
                "USD",
                "--sell-remainders"));
    assertEquals(
        json.readTree(run(0, "estimate", dollars)).get("covariance"), market.get("covariance"));
    assertEquals(List.of("EUR"), market.get("assets").findValuesAsText("currency"));
    assertTrue(market.get("sellRemainders").asBoolean());
    run(2, "estimate", local, "--assets", assets);
    assertTrue(err.toString().contains("several currencies"), err.toString());
    run(2, "estimate", dollars, "--assets", assets, "--currency", "USD");
    assertTrue(err.toString().contains("no column EUR/USD or USD/EUR"), err.toString());
  }

  @Test
  void shouldSaveTaxAndRepeatExactlyWhenHarvestingIsCompared() throws IOException {
    String line = "experiments Woods=" + PRICES + " --only harvesting --to 2023-12-31";
    JsonNode report = study(line);
    assertEquals(report, study(line));
    assertEquals(6 * 2 * 3, report.get("harvestingByStart").size());
    JsonNode blind = report.at("/harvesting/3");
    JsonNode harvesting = report.at("/harvesting/5");
    assertEquals("Harvesting", harvesting.get("strategy").asText());
    assertTrue(
        harvesting.get("returnAfterTax").asDouble() - harvesting.get("yearlyReturn").asDouble()
            > blind.get("returnAfterTax").asDouble() - blind.get("yearlyReturn").asDouble());
  }

  private JsonNode study(String line) throws IOException {
    return new ObjectMapper()
        .readTree(run(0, (Object[]) (line + " --no-html --format json").split(" ", -1)));
  }

  @Test
  void shouldCountBreachesWhenTheExperimentsRun() throws IOException {
    JsonNode report =
        assertStudy(
            "breaches",
            "Out of sample",
            "experiments",
            "Woods=" + PRICES + "," + ASSETS,
            "--only",
            "rounding");
    // Rounding down can only lose return, and the classical answer only just meets its target.
    assertEquals(36, report.at("/breaches/0/down").asInt());
    report
        .get("sizes")
        .forEach(
            size ->
                assertTrue(
                    size.get("lotRisk").asDouble() > -1e-4
                        && size.get("greedyRisk").asDouble() > -1e-4));
  }

  @ParameterizedTest
  @CsvSource({
    "estimate nowhere.csv, no such file",
    "estimate PRICES --method magic, ledoit-wolf",
    "estimate PRICES --factors 3, --method factor",
    "estimate PRICES --cash-return 2, --cash-return",
    "estimate PRICES --from 2030-01-01, 2024-12-31",
    "estimate PRICES --assets PRICES, symbol",
    "estimate PRICES --periods-per-year 0, from 1 to 366",
    "estimate PRICES --periods-per-year NaN, from 1 to 366",
    "experiments W=PRICES --periods-per-year 19656, from 1 to 366",
    "feed PRICES --rate 0, --rate",
    "backtest PRICES --subscription docs/examples/subscription.json --net-losses refund, gainsTax",
    "backtest PRICES --subscription docs/examples/subscription.json --window 600, --window",
    "backtest PRICES --subscription docs/examples/subscription.json --html nowhere/a.html, cannot be written",
    "backtest PRICES --subscription docs/examples/subscription.json --band 5, --band",
    "frontier --prices PRICES, --market",
    "frontier docs/examples/two-shares.json --to 2024-01-01, problem file alone",
    "lot-sensitivity docs/examples/two-shares.json --capital -5, --capital",
    "experiments W=PRICES --cost-weight -1, --cost-weight",
    "experiments PRICES, NAME=FILE.csv"
  })
  void shouldExitWithTwoAndTheCauseWhenInputIsBad(String line, String named) {
    assertEquals("", run(2, (Object[]) line.replace("PRICES", PRICES).split(" ", -1)));
    assertTrue(
        err.toString().contains(named) && !err.toString().contains("Exception"), err.toString());
  }

  private JsonNode assertStudy(String table, String label, Object... command) throws IOException {
    Path page = folder.resolve("out.html");
    Path csv = folder.resolve("out.csv");
    Path json = folder.resolve("out.json");
    String printed =
        run(
            0,
            Stream.concat(
                    Stream.of(command), Stream.of("--html", page, "--csv", csv, "--json", json))
                .toArray());
    assertTrue(printed.contains(label), printed);
    assertTrue(Files.readString(page).contains("<polyline"));
    JsonNode report = new ObjectMapper().readTree(json.toFile());
    assertEquals(report.get(table).size() + 1, Files.readAllLines(csv).size());
    return report;
  }

  private String run(int exitCode, Object... arguments) {
    StringWriter out = new StringWriter();
    err = new StringWriter();
    int actual =
        Main.run(
            new PrintWriter(out),
            new PrintWriter(err),
            Stream.of(arguments).map(Object::toString).toArray(String[]::new));
    assertEquals(exitCode, actual, err.toString());
    return out.toString();
  }
}
