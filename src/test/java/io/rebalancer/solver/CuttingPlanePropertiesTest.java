package io.rebalancer.solver;

import io.rebalancer.model.Allocation;
import io.rebalancer.model.Problem;
import io.rebalancer.model.SolverMethod;
import org.junit.jupiter.api.Test;

class CuttingPlanePropertiesTest extends MethodProperties {
  CuttingPlanePropertiesTest() {
    super(SolverMethod.CUTTING_PLANE, 1000);
  }

  /** Enumeration cannot reach these problems, so each method checks the other's bound. */
  @Test
  void shouldAgreeWithAutoOnLossesWhenProblemsAreLarger() {
    Solver solver = new Solver().withoutDiagnosis();
    Seeds.forEach(
        150,
        RandomProblems::largeWithObjective,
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
