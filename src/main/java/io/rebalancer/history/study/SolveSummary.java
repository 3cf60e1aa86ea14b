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
 * The figures that a study needs from one solve. Rates are fractions of capital, and NaN without an
 * allocation.
 *
 * @param charges the fees and taxes
 * @param cash the cash left after the charges
 * @param gap the optimality gap: of the loss over the capital, or else relative to the variance
 * @param loss in money; NaN without an objective
 */
public record SolveSummary(
    Status status,
    double expectedReturn,
    double volatility,
    double charges,
    double cash,
    double gap,
    double loss,
    Map<String, Double> shares) {

  private static final Solver SOLVER = new Solver().withoutDiagnosis();

  /** A volatility below this is rounding error, as when a benchmark is tracked exactly. */
  private static final double NO_RISK = 1e-7;

  public static SolveSummary of(Problem problem, Effort effort) {
    Allocation answer = SOLVER.solve(problem, effort);
    Allocation.Figures figures = answer.figures();
    if (figures == null || !answer.status().isSolved()) {
      return new SolveSummary(
          answer.status(),
          Double.NaN,
          Double.NaN,
          Double.NaN,
          Double.NaN,
          Double.NaN,
          Double.NaN,
          Map.of());
    }
    return new SolveSummary(
        answer.status(),
        figures.expectedReturn(),
        figures.volatility(),
        (figures.fees() + figures.taxes()) / problem.capital(),
        figures.cash() / problem.capital(),
        requireNonNullElse(requireNonNull(answer.solver()).gap(), 0.0),
        requireNonNullElse(figures.loss(), Double.NaN),
        answer.shares());
  }

  public boolean hasAllocation() {
    return status.isSolved();
  }

  /** The expected return, net of fees and taxes. */
  public double netReturn() {
    return expectedReturn - charges;
  }

  /**
   * The extra volatility relative to another answer: 0.03 is 3% more. NaN if only the other is
   * riskless.
   */
  public double riskOver(SolveSummary other) {
    if (other.volatility < NO_RISK) {
      return volatility < NO_RISK ? 0 : Double.NaN;
    }
    return volatility / other.volatility - 1;
  }

  /** What the solver minimised, for ranking answers: the loss, or else the volatility. */
  double score() {
    return Double.isNaN(loss) ? volatility : loss;
  }

  double positions() {
    return hasAllocation() ? shares.size() : Double.NaN;
  }
}
