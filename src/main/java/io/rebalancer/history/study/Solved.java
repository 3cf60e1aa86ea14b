package io.rebalancer.history.study;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.rebalancer.model.Allocation;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Status;
import io.rebalancer.solver.Effort;
import io.rebalancer.solver.Solver;
import java.util.Map;

/**
 * What a study needs of one solve. Rates are fractions of capital, and NaN without an allocation.
 *
 * @param charges the fees and taxes
 * @param cash what is left in cash after them
 * @param gap the share of the variance by which it may be off the least
 */
public record Solved(
    Status status,
    double expectedReturn,
    double volatility,
    double charges,
    double cash,
    double gap,
    Map<String, Double> shares) {

  private static final Solver SOLVER = new Solver().withoutDiagnosis();

  /** A benchmark that is tracked exactly leaves a volatility of mere rounding. */
  private static final double NO_RISK = 1e-7;

  public static Solved of(Problem problem, Effort effort) {
    Allocation answer = SOLVER.solve(problem, effort);
    Allocation.Figures figures = answer.figures();
    if (figures == null || !answer.status().isSolved()) {
      return new Solved(
          answer.status(), Double.NaN, Double.NaN, Double.NaN, Double.NaN, Double.NaN, Map.of());
    }
    return new Solved(
        answer.status(),
        figures.expectedReturn(),
        figures.volatility(),
        (figures.fees() + figures.taxes()) / problem.capital(),
        figures.cash() / problem.capital(),
        requireNonNullElse(requireNonNull(answer.solver()).gap(), 0.0),
        answer.shares());
  }

  public boolean exists() {
    return status.isSolved();
  }

  /** The expected return less what it costs to get there. */
  public double netReturn() {
    return expectedReturn - charges;
  }

  /** By what share this is more volatile than another. NaN if only the other has no risk. */
  public double riskOver(Solved other) {
    if (other.volatility < NO_RISK) {
      return volatility < NO_RISK ? 0 : Double.NaN;
    }
    return volatility / other.volatility - 1;
  }

  double positions() {
    return exists() ? shares.size() : Double.NaN;
  }
}
