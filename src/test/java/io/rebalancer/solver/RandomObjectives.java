package io.rebalancer.solver;

import io.rebalancer.model.Account;
import io.rebalancer.model.Holding;
import io.rebalancer.model.Objective;
import io.rebalancer.model.Portfolio;
import io.rebalancer.model.Problem;
import io.rebalancer.model.SolverMethod;
import io.rebalancer.model.SolverSettings;
import io.rebalancer.model.Subscription;
import java.util.ArrayList;
import java.util.List;

/** Gives a problem an objective, with weights that make risk, return and charges all matter. */
final class RandomObjectives {
  private final Dice dice;

  RandomObjectives(Dice dice) {
    this.dice = dice;
  }

  Problem addTo(Problem problem) {
    Subscription given = problem.subscription();
    boolean hasReturns = problem.market().asset(0).hasExpectedReturn();
    Objective objective =
        new Objective(
            dice.oneOf(0.05, 0.5, 1.0, 1.0, 3.0, 3.0, 25.0, 100.0),
            hasReturns ? dice.oneOf(null, null, null, 0.0, 0.3, 1.0, 2.0) : null,
            dice.oneOf(0.0, 1.0, 1.0, 4.0, 25.0),
            dice.oneOf(0.0, 0.5, 1.0, 1.0, 4.0),
            dice.oneOf(0.0, 0.0, 1e-4, 1e-4, 0.002, 0.03));
    Double gap = dice.oneOf(null, null, null, null, 0.0, 1e-7, 1e-3, 0.02);
    double relativeGap = SolverSettings.DEFAULT.relativeGap();
    return problem.withSubscription(
        given.toBuilder()
            .objective(objective)
            .targetReturn(dice.chance(0.25) ? given.targetReturn() : null)
            .fees(given.fees(), dice.chance(0.3) ? given.feeCap() : Subscription.NO_CAP)
            .taxes(given.taxes(), dice.chance(0.3) ? given.taxCap() : Subscription.NO_CAP)
            .solver(new SolverSettings(SolverMethod.AUTO, relativeGap, null, null, gap))
            .build());
  }

  /** The account after it made the best trades, at the same prices or after a small move. */
  Problem afterAdvice(Problem problem) {
    Portfolio advice = Enumeration.best(problem);
    if (advice == null) {
      return problem;
    }
    double move = dice.oneOf(0.0, 0.002, 0.03);
    double[] prices = new double[problem.size()];
    List<Holding> holdings = new ArrayList<>();
    double cash = problem.subscription().account().cash() - advice.fees() - advice.taxes();
    for (int i = 0; i < prices.length; i++) {
      cash -= advice.traded(i) * problem.price(i);
      double basis = problem.price(i) - problem.gainPerShare(i);
      holdings.add(new Holding(problem.market().asset(i).symbol(), advice.shares(i), basis));
      prices[i] = problem.price(i) * (1 + dice.between(-move, move, 5));
    }
    Subscription terms =
        problem.subscription().toBuilder().account(new Account(cash, holdings, null)).build();
    return Problem.of(problem.market(), prices, terms, problem.frozen());
  }
}
