package io.rebalancer.cli;

import static io.rebalancer.solver.SmallProblems.acmeAndBoltJson;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.rebalancer.json.AllocationJson;
import io.rebalancer.model.Allocation;
import io.rebalancer.model.SolverMethod;
import io.rebalancer.model.Status;
import io.rebalancer.solver.SmallProblems;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class SolveCommandTest {
  private static final String GOOD = acmeAndBoltJson("'cash': 1000, 'targetReturn': 0.05");
  private static final String INFEASIBLE = acmeAndBoltJson("'cash': 1000, 'targetReturn': 0.2");

  private final StringWriter out = new StringWriter();
  private final StringWriter err = new StringWriter();

  @TempDir Path folder;

  @ParameterizedTest
  @EnumSource(SolverMethod.class)
  void shouldSolveThePapersExample(SolverMethod method) {
    assertThat(solve(SmallProblems.PAPER, "--format=json", "--method=" + method)).isZero();

    Allocation answer = answers().get(0);
    assertThat(answer.status()).isEqualTo(Status.OPTIMAL);
    assertThat(answer.solver().method()).isEqualTo(method);
    assertThat(answer.shares()).isEqualTo(Map.of("A", 1.0, "B", 9.0));
    assertThat(answer.figures().variance()).isCloseTo(72.6, within(1e-9));
    assertThat(err.toString()).isEmpty();
  }

  @Test
  void shouldSolveTheOtherLinesWhenOneIsBad() throws IOException {
    assertThat(solve(file(GOOD, "{\"market\": ", INFEASIBLE), "--format=json")).isEqualTo(2);

    assertThat(answers())
        .extracting(Allocation::status)
        .containsExactly(Status.OPTIMAL, Status.INFEASIBLE);
    assertThat(err.toString()).hasLineCount(1).contains("line 2");
  }

  @Test
  void shouldShowRemediesInTheTableAndExitWithZero() throws IOException {
    assertThat(solve(file(INFEASIBLE), "--format=table")).isZero();

    assertThat(out.toString())
        .contains("ann in m: INFEASIBLE", "Remedy: set targetReturn to 0.086");
  }

  @Test
  void shouldShowTheExplanationTheLossAndToleratedLimitsInTheTable() throws IOException {
    String terms =
        "'cash': 400, 'holdings': [{'symbol': 'ACME', 'shares': 30}], 'benchmark': {'ACME': 0.5},"
            + " 'objective': {'riskAversion': 1}, 'limits': {'maxWeight': 0.59}, 'tolerance': {'weight': 0.02}";

    solve(file(acmeAndBoltJson(terms)), "--format=table");

    assertThat(out.toString())
        .contains(
            "  Hold: ",
            "expected return 4.80%, tracking error 2.00%, loss 0.40 (0.40 if held)",
            "tolerated: limits.maxWeight for ACME moved from 59.00% to 60.00%");
  }

  @Test
  void shouldHarvestTheExamplesLossIntoItsSubstituteAndNameTheLot() {
    assertThat(solve(Path.of("docs", "examples", "harvest.json"), "--format=table")).isZero();

    assertThat(out.toString())
        .contains("OPTIMAL", "realised gain -7,500.00, gains tax -2,775.00", "BUY OILB")
        .containsPattern("OILA new +2025-09-08 +SHORT +500 +-7,500.00\n")
        .doesNotContain("OILA old", "Disallowed", "Local price");
  }

  @Test
  void shouldShowLocalPricesAndIgnoredHoldingsInTheTable() throws IOException {
    String problem =
        """
        {"market": {"marketId": "m", "currency": "GBP", "assets": [{"symbol": "A", "currency": "GBp"}]}, "prices": {"A": 250}, \
        "subscription": {"investorId": "ann", "marketId": "m", "cash": 100, "benchmark": {"A": 1}, \
        "unlisted": "IGNORE", "holdings": [{"symbol": "X", "shares": 1}]}}""";

    solve(file(problem), "--format=table");

    assertThat(out.toString())
        .containsPattern("A +40 +40 +2.5 +100.00 +100.00% +250 GBp\n")
        .containsPattern("Warning: Held but unlisted .*: X");
  }

  @Test
  void shouldShowNoReturnOrVolatilityForAPlainMarket() throws IOException {
    String problem =
        """
        {"market": {"marketId": "m", "assets": [{"symbol": "A"}]}, "prices": {"A": 30}, \
        "subscription": {"investorId": "ann", "marketId": "m", "cash": 100, "benchmark": {"A": 1}}}""";

    solve(file(problem), "--format=table");

    assertThat(out.toString())
        .contains("  distance from the benchmark 10.00%")
        .doesNotContain("expected return", "volatility", "NaN");
  }

  @Test
  void shouldKeepTheAbsoluteGapWhenAFlagChangesAnotherSetting() throws IOException {
    String terms = "'cash': 1000, 'objective': {'riskAversion': 1}, 'solver': {'absoluteGap': %s}";

    solve(
        file(acmeAndBoltJson(terms.formatted(0.5))),
        "--format=json",
        "--node-limit=0",
        "--method=CUTTING_PLANE");
    solve(
        file(acmeAndBoltJson(terms.formatted(0))),
        "--format=json",
        "--node-limit=0",
        "--method=CUTTING_PLANE");

    assertThat(answers())
        .extracting(Allocation::status)
        .containsExactly(Status.OPTIMAL, Status.FEASIBLE);
  }

  @Test
  void shouldKeepControlCharactersOutOfTheTable() throws IOException {
    solve(file(GOOD.replace("ACME", "AC\\u001b[2JME")), "--format=table");

    assertThat(out.toString()).contains("BUY AC\\u001b[2JME").doesNotContain("\u001b");
  }

  @Test
  void shouldTraceToStandardErrorOnly() {
    solve(SmallProblems.PAPER, "--format=json", "--trace");

    assertThat(answers()).hasSize(1);
    assertThat(err.toString()).contains("stage 1", "cut on the objective", "72.6 is optimal");
  }

  @Test
  void shouldLetAFlagOverrideTheSubscription() throws IOException {
    Path stopped =
        file(
            acmeAndBoltJson(
                "'cash': 1000, 'targetReturn': 0.05, 'solver': {'method': 'CUTTING_PLANE', 'nodeLimit': 0}"));

    solve(stopped, "--format=json");
    solve(stopped, "--format=json", "--node-limit=1000");

    assertThat(answers())
        .extracting(Allocation::status)
        .containsExactly(Status.FEASIBLE, Status.OPTIMAL);
  }

  @ParameterizedTest
  @CsvSource({
    "--time-limit=0, --time-limit",
    "--time-limit=soon, soon",
    "--node-limit=-1, --node-limit",
    "--method=FAST, CUTTING_PLANE",
    "--trace --method=AUTO, --trace",
    "--formt=json, Did you mean --format?"
  })
  void shouldRefuseBadFlags(String flags, String named) {
    assertThat(solve(SmallProblems.PAPER, flags.split(" "))).isEqualTo(2);

    assertThat(err.toString()).contains(named);
    assertThat(out.toString()).isEmpty();
  }

  @Test
  void shouldRefuseAFileThatIsMissingOrEmpty() throws IOException {
    assertThat(solve(folder.resolve("absent.json"))).isEqualTo(2);
    assertThat(solve(file())).isEqualTo(2);

    assertThat(err.toString()).hasLineCount(2).contains("absent.json", "is empty");
  }

  private Path file(String... lines) throws IOException {
    return Files.write(folder.resolve("problems.jsonl"), List.of(lines));
  }

  private int solve(Path file, String... flags) {
    String[] args =
        Stream.concat(Stream.of("solve", file.toString()), Stream.of(flags)).toArray(String[]::new);
    return Main.run(new PrintWriter(out), new PrintWriter(err), args);
  }

  private List<Allocation> answers() {
    return out.toString().lines().map(line -> AllocationJson.read(line.getBytes(UTF_8))).toList();
  }
}
