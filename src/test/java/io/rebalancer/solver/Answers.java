package io.rebalancer.solver;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.rebalancer.json.AllocationJson;
import io.rebalancer.model.Allocation;
import io.rebalancer.model.Portfolio;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Status;
import java.util.List;

/** Checks an allocation against what its status claims. */
public final class Answers {
  private Answers() {}

  public static Portfolio portfolio(Problem problem, Allocation answer) {
    double[] shares = new double[problem.size()];
    answer.shares().forEach((symbol, count) -> shares[problem.market().indexOf(symbol)] = count);
    return Portfolio.of(problem, shares);
  }

  /** How far two evaluations of one variance may differ. */
  public static double noise(Problem problem, double variance) {
    return 1e-6 * variance + 1e-15 * problem.capital() * problem.capital();
  }

  /**
   * Checks the answer as a user reads it back from JSON.
   *
   * @param known the variance of a feasible portfolio, or null where none is known
   */
  public static void assertSound(Problem problem, Allocation given, Double known) {
    Allocation answer = AllocationJson.read(AllocationJson.write(given));
    if (answer.status() == Status.INFEASIBLE) {
      assertNull(known, "INFEASIBLE, but a feasible variance is known");
      return;
    }
    double bound = answer.solver().lowerBound();
    assertTrue(
        known == null || bound <= known + noise(problem, known),
        () -> "bound " + bound + " is above the feasible " + known);
    if (answer.status() == Status.UNKNOWN) {
      return;
    }
    Portfolio portfolio = portfolio(problem, answer);
    double variance = portfolio.variance();
    double noise = noise(problem, variance);
    assertEquals(List.of(), portfolio.violations());
    assertEquals(variance, answer.figures().variance(), noise);
    assertTrue(bound >= 0 && bound <= variance + noise, () -> "bound " + bound + " of " + variance);
    double gap = problem.subscription().solver().relativeGap();
    assertTrue(
        answer.status() == Status.FEASIBLE || variance - bound <= gap * variance + noise,
        () -> "OPTIMAL at " + variance + " with a bound of " + bound);
  }

  public static void assertProved(Problem problem, Allocation answer, Double known) {
    assertSound(problem, answer, known);
    assertTrue(
        answer.status().isProved(),
        () -> answer.status() + " " + answer.solver() + ", and the best known is " + known);
  }

  /** The variance, or null where the answer has no portfolio. */
  public static Double variance(Allocation answer) {
    return answer.status().isSolved() ? (Double) answer.figures().variance() : null;
  }
}
