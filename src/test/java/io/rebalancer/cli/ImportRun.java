package io.rebalancer.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** One run of {@code import} in this process. */
record ImportRun(int exitCode, String out, String err) {
  static final Path CASES = Path.of("src/test/resources/io/rebalancer/cli/import");
  static final ObjectMapper JSON = new ObjectMapper();

  static ImportRun of(Object... arguments) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    String[] line =
        Stream.concat(Stream.of("import"), Stream.of(arguments).map(Object::toString))
            .toArray(String[]::new);
    return new ImportRun(
        Main.run(new PrintWriter(out), new PrintWriter(err), line), out.toString(), err.toString());
  }

  List<JsonNode> documents() throws IOException {
    return JSON.readerFor(JsonNode.class).<JsonNode>readValues(out).readAll();
  }

  /**
   * Each account as {@code id, cash, time: SYMBOL shares @basis [shares @basis date, ...]; ...}.
   */
  List<String> accounts() throws IOException {
    return documents().stream()
        .map(account -> describe(account, account.get("investorId").asText()))
        .toList();
  }

  static String describe(JsonNode account, String id) {
    String head =
        id + ", " + account.get("cash").asText("0") + optional(", ", account.path("accountAsOf"));
    return (head + ": " + join(account.get("holdings"), "; ")).strip();
  }

  private static String join(JsonNode items, String separator) {
    List<String> texts = new ArrayList<>();
    for (JsonNode item : items) {
      String text =
          item.path("symbol").asText()
              + " "
              + item.get("shares")
              + optional(" @", item.path("costBasis"))
              + optional(" ", item.path("acquired"));
      texts.add(
          text.strip() + (item.has("taxLots") ? " [" + join(item.get("taxLots"), ", ") + "]" : ""));
    }
    return String.join(separator, texts);
  }

  private static String optional(String prefix, JsonNode value) {
    return value.isMissingNode() || value.isNull() ? "" : prefix + value.asText();
  }
}
