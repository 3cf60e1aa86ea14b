package io.rebalancer.history.experiments;

import static java.util.Objects.requireNonNull;

import io.rebalancer.history.study.ProblemVariants;
import io.rebalancer.history.study.Rounding;
import io.rebalancer.history.study.SolveSummary;
import io.rebalancer.model.Limits;
import io.rebalancer.model.Portfolio;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Violation;
import io.rebalancer.solver.Effort;
import java.util.EnumMap;
import java.util.Map;

/**
 * One problem, solved exactly in whole lots and by each rounding of the classical answer.
 *
 * @param lots the account's size in median lots
 * @param classical the answer with every asset divisible, and the same charges and limits
 */
record Trial(
    String dataset,
    int lots,
    boolean limited,
    SolveSummary exact,
    SolveSummary classical,
    Map<Rounding, Rounded> rounded) {

  /**
   * A rounded answer.
   *
   * @param excess its largest breach of a rule, as a share of capital; 0 if none
   */
  record Rounded(double excess, double volatility) {}

  static Trial run(String dataset, int lots, Problem problem, Effort effort) {
    SolveSummary classical = SolveSummary.of(ProblemVariants.divisible(problem), effort);
    Map<Rounding, Rounded> rounded = new EnumMap<>(Rounding.class);
    for (Rounding rounding : Rounding.values()) {
      Portfolio portfolio = rounding.apply(problem, classical.shares());
      double excess =
          portfolio.violations().stream().mapToDouble(Violation::excess).max().orElse(0);
      rounded.put(
          rounding, new Rounded(excess / problem.capital(), portfolio.figures().volatility()));
    }
    boolean limited = !problem.subscription().limits().equals(Limits.NONE);
    return new Trial(dataset, lots, limited, SolveSummary.of(problem, effort), classical, rounded);
  }

  double excess(Rounding rounding) {
    return requireNonNull(rounded.get(rounding)).excess();
  }

  /** The rounded answer's extra volatility, relative to the exact answer's: 0.03 is 3% more. */
  double addedRisk(Rounding rounding) {
    return requireNonNull(rounded.get(rounding)).volatility() / exact.volatility() - 1;
  }
}
