package io.rebalancer.solver.diagnosis;

import io.rebalancer.model.Asset;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Subscription;
import java.util.DoubleSummaryStatistics;

/** The target return as a relaxable rule. Its remedy is the highest attainable return. */
final class TargetReturnRule {
  static final String PARAMETER = "targetReturn";

  /** Widens the search range beyond the return of any portfolio. */
  private static final double MARGIN = 0.001;

  private TargetReturnRule() {}

  static RelaxableRule of(Problem problem, double target) {
    DoubleSummaryStatistics returns =
        problem.market().assets().stream().mapToDouble(Asset::expectedReturn).summaryStatistics();
    returns.accept(problem.market().cashReturn());
    returns.accept(0);
    double lowest = Math.min(target, returns.getMin()) - MARGIN;
    double tolerance = problem.subscription().tolerance().expectedReturn();
    double highest = Math.min(target, returns.getMax() + tolerance + MARGIN);
    RemedyParameter remedyParameter =
        new RemedyParameter(
            highest,
            RemedyParameter.DecimalGrid.FRACTION,
            value -> problem.withSubscription(withTarget(value, problem.subscription())),
            search -> search.bisect(highest, lowest),
            value -> "lower the target return to " + DiagnosisText.percent(value));
    String description = "an expected return of at least " + DiagnosisText.percent(target);
    return new RelaxableRule(
        PARAMETER, description, subscription -> withTarget(lowest, subscription), remedyParameter);
  }

  /** The target is lowered and never removed, which would change the default return weight. */
  private static Subscription withTarget(double target, Subscription subscription) {
    return subscription.toBuilder().targetReturn(target).build();
  }
}
