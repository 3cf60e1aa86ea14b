package io.rebalancer.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rebalancer.json.ProblemJson;
import io.rebalancer.json.ProblemReader;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ErrorLineTest {
  private static final String MARKET =
      """
      {"marketId": "m",
        "assets": [
          {"symbol": "A", "expectedReturn": 0.08},
          {"symbol": "A.HK", "expectedReturn": 0.1,
           "lotSize": 10}],
        "covariance": [
          [0.04],
          [0.01, 0.09]]}""";
  private static final String PROBLEM =
      """
      {
      "market": MARKET,
      "prices": {
        "A": 20,
        "A.HK": 35},

      "subscription": {
        "investorId": "ann", "marketId": "m",
        "cash": 1000,
        "targetReturn": 0.05,
        "limits": {
          "maxWeight": 0.9,
          "exclude": []}}
      }
      """;
  private static final String GOOD = PROBLEM.replace("MARKET", MARKET);

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          "lotSize": 10         | "lotSize": -1       | 6
          "lotSize": 10         | "lotSize": "ten"    | 6
          0.09                  | "x"                 | 9
          "A": 20               | "A": 0              | 11
          "A.HK": 35            | "A.HK": 0           | 12
          "cash": 1000,         | ``                  | 14
          "cash": 1000          | "remarks": 1        | 16
          "cash": 1000          | "cash": 1 000       | 16
          "targetReturn": 0.05  | "cash": 5           | 17
          "maxWeight": 0.9      | "maxWeight": 90     | 19
          "exclude": []         | "exclude": ["COG"]  | 20
          """)
  void shouldGiveTheLineOfTheField(String good, String bad, int line) throws IOException {
    String text = GOOD.replace(good, bad);
    Path file = write("p.json", text);

    assertThat(solve(file)).contains("p.json, line " + line + ": ");
    assertThatThrownBy(() -> ProblemJson.read(file)).hasMessageEndingWith("line " + line + ")");
    assertThatThrownBy(() -> ProblemReader.readAll(file))
        .hasMessageEndingWith("line " + line + ")");

    Files.writeString(file, (GOOD + text).replace("\n", "\r\n"), StandardCharsets.UTF_16);
    assertThat(solve(file)).contains("p.json, line " + (GOOD.lines().count() + line) + ": ");
  }

  @Test
  void shouldGiveBothLinesWhenTheMarketIsInAnotherFile() throws IOException {
    write("m.json", MARKET.replace("\"lotSize\": 10", "\"lotSize\": 0"));

    assertThat(solve(write("p.json", PROBLEM.replace("MARKET", "\"m.json\""))))
        .contains("p.json, line 2: ", "m.json, line 5)");
  }

  private Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  private static String solve(Path file) {
    StringWriter err = new StringWriter();
    PrintWriter out = new PrintWriter(new StringWriter());
    assertThat(Main.run(out, new PrintWriter(err), "solve", file.toString())).isEqualTo(2);
    return err.toString();
  }
}
