package io.rebalancer.solver.diagnosis;

import io.rebalancer.model.Problem;
import io.rebalancer.model.Subscription;
import io.rebalancer.model.Tolerance;
import io.rebalancer.model.ToleratedBreach;
import io.rebalancer.model.limit.AppliedLimits;
import java.util.List;
import java.util.stream.Stream;

/**
 * A wider tolerance as a remedy, for an account that prices have pushed just past a limit which no
 * trade can restore. Widening it never removes an allocation, so bisection finds the value.
 */
enum ToleranceRemedy {
  WEIGHT("tolerance.weight", "weights", 0.05),
  RETURN("tolerance.return", "the return", 0.01);

  private final String parameter;
  private final String subject;

  /** A larger breach is not drift, so its remedy is to change the limit. */
  private final double maxIncrease;

  ToleranceRemedy(String parameter, String subject, double maxIncrease) {
    this.parameter = parameter;
    this.subject = subject;
    this.maxIncrease = maxIncrease;
  }

  /**
   * The tolerances whose widening would move a limit. There are none for the one-period model,
   * unless the subscription already has a tolerance. The problem's capital must be above 0.
   */
  static List<ToleranceRemedy> candidates(Problem problem) {
    Subscription subscription = problem.subscription();
    if (subscription.objective() == null && subscription.tolerance().equals(Tolerance.NONE)) {
      return List.of();
    }
    List<ToleratedBreach> tolerated = new AppliedLimits(problem).toleratedBreaches();
    return Stream.of(values())
        .filter(
            remedy ->
                !new AppliedLimits(remedy.with(problem, remedy.widest(problem)))
                    .toleratedBreaches()
                    .equals(tolerated))
        .toList();
  }

  String parameter() {
    return parameter;
  }

  RemedyParameter of(Problem problem) {
    return new RemedyParameter(
        given(problem),
        RemedyParameter.DecimalGrid.FRACTION,
        value -> with(problem, value),
        search -> search.bisect(given(problem), widest(problem)),
        value -> "raise the tolerance for " + subject + " to " + DiagnosisText.percent(value));
  }

  private double given(Problem problem) {
    Tolerance tolerance = problem.subscription().tolerance();
    return this == WEIGHT ? tolerance.weight() : tolerance.expectedReturn();
  }

  private double widest(Problem problem) {
    return Math.min(1, given(problem) + maxIncrease);
  }

  private Problem with(Problem problem, double value) {
    Tolerance old = problem.subscription().tolerance();
    Tolerance wider =
        this == WEIGHT
            ? new Tolerance(value, old.expectedReturn())
            : new Tolerance(old.weight(), value);
    return problem.withSubscription(problem.subscription().toBuilder().tolerance(wider).build());
  }
}
