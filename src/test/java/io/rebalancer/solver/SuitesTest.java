package io.rebalancer.solver;

import static org.junit.jupiter.api.Assertions.assertAll;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.rebalancer.model.Allocation;
import io.rebalancer.model.SolverMethod;
import java.util.function.BiConsumer;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SuitesTest {
  @ParameterizedTest
  @CsvSource({
    "AUTO, small",
    "AUTO, options",
    "AUTO, edges",
    "AUTO, equality",
    "AUTO, tight",
    "AUTO, frontier",
    "AUTO, objective-small",
    "AUTO, tax-small",
    "AUTO, accounts-small",
    "CUTTING_PLANE, small",
    "CUTTING_PLANE, options",
    "CUTTING_PLANE, edges",
    "CUTTING_PLANE, objective-small",
    "CUTTING_PLANE, tax-small",
    "CUTTING_PLANE, accounts-small"
  })
  void shouldProveEveryProblem(SolverMethod method, String suite) {
    solveEach(
        suite,
        method,
        Effort.ofNodes(50_000_000),
        (known, answer) -> Answers.assertProved(known.problem(), answer, known.value()));
  }

  @ParameterizedTest
  @ValueSource(strings = {"core", "mandate", "costs", "holdings", "sparse"})
  void shouldComeWithinHalfAPercentOfBestKnownWhenMarketsAreReal(String suite) {
    assertAtMost(suite, known -> 1.005 * known.value());
  }

  @ParameterizedTest
  @ValueSource(strings = {"objective", "tax"})
  void shouldComeWithinABasisPointOfBestKnownLossWhenMarketsAreReal(String suite) {
    assertAtMost(suite, known -> known.value() + 1e-4 * known.problem().capital());
  }

  private void assertAtMost(String suite, ToDoubleFunction<Suite.Case> worstAllowed) {
    solveEach(
        suite,
        SolverMethod.AUTO,
        Effort.ofNodes(200_000),
        (known, answer) -> {
          Answers.assertSound(known.problem(), answer, known.value());
          Double found = Answers.value(answer);
          assertTrue(
              known.value() == null
                  || (found != null && found <= worstAllowed.applyAsDouble(known)),
              found + " against the known " + known.value());
        });
  }

  private static void solveEach(
      String suite, SolverMethod method, Effort effort, BiConsumer<Suite.Case, Allocation> check) {
    Solver solver = new Solver().withoutDiagnosis();
    assertAll(
        Suite.read(suite).stream()
            .map(
                known ->
                    () -> {
                      Allocation answer =
                          solver.solve(Restatements.by(method, known.problem()), effort);
                      assertAll(known.name(), () -> check.accept(known, answer));
                    }));
  }
}
