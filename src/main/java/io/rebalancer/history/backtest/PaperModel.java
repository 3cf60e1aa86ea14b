package io.rebalancer.history.backtest;

import io.rebalancer.history.study.ProblemVariants;
import io.rebalancer.model.Charge;
import io.rebalancer.model.Subscription;
import java.util.List;
import java.util.Map;

/**
 * Restates a subscription with an objective in the paper's model: the least variance, with fees and
 * taxes only capped, and the caps set aside.
 */
final class PaperModel {

  /** The paper's model needs a cap on each kind of charge. This stands in for a missing one. */
  static final double DEFAULT_CAP = 0.005;

  /** Two caps that are set aside must leave something to invest. */
  private static final double LARGEST_CAP = 0.25;

  private PaperModel() {}

  /**
   * Returns true if the paper's model must track the {@link TargetWeights} to have the same aim: it
   * has no weight on the return, and it needs a target or a benchmark.
   */
  static boolean tracksModel(Subscription terms) {
    return terms.returnWeight() > 0
        || (terms.targetReturn() == null && terms.benchmark().isEmpty());
  }

  /** The same limits, tolerance, charges and policy, with this benchmark and no objective. */
  static Subscription of(Subscription terms, Map<String, Double> benchmark) {
    return ProblemVariants.withoutObjective(terms)
        .benchmark(benchmark)
        .fees(terms.fees(), cap(terms.fees(), terms.feeCap()))
        .taxes(terms.taxes(), cap(terms.taxes(), terms.taxCap()))
        .build();
  }

  private static double cap(List<Charge> rules, double own) {
    if (rules.isEmpty()) {
      return 0;
    }
    return own == Subscription.NO_CAP ? DEFAULT_CAP : Math.min(own, LARGEST_CAP);
  }
}
