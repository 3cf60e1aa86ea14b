package io.rebalancer.solver;

import io.rebalancer.model.Allocation;
import io.rebalancer.model.Problem;
import io.rebalancer.model.SolverMethod;
import java.util.function.LongFunction;
import org.junit.jupiter.api.Test;

class CuttingPlanePropertiesTest extends MethodProperties {
  CuttingPlanePropertiesTest() {
    super(SolverMethod.CUTTING_PLANE, 1000);
  }

  /** Enumeration cannot reach these problems, so each method checks the other's bound. */
  @Test
  void shouldAgreeWithAutoOnLossesWhenProblemsAreLarger() {
    assertAgreesWithAuto(150, RandomProblems::largeWithObjective);
  }

  @Test
  void shouldAgreeWithAutoOnTaxLotsWhenProblemsAreLarger() {
    assertAgreesWithAuto(80, RandomProblems::largeWithTaxLots);
  }

  private void assertAgreesWithAuto(int cases, LongFunction<Problem> problems) {
    Solver solver = new Solver().withoutDiagnosis();
    Seeds.forEach(
        cases,
        problems,
        (problem, seed) -> {
          Allocation byCuts = solve(problem, Effort.ofNodes(500));
          Allocation auto = solver.solve(problem, Effort.ofNodes(5_000));
          Answers.assertSound(problem, byCuts, Answers.value(auto));
          Answers.assertSound(problem, auto, Answers.value(byCuts));
        });
  }

  /** The yearly budget is used up, and the tolerance alone pays a power fee on a small trade. */
  @Test
  void shouldBoundTradesWhenTheirFeesFitInTheTolerance() {
    Problem problem = RandomProblems.withAccountLimits(9_450);
    Allocation reordered = solve(Restatements.shuffled(problem, 9_450), AMPLE);

    Answers.assertProved(problem, solve(problem, AMPLE), Answers.value(reordered));
  }
}
