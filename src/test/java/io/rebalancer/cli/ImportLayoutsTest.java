package io.rebalancer.cli;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Named.named;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVPrinter;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Imports files whose answers are known. In layouts.txt and refusals.txt, "=== " starts a case,
 * "--- NAME" a file, and "--- import FLAGS" a run on all its CSV files. Under a run, "&gt;" is an
 * account, "!" a part of an error, and "?" a part of a note.
 */
class ImportLayoutsTest {
  @TempDir Path folder;

  static Stream<Named<String>> cases() throws IOException {
    List<String> cases = new ArrayList<>();
    for (String file : List.of("layouts.txt", "refusals.txt")) {
      Stream.of(Files.readString(ImportRun.CASES.resolve(file)).split("(?m)^=== ", -1))
          .skip(1)
          .forEach(cases::add);
    }
    return cases.stream().map(script -> named(script.lines().findFirst().orElseThrow(), script));
  }

  @ParameterizedTest
  @MethodSource("cases")
  void shouldReadOrRefuseEachLayout(String script) throws IOException {
    List<String> files = new ArrayList<>();
    for (String step : Stream.of(script.split("(?m)^--- ", -1)).skip(1).toList()) {
      String title = step.substring(0, step.indexOf('\n'));
      String body = step.substring(title.length() + 1);
      if (title.startsWith("import")) {
        assertRun(files, title, body);
      } else {
        Files.writeString(folder.resolve(title), body);
        files.add(title);
      }
    }
  }

  private void assertRun(List<String> files, String command, String expected) throws IOException {
    ImportRun run =
        ImportRun.of(
            Stream.of(
                    files.stream().filter(name -> name.endsWith(".csv")),
                    Stream.of("--market-id=m", "--model-id=x"),
                    Stream.of(command.split(" ", -1)).skip(1))
                .flatMap(words -> words)
                .map(word -> files.contains(word) ? folder.resolve(word) : word)
                .toArray());
    List<String> errors = marked(expected, "! ");

    assertThat(run.accounts()).as(run.err()).isEqualTo(marked(expected, "> "));
    assertThat(run.exitCode()).as(run.err()).isEqualTo(errors.isEmpty() ? 0 : 2);
    assertThat(run.err().lines().filter(line -> line.startsWith("error: ")))
        .as(run.err())
        .hasSameSizeAs(errors);
    Stream.concat(errors.stream(), marked(expected, "? ").stream())
        .forEach(part -> assertThat(run.err()).contains(part));
  }

  private static List<String> marked(String text, String mark) {
    return text.lines()
        .filter(line -> line.startsWith(mark))
        .map(line -> line.substring(2))
        .toList();
  }

  static List<Path> brokers() throws IOException {
    try (Stream<Path> files = Files.list(ImportRun.CASES.resolve("brokers"))) {
      return files.filter(file -> file.toString().endsWith(".csv")).sorted().toList();
    }
  }

  @ParameterizedTest
  @MethodSource("brokers")
  void shouldReadEachBrokersExport(Path file) throws IOException {
    String stem = file.getFileName().toString().replace(".csv", "");
    List<String> expected = new ArrayList<>();
    for (JsonNode account :
        ImportRun.JSON
            .readTree(file.resolveSibling(stem + ".expected.json").toFile())
            .get("accounts")) {
      expected.add(ImportRun.describe(account, account.get("account").asText(stem)));
    }

    ImportRun run = ImportRun.of(file, "--market-id=m", "--model-id=x");

    assertThat(run.exitCode()).as(run.err()).isZero();
    assertThat(run.accounts())
        .map(account -> account.replaceFirst(", 2026-\\S+Z", ""))
        .isEqualTo(expected);
  }

  @ParameterizedTest
  @MethodSource("brokers")
  void shouldGiveTheSameAccountsWhenAGermanSpreadsheetSavedTheFileAgain(Path file)
      throws IOException {
    boolean german = file.endsWith("ing-depot.csv");
    boolean western = german || file.endsWith("hargreaves-lansdown.csv");
    String text =
        Files.readString(file, western ? StandardCharsets.ISO_8859_1 : UTF_8).replace("\uFEFF", "");
    StringBuilder saved = new StringBuilder();
    try (CSVParser parser =
            CSVParser.parse(
                text,
                CSVFormat.DEFAULT
                    .builder()
                    .setDelimiter(german ? ';' : ',')
                    .setIgnoreEmptyLines(false)
                    .get());
        CSVPrinter printer = new CSVPrinter(saved, CSVFormat.TDF)) {
      for (CSVRecord row : parser) {
        Stream<String> cells = row.stream().map(cell -> german ? cell : inGerman(cell.strip()));
        printer.printRecord(Stream.concat(cells, Stream.generate(() -> "")).limit(20));
      }
    }
    Path copy = Files.writeString(folder.resolve(file.getFileName()), saved, UTF_16);

    ImportRun run = ImportRun.of(copy, "--market-id=m");

    assertThat(run.accounts())
        .as(run.err())
        .isNotEmpty()
        .isEqualTo(ImportRun.of(file, "--market-id=m").accounts());
  }

  /** Only the cells that a spreadsheet takes for numbers or dates change. */
  private static String inGerman(String cell) {
    if (cell.matches("-?[\\d,]*\\.\\d+|\\d+(,\\d{3})+")) {
      return new BigDecimal(cell.replace(",", ""))
          .stripTrailingZeros()
          .toPlainString()
          .replace('.', ',');
    }
    return cell.replaceFirst("^(\\d\\d?)/(\\d\\d)/(\\d{4})( 00:00:00)?$", "$2.$1.$3");
  }
}
