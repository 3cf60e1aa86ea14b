package io.rebalancer.json;

import static io.rebalancer.solver.SmallProblems.acmeAndBolt;
import static org.assertj.core.api.Assertions.assertThat;

import io.rebalancer.model.Allocation;
import io.rebalancer.model.Problem;
import io.rebalancer.model.SolverMethod;
import io.rebalancer.solver.Effort;
import io.rebalancer.solver.Restatements;
import io.rebalancer.solver.Solver;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A value at the edge of its range gets an answer that JSON can hold, and that says why. */
class ExtremeValuesTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          'objective': {'riskAversion': 1e18}                        | Trading pays
          'objective': {'riskAversion': 5e-324}                      | riskAversion is below 1e-18
          'objective': {'riskAversion': 1, 'returnWeight': 1e18}     | Trading pays
          'objective': {'riskAversion': 1, 'feeWeight': 1e18}        | Hold
          'objective': {'riskAversion': 1, 'minBenefit': 1}          | Hold
          'objective': {'riskAversion': 1}, 'reserve': 1e18          | no capital to invest
          'objective': {'riskAversion': 1}, 'limits': {'minCash': 1} | (limits.minCash)
          'objective': {'riskAversion': 1}, 'reserve': 700, 'limits': {'perYear': {'fees': 1e18}}, 'yearToDate': {'fees': 1e18} | (limits.perYear.fees)
          """)
  void shouldAnswerClearly(String terms, String expected) {
    Problem problem =
        acmeAndBolt(
            "'cash': 600, 'holdings': [{'symbol': 'ACME', 'shares': 20}], 'fees': [{'perOrder': 1}], "
                + terms);

    for (SolverMethod method : SolverMethod.values()) {
      Allocation solved =
          new Solver().solve(Restatements.by(method, problem), Effort.ofNodes(20_000));
      Allocation answer = AllocationJson.read(AllocationJson.write(solved));

      assertThat(
              answer.status().isSolved()
                  ? answer.explanation().summary()
                  : answer.diagnosis().message())
          .as("%s", method)
          .contains(expected);
    }
  }
}
