package io.rebalancer.history.backtest;

import static java.util.Objects.requireNonNull;

import io.rebalancer.history.study.ProblemVariants;
import io.rebalancer.history.study.SolveSummary;
import io.rebalancer.model.Limits;
import io.rebalancer.model.Portfolio;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Status;
import io.rebalancer.model.Subscription;
import io.rebalancer.model.Tolerance;
import io.rebalancer.solver.Effort;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The weights that a subscription would hold if trading were free, gains untaxed and every asset
 * divisible. For a benchmark that breaks no limit, they are the benchmark's.
 *
 * @param status that of the solve; there are weights only if it is solved
 * @param weights by symbol, for every asset of the market. The rest is cash.
 */
record TargetWeights(Status status, Map<String, Double> weights) {

  /** Near the optimum the loss is flat, so exact weights need a far smaller gap than usual. */
  private static final double GAP = 1e-9;

  /** A smaller weight is numerical error, and must not attract a lot. */
  private static final double NO_WEIGHT = 1e-6;

  /**
   * Solves for the weights, under every limit on positions and on the sides that may be traded.
   *
   * @param account supplies the market, prices, holdings and reserve
   * @param terms a subscription with an objective, which fits that market
   */
  static TargetWeights of(Problem account, Subscription terms, Effort effort) {
    Subscription free =
        terms.toBuilder()
            .account(account.subscription().account())
            .reserve(account.subscription().reserve())
            .objective(requireNonNull(terms.objective()).withMinBenefit(0))
            .fees(List.of())
            .taxes(List.of())
            .gainsTax(null)
            .tolerance(Tolerance.NONE)
            .limits(
                terms.limits().toBuilder()
                    .maxTurnover(null)
                    .minTradeValue(null)
                    .perYear(Limits.PerYear.NONE)
                    .build())
            .build();

    // No asset is frozen: the weights outlast a price that is stale today.
    Problem problem =
        Problem.of(account.prices().in(ProblemVariants.divisible(account.market())), free);
    SolveSummary solved = SolveSummary.of(ProblemVariants.withGap(problem, GAP), effort);
    Map<String, Double> weights = new LinkedHashMap<>();
    for (int i = 0; i < problem.size(); i++) {
      String symbol = problem.market().asset(i).symbol();
      double weight =
          solved.shares().getOrDefault(symbol, 0.0) * problem.price(i) / problem.capital();
      weights.put(symbol, weight >= NO_WEIGHT ? Math.min(1, weight) : 0);
    }
    return new TargetWeights(solved.status(), weights);
  }

  double weight(Problem problem, int asset) {
    return weights.getOrDefault(problem.market().asset(asset).symbol(), 0.0);
  }

  double cashWeight() {
    return 1 - weights.values().stream().mapToDouble(Double::doubleValue).sum();
  }

  /**
   * Returns true if a position or the cash is further than {@code band} from its weight, and this
   * rebalance brings it closer. A drift that lots or limits do not let it mend is no reason to
   * trade.
   */
  boolean mendsDrift(Portfolio rebalanced, double band) {
    Problem problem = rebalanced.problem();
    Portfolio held = Portfolio.held(problem);
    double capital = problem.capital();
    double cash = cashWeight() * capital;
    boolean mends = mends(held.riskless() - cash, rebalanced.riskless() - cash, band * capital);
    for (int i = 0; i < problem.size(); i++) {
      double target = weight(problem, i) * capital;
      mends |= mends(held.value(i) - target, rebalanced.value(i) - target, band * capital);
    }
    return mends;
  }

  private static boolean mends(double driftBefore, double driftAfter, double allowed) {
    return Math.abs(driftBefore) > allowed && Math.abs(driftAfter) < Math.abs(driftBefore);
  }
}
