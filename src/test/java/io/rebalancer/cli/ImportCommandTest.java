package io.rebalancer.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.rebalancer.history.positions.BrokerFile;
import io.rebalancer.json.SubscriptionDocument;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ImportCommandTest {
  private static final Path EXAMPLE = Path.of("docs/examples/positions.csv");
  private static final Path BROKERS = ImportRun.CASES.resolve("brokers");

  /** Nothing listens here, so a run that tried to publish would end with 1. */
  private static final String NO_BROKER = "--bootstrap-servers=127.0.0.1:1";

  @TempDir Path folder;

  @Test
  void shouldWriteSubscriptionsThatTheServiceReads() throws IOException {
    Path terms =
        Files.writeString(folder.resolve("terms.json"), "{\"limits\": {\"maxWeight\": 0.3}}");

    ImportRun run =
        ImportRun.of(EXAMPLE, "--market-id=demo", "--model-id=balanced", "--terms", terms);

    assertThat(run.exitCode()).as(run.err()).isZero();
    List<SubscriptionDocument> documents =
        run.out().lines().map(line -> SubscriptionDocument.read(line.getBytes(UTF_8))).toList();
    assertThat(documents)
        .map(document -> document.stated().investorId())
        .containsExactly("miller", "okafor", "tanaka");
    assertThat(documents).map(SubscriptionDocument::modelId).containsOnly("balanced");
    assertThat(run.documents())
        .map(document -> document.at("/limits/maxWeight").asDouble())
        .containsOnly(0.3);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      {"cash": 5}                          | terms.cash comes from the broker's file
      {"marketId": "other"}                | terms.marketId is "other"
      {"objective": {}, "limit": {}}       | limit is not a known field
      {"benchmark": {"ALDR": 1}            | terms is not valid JSON
      """)
  void shouldRefuseBadTermsBeforeAnyAccount(String json, String cause) throws IOException {
    ImportRun run =
        ImportRun.of(
            EXAMPLE,
            "--market-id=demo",
            "--terms",
            Files.writeString(folder.resolve("terms.json"), json));

    assertRefused(run, cause);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      --cash=1,000        | --cash has "1,000"
      --currency=euro     | --currency is "EURO"
      --face-value=0      | --face-value is 0
      --column=size=Qty   | --column names "size"
      --symbols=none.csv  | none.csv: there is no such file
      --model-id=         | modelId
      """)
  void shouldRefuseABadFlag(String flag, String cause) {
    assertRefused(ImportRun.of(EXAMPLE, "--market-id=demo", flag), cause);
  }

  @Test
  void shouldRefuseANameThatIsMappedToTwoSymbols() throws IOException {
    Path symbols = Files.writeString(folder.resolve("symbols.csv"), "ALDR,A\naldr,B\n");

    assertRefused(
        ImportRun.of(EXAMPLE, "--market-id=demo", "--symbols", symbols),
        "to both \"A\" (line 1) and \"B\" (line 2)");
  }

  @Test
  void shouldJoinAHoldingsLotsToItsAccountAndMapItsSymbols() throws IOException {
    Path symbols =
        Files.writeString(
            folder.resolve("symbols.csv"), "broker,market\nELM/B,ELM.B\nALDER,ALDR\n");

    ImportRun run =
        ImportRun.of(
            BROKERS.resolve("schwab-lot-details.csv"),
            BROKERS.resolve("schwab-all-accounts.csv"),
            "--market-id=m",
            "--symbols",
            symbols);

    assertThat(run.accounts())
        .hasSize(2)
        .first()
        .isEqualTo(
            "Individual ...101, 2310.07, 2026-03-13T20:31:00Z: ALDR 1250 @39.1 [50 @47.5 2025-11-03, 200 @42 2024-06-18, 1000 @38.1 2021-02-05]; ELM.B 300 @9.15");
  }

  @Test
  void shouldDateAFileOfTodayNow() throws IOException {
    Instant before = Instant.now().truncatedTo(ChronoUnit.MILLIS);
    // The end of this day is still to come, even if midnight passes during the test.
    LocalDate day = LocalDate.ofInstant(before.plus(Duration.ofHours(1)), ZoneOffset.UTC);
    Path file =
        Files.writeString(folder.resolve("a.csv"), "As of " + day + "\nSymbol,Quantity\nA,1\n");

    ImportRun run = ImportRun.of(file, "--market-id=m");

    assertThat(Instant.parse(run.documents().get(0).get("accountAsOf").asText()))
        .isBetween(before, Instant.now());
  }

  @Test
  void shouldNameEachRowThatItLeavesOut() {
    assertThat(ImportRun.of(BROKERS.resolve("vanguard-ofxdownload.csv"), "--market-id=m").err())
        .contains(
            "line 12: left out",
            "Funds Received",
            "line 13: left out",
            "line 4: \"VMFXX\", 830.55, counts as cash");
  }

  @Test
  void shouldPrintButNotPublishWithoutTermsOrCashOrBesideARefusedFile() throws IOException {
    Path empty = Files.createFile(folder.resolve("empty.csv"));
    Map<String, ImportRun> runs =
        Map.of(
            "nothing is published without --model-id or --terms",
                ImportRun.of(EXAMPLE, "--market-id=m", NO_BROKER),
            "is not published, since its cash is unknown",
                ImportRun.of(
                    BROKERS.resolve("ing-depot.csv"), "--market-id=m", "--model-id=x", NO_BROKER),
            "may belong to any account",
                ImportRun.of(EXAMPLE, empty, "--market-id=m", "--model-id=x", NO_BROKER));

    runs.forEach(
        (cause, run) -> {
          assertThat(run.exitCode()).as(run.err()).isEqualTo(2);
          assertThat(run.out()).contains("holdings");
          assertThat(run.err()).contains(cause);
        });
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "PK\3\4=a workbook",
        "%PDF-1.7=a PDF",
        "GIF89a\1\2\3\4\5=a binary file",
        "<html>=a web page",
        "a,\"b=never closed"
      })
  void shouldRefuseAFileThatIsNoTable(String startAndCause) throws IOException {
    String[] parts = startAndCause.split("=", 2);

    assertRefused(
        ImportRun.of(Files.writeString(folder.resolve("a.csv"), parts[0]), "--market-id=m"),
        parts[1]);
  }

  @Test
  void shouldRefuseAFileBeyondEachLimit() throws IOException {
    Path file = folder.resolve("a.csv");

    assertRefused(
        ImportRun.of(Files.write(file, new byte[BrokerFile.MAX_BYTES + 1]), "--market-id=m"),
        "larger than 32 MiB");
    assertRefused(
        ImportRun.of(Files.writeString(file, "A,1\n".repeat(500_001)), "--market-id=m"),
        "more than 500,000 lines");
    assertRefused(
        ImportRun.of(Files.writeString(file, "A,".repeat(501)), "--market-id=m"),
        "more than 500 columns");
    assertRefused(
        ImportRun.of(Files.writeString(file, "A".repeat(2 << 20)), "--market-id=m"),
        "a line of more than 1 MiB");
  }

  private static void assertRefused(ImportRun run, String cause) {
    assertThat(run.exitCode()).as(run.err()).isEqualTo(2);
    assertThat(run.out()).isEmpty();
    assertThat(run.err()).contains("error: ", cause);
  }
}
