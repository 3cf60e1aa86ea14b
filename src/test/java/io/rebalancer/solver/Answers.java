package io.rebalancer.solver;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.rebalancer.json.AllocationJson;
import io.rebalancer.model.Allocation;
import io.rebalancer.model.Portfolio;
import io.rebalancer.model.Problem;
import io.rebalancer.model.SolverSettings;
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

  /** How far two evaluations of one loss or variance may differ. */
  public static double noise(Problem problem, double value) {
    double capital = problem.capital();
    return problem.subscription().objective() != null
        ? 1e-7 * Math.abs(value) + 1e-8 * capital
        : 1e-6 * value + 1e-15 * capital * capital;
  }

  /**
   * Checks the answer as a user reads it back from JSON.
   *
   * @param known the loss or variance of a feasible portfolio, or null where none is known
   */
  public static void assertSound(Problem problem, Allocation given, Double known) {
    Allocation answer = AllocationJson.read(AllocationJson.write(given));
    if (answer.status() == Status.INFEASIBLE) {
      assertNull(known, "INFEASIBLE, but a feasible portfolio is known");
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
    double value = portfolio.objectiveValue();
    double noise = noise(problem, value);
    assertEquals(List.of(), portfolio.violations());
    assertEquals(value, value(answer), noise);
    assertSameGains(portfolio, answer);
    assertTrue(bound <= value + noise, () -> "bound " + bound + " of " + value);
    SolverSettings settings = problem.subscription().solver();
    double gap;
    if (problem.subscription().objective() == null) {
      assertTrue(bound >= 0, () -> "bound " + bound + " on a variance");
      assertNull(answer.figures().loss());
      gap = settings.relativeGap() * value;
    } else {
      assertEquals(
          (value - bound) / problem.capital(), answer.solver().gap(), noise / problem.capital());
      assertNoWorseThanHolding(problem, answer, value);
      gap = settings.absoluteGapOrDefault() * problem.capital();
    }
    assertTrue(
        answer.status() == Status.FEASIBLE || value - bound <= gap + noise,
        () -> "OPTIMAL at " + value + " with a bound of " + bound);
  }

  private static void assertSameGains(Portfolio portfolio, Allocation answer) {
    if (portfolio.problem().subscription().gainsTax() != null) {
      double noise = 1e-8 * portfolio.problem().capital();
      assertEquals(portfolio.realisedGain(), answer.figures().realisedGain(), noise);
      assertEquals(portfolio.gainsTax(), answer.figures().gainsTax(), noise);
    }
  }

  /** However loose the gap is, or however early the search stops, no trade may lose money. */
  private static void assertNoWorseThanHolding(Problem problem, Allocation answer, double loss) {
    Portfolio held = Portfolio.held(problem);
    double lossIfHeld = held.objectiveValue();
    double noise = noise(problem, lossIfHeld);
    assertEquals(lossIfHeld, answer.figures().lossIfHeld(), noise);
    assertTrue(
        loss <= lossIfHeld + noise || !held.violations().isEmpty(),
        () -> "trades to a loss of " + loss + ", but holding has " + lossIfHeld);
  }

  public static void assertProved(Problem problem, Allocation answer, Double known) {
    assertSound(problem, answer, known);
    assertTrue(
        answer.status().isProved(),
        () -> answer.status() + " " + answer.solver() + ", and the best known is " + known);
  }

  /** What was minimised, which is the loss or the variance; null where there is no portfolio. */
  public static Double value(Allocation answer) {
    return answer.status().isSolved() && answer.figures().loss() != null
        ? answer.figures().loss()
        : variance(answer);
  }

  /** The variance, or null where the answer has no portfolio. */
  public static Double variance(Allocation answer) {
    return answer.status().isSolved() ? (Double) answer.figures().variance() : null;
  }
}
