package io.rebalancer.solver;

import static io.rebalancer.solver.SmallProblems.acmeAndBolt;
import static org.assertj.core.api.Assertions.assertThat;

import io.rebalancer.json.ProblemJson;
import io.rebalancer.json.ProblemReader;
import io.rebalancer.model.Allocation;
import io.rebalancer.model.Diagnosis;
import io.rebalancer.model.Problem;
import io.rebalancer.model.SolverMethod;
import io.rebalancer.model.Status;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SolverTest {
  private final Solver solver = new Solver();

  @ParameterizedTest
  @CsvSource({"1e18, 1e-300", "1000, 4.9e-324", "1e-300, 20"})
  void shouldClaimNothingWhenAmountsUnderflow(double cash, double price) {
    Problem usual = acmeAndBolt("'targetReturn': 0.05, 'cash': " + cash);

    Allocation answer =
        solver.solve(
            Problem.of(usual.market(), Map.of("ACME", price, "BOLT", 35.0), usual.subscription()));

    assertThat(answer.status()).isEqualTo(Status.UNKNOWN);
    assertThat(answer.diagnosis().message()).contains("too small");
  }

  @ParameterizedTest
  @CsvSource({"2e7, UNKNOWN", "1e6, OPTIMAL"})
  void shouldClaimNothingWhenASliverOfADivisibleShareIsRealMoney(double price, Status status) {
    String json =
        SmallProblems.acmeAndBoltJson("'cash': 10, 'targetReturn': 0.05")
            .replace("\"lotSize\": 10", "\"divisible\": true")
            .replace("\"ACME\": 20", "\"ACME\": " + price);

    assertThat(solver.solve(ProblemJson.read(json.getBytes(StandardCharsets.UTF_8))).status())
        .isEqualTo(status);
  }

  /** Each of these once gave a crash, a wrong bound or no proof. Its investor id says why. */
  @Test
  void shouldAgreeAcrossMethodsAndStartsWhenNumbersAreAwkward() throws IOException {
    List<Problem> problems =
        ProblemReader.readAll(Path.of("src/test/resources/io/rebalancer/solver/awkward.jsonl"));

    assertThat(problems)
        .isNotEmpty()
        .allSatisfy(
            problem -> {
              Allocation cold = solver.solve(problem, MethodProperties.AMPLE);
              Allocation warm =
                  solver.solve(problem.withPrevious(cold.shares()), MethodProperties.AMPLE);
              Allocation other =
                  solver.solve(
                      Restatements.by(SolverMethod.CUTTING_PLANE, problem), Effort.ofNodes(2000));
              Answers.assertProved(problem, cold, Answers.variance(other));
              Answers.assertProved(problem, cold, Answers.variance(warm));
              Answers.assertProved(problem, warm, Answers.variance(cold));
              Answers.assertSound(problem, other, Answers.variance(cold));
            });
  }

  @Test
  void shouldStopWhenItsThreadIsInterrupted() {
    Problem problem =
        Restatements.by(
            SolverMethod.CUTTING_PLANE, acmeAndBolt("'cash': 100000, 'targetReturn': 0.05"));

    Thread.currentThread().interrupt();
    Allocation answer = solver.solve(problem, Effort.UNLIMITED);

    assertThat(Thread.interrupted()).isTrue();
    assertThat(Solver.isCutShort(answer)).isTrue();
    Answers.assertSound(problem, answer, Answers.variance(solver.solve(problem)));
  }

  @Test
  void shouldDiagnoseAsTheDocsShow() throws IOException {
    String page = Files.readString(Path.of("docs", "problem.md"));
    String example = page.replaceFirst("(?s).*?```json(.*?)```.*", "$1");
    Problem problem = ProblemJson.read(example.getBytes(StandardCharsets.UTF_8));
    Problem greedy =
        problem.withSubscription(problem.subscription().toBuilder().targetReturn(0.09).build());

    Diagnosis diagnosis = solver.solve(greedy, Effort.UNLIMITED).diagnosis();

    assertThat(solver.solve(problem, Effort.UNLIMITED).status()).isEqualTo(Status.OPTIMAL);
    assertThat(Path.of("docs", "allocation.md"))
        .content(StandardCharsets.UTF_8)
        .contains(diagnosis.message());
  }
}
