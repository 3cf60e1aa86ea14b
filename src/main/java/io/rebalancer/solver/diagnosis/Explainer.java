package io.rebalancer.solver.diagnosis;

import static java.util.Objects.requireNonNull;

import io.rebalancer.model.Explanation;
import io.rebalancer.model.Objective;
import io.rebalancer.model.Portfolio;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Status;
import io.rebalancer.model.Violation;
import java.util.List;

/** Says in money why an allocation with an objective trades or holds. */
public final class Explainer {
  private Explainer() {}

  /**
   * Explains a feasible portfolio.
   *
   * @param tradeBound a lower bound on the loss of every feasible portfolio that trades
   */
  public static Explanation explain(Portfolio chosen, Status status, double tradeBound) {
    Problem problem = chosen.problem();
    Objective objective = requireNonNull(problem.subscription().objective());
    double capital = problem.capital();
    double required = objective.minBenefit() * capital;
    if (!chosen.hasTrades()) {
      double maxBenefit = Math.max(0, chosen.objectiveValue() - (tradeBound - required));
      return new Explanation(
          Explanation.Reason.NOT_WORTHWHILE,
          status.name(),
          List.of(),
          0,
          0,
          0,
          0,
          required,
          maxBenefit);
    }
    Portfolio held = Portfolio.held(problem);
    List<String> forcedBy = held.violations().stream().map(Violation::rule).distinct().toList();
    double returnWeight = problem.subscription().returnWeight();
    return new Explanation(
        forcedBy.isEmpty() ? Explanation.Reason.WORTHWHILE : Explanation.Reason.FORCED,
        status.name(),
        forcedBy,
        objective.riskAversion() * (held.variance() - chosen.variance()) / capital,
        returnWeight == 0
            ? 0
            : returnWeight * (chosen.expectedReturn() - held.expectedReturn()) * capital,
        objective.feeWeight() * chosen.fees(),
        objective.taxWeight() * chosen.taxes(),
        required,
        null);
  }
}
