package io.rebalancer.solver.formulation;

import io.rebalancer.model.GainsTax;
import io.rebalancer.model.Market;
import io.rebalancer.model.Objective;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Subscription;
import org.jspecify.annotations.Nullable;

/**
 * What a problem minimises, as {@code constant + linear'u + u'Vu + Σ costᵢ(xᵢ)} in units in which
 * an asset's variance is about 1.
 *
 * <p>A loss counts its minimum benefit in the constant. So this is the loss of every portfolio that
 * trades, and overstates that of holding, which the search values by itself.
 *
 * @param cost the priced fees, taxes and gains tax, or null if there are none
 * @param valuePerUnit the loss in money, or the variance in money squared, for one unit
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record ScaledObjective(
    RiskMatrix risk,
    double[] linear,
    double constant,
    @Nullable SeparableSum cost,
    double valuePerUnit) {

  /**
   * In units, the steepest that return or charges may make the objective, for each unit of weight.
   */
  private static final double MAX_SLOPE = 8;

  /** A usual charge, as a fraction of a trade's value. */
  private static final double USUAL_CHARGE = 2e-3;

  static ScaledObjective of(Problem problem, double[] benchmark) {
    Subscription terms = problem.subscription();
    Objective objective = terms.objective();
    double leastVariance =
        objective == null
            ? 0
            : leastUnit(problem, objective) * problem.capital() / objective.riskAversion();
    ScaledRisk scaledRisk = ScaledRisk.of(problem, leastVariance);
    double[] linear = new double[problem.size()];
    if (objective == null) {
      return new ScaledObjective(scaledRisk.risk(), linear, 0, null, scaledRisk.variancePerUnit());
    }
    double unit = objective.riskAversion() * scaledRisk.variancePerUnit() / problem.capital();
    double returnWeight = terms.returnWeight() * problem.capital() / unit;
    Market market = problem.market();
    for (int i = 0; i < linear.length && returnWeight > 0; i++) {
      linear[i] = returnWeight * (market.cashReturn() - market.asset(i).expectedReturn());
    }
    double constant =
        objective.minBenefit() * problem.capital() / unit
            - returnWeight * market.cashReturn()
            + Vectors.dot(linear, benchmark, linear.length);
    double fees = terms.fees().isEmpty() ? 0 : objective.feeWeight() / unit;
    double taxes = terms.taxes().isEmpty() ? 0 : objective.taxWeight() / unit;
    double gainsTax = terms.gainsTax() == null ? 0 : objective.taxWeight() / unit;
    SeparableSum cost =
        fees + taxes + gainsTax > 0
            ? SeparableSum.ofCharges(fees, taxes).plus(SeparableSum.ofGains(0, gainsTax))
            : null;
    return new ScaledObjective(scaledRisk.risk(), linear, constant, cost, unit);
  }

  /**
   * In money. The relaxation's tolerances expect slopes of about 1, so where the risk hardly counts
   * it cannot set the unit.
   */
  private static double leastUnit(Problem problem, Objective objective) {
    Market market = problem.market();
    double returnWeight = problem.subscription().returnWeight();
    double slope = USUAL_CHARGE * Math.max(objective.feeWeight(), objective.taxWeight());
    GainsTax gainsTax = problem.subscription().gainsTax();
    if (gainsTax != null) {
      slope =
          Math.max(
              slope,
              objective.taxWeight() * Math.max(gainsTax.shortTermRate(), gainsTax.longTermRate()));
    }
    for (int i = 0; i < market.size() && returnWeight > 0; i++) {
      slope =
          Math.max(
              slope,
              returnWeight * Math.abs(market.asset(i).expectedReturn() - market.cashReturn()));
    }
    return slope / MAX_SLOPE * problem.capital();
  }
}
