package io.rebalancer.solver;

import io.rebalancer.model.Asset;
import io.rebalancer.model.GainsTax;
import io.rebalancer.model.Holding;
import io.rebalancer.model.Objective;
import io.rebalancer.model.Problem;
import io.rebalancer.model.TaxLot;
import java.util.List;

/**
 * A lower bound that needs no search: no risk or costs, the highest return, and every loss's
 * credit.
 */
final class TrivialBound {
  private TrivialBound() {}

  static double of(Problem problem) {
    return leastReturnTerm(problem) + leastGainsTaxTerm(problem);
  }

  private static double leastGainsTaxTerm(Problem problem) {
    Objective objective = problem.subscription().objective();
    GainsTax tax = problem.subscription().gainsTax();
    if (objective == null || tax == null) {
      return 0;
    }
    double losses = 0;
    for (int i = 0; i < problem.size(); i++) {
      Holding holding = problem.holding(i);
      List<TaxLot> lots = holding.lots();
      double[] bases = holding.lotBases(problem.price(i), tax.relief());
      for (int j = 0; j < bases.length; j++) {
        losses += lots.get(j).shares() * Math.max(0, bases[j] - problem.price(i));
      }
    }
    return -objective.taxWeight()
        * tax.lossCredit()
        * Math.max(tax.shortTermRate(), tax.longTermRate())
        * losses;
  }

  private static double leastReturnTerm(Problem problem) {
    double returnWeight = problem.subscription().returnWeight();
    if (returnWeight == 0) {
      return 0;
    }
    double highest = problem.market().cashReturn();
    for (Asset asset : problem.market().assets()) {
      highest = Math.max(highest, asset.expectedReturn());
    }
    return -returnWeight * highest * problem.capital();
  }
}
