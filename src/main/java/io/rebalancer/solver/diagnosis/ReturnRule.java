package io.rebalancer.solver.diagnosis;

import io.rebalancer.model.Asset;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Subscription;
import java.util.DoubleSummaryStatistics;

/** The target return, whose remedy is the highest that can be attained. */
final class ReturnRule {
  static final String PARAMETER = "targetReturn";

  /** Puts the ends of the search clear of what any portfolio returns. */
  private static final double MARGIN = 0.001;

  private ReturnRule() {}

  static RelaxableRule of(Problem problem, double target) {
    DoubleSummaryStatistics returns =
        problem.market().assets().stream().mapToDouble(Asset::expectedReturn).summaryStatistics();
    returns.accept(problem.market().cashReturn());
    returns.accept(0);
    double lowest = Math.min(target, returns.getMin()) - MARGIN;
    double highest = Math.min(target, returns.getMax() + MARGIN);
    RemedyParameter lever =
        new RemedyParameter(
            highest,
            RemedyParameter.Scale.FRACTION,
            value -> problem.withSubscription(aimingAt(value, problem.subscription())),
            search -> search.bisect(highest, lowest),
            value -> "lower the target return to " + DiagnosisText.percent(value));
    String words = "an expected return of at least " + DiagnosisText.percent(target);
    return new RelaxableRule(PARAMETER, words, terms -> aimingAt(lowest, terms), lever);
  }

  private static Subscription aimingAt(double target, Subscription terms) {
    return terms.toBuilder().targetReturn(target).build();
  }
}
