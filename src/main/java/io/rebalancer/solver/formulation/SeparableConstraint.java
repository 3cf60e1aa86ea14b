package io.rebalancer.solver.formulation;

import io.rebalancer.model.Asset;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Side;
import io.rebalancer.model.Subscription;
import io.rebalancer.model.limit.AppliedLimits;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A constraint Σφᵢ(xᵢ) ≤ limit, scaled so that the limit is about 1 and all rows are of one size.
 *
 * @param tolerance how far the sum may exceed the limit
 */
record SeparableConstraint(SeparableSum sum, double limit, double tolerance) {
  /** A limit on charges below this fraction of capital is scaled as if it were this. */
  private static final double USUAL_CHARGES = 2e-3;

  /** Those on charges come last, so that the others have the same index with or without them. */
  static List<SeparableConstraint> of(Problem problem, AppliedLimits applied, boolean withCharges) {
    Subscription terms = problem.subscription();
    double capital = problem.capital();
    List<SeparableConstraint> constraints = new ArrayList<>();
    if (Double.isFinite(applied.maxTurnover())) {
      double scale = 1 / Math.max(applied.maxTurnover(), capital);
      constraints.add(money(SeparableSum.ofTurnover(scale), applied.maxTurnover(), scale, capital));
    }
    if (Double.isFinite(applied.maxRealisedGain())) {
      double scale = 1 / Math.max(applied.maxRealisedGain(), capital);
      constraints.add(
          money(SeparableSum.ofGains(scale, 0), applied.maxRealisedGain(), scale, capital));
    }
    Integer positions = terms.limits().maxPositions();
    if (positions != null && positions < problem.size()) {
      double scale = 1.0 / Math.max(1, positions);
      constraints.add(count(SeparableSum.ofCounts(scale, 0), positions * scale));
    }
    boolean capsFees = withCharges && !terms.fees().isEmpty() && Double.isFinite(applied.maxFees());
    if (capsFees) {
      double scale = 1 / Math.max(applied.maxFees(), USUAL_CHARGES * capital);
      constraints.add(money(SeparableSum.ofCharges(scale, 0), applied.maxFees(), scale, capital));
    }
    if (withCharges && !terms.taxes().isEmpty() && Double.isFinite(applied.maxTaxes())) {
      double scale = 1 / Math.max(applied.maxTaxes(), USUAL_CHARGES * capital);
      constraints.add(money(SeparableSum.ofCharges(0, scale), applied.maxTaxes(), scale, capital));
    }
    int trades = capsFees ? maxAffordableTrades(problem, applied.maxFees()) : -1;
    if (trades >= 0) {
      double scale = 1.0 / Math.max(1, trades);
      constraints.add(count(SeparableSum.ofCounts(0, scale), trades * scale));
    }
    return constraints;
  }

  private static SeparableConstraint money(
      SeparableSum sum, double limit, double scale, double capital) {
    return new SeparableConstraint(sum, limit * scale, ScaledProblem.TOLERANCE * capital * scale);
  }

  private static SeparableConstraint count(SeparableSum sum, double limit) {
    return new SeparableConstraint(sum, limit, ScaledProblem.TOLERANCE);
  }

  /**
   * How many of the cheapest trades the fee cap pays for: if it pays for 6.5 fixed fees, at most 6
   * assets can trade. Returns -1 if it pays for all, or if their fees differ too much for a count
   * to help.
   */
  private static int maxAffordableTrades(Problem problem, double maxFees) {
    double[] cheapest = new double[problem.size()];
    for (int i = 0; i < cheapest.length; i++) {
      Asset asset = problem.market().asset(i);
      double least = asset.divisible() ? Problem.NO_SHARES : asset.lotSize();
      boolean buys = problem.mayTrade(i, Side.BUY) && !Double.isNaN(problem.price(i));
      boolean sells = problem.mayTrade(i, Side.SELL) && problem.held(i) > 0;
      double leastSale =
          problem.market().sellRemainders() ? Math.min(least, problem.held(i)) : least;
      cheapest[i] =
          Math.min(
              buys ? problem.fee(i, least) : Double.POSITIVE_INFINITY,
              sells ? problem.fee(i, -leastSale) : Double.POSITIVE_INFINITY);
    }
    Arrays.sort(cheapest);
    double left = maxFees + Problem.TOLERANCE * problem.capital();
    for (int trades = 0; trades < cheapest.length; trades++) {
      left -= cheapest[trades];
      if (left < 0) {
        boolean nearlyFlat = cheapest[trades] <= 1.5 * cheapest[0];
        return nearlyFlat ? trades : -1;
      }
    }
    return -1;
  }
}
