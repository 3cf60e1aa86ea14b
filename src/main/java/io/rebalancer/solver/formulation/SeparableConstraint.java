package io.rebalancer.solver.formulation;

import io.rebalancer.model.Asset;
import io.rebalancer.model.Limits;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Subscription;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A constraint Σφᵢ(xᵢ) ≤ limit, with one nonlinear term for each asset.
 *
 * @param limit in money, or a count
 * @param scale brings the limit to about 1, so that all rows are of one size
 */
record SeparableConstraint(SummedQuantity quantity, double limit, double scale) {
  /** What is summed. */
  enum SummedQuantity {
    FEES,
    TAXES,
    TURNOVER,
    POSITIONS,
    /** Implied by the fee cap: if it pays for 6.5 fixed fees, at most 6 assets can trade. */
    TRADES;

    boolean isCount() {
      return this == POSITIONS || this == TRADES;
    }
  }

  /** Those on charges come last, so that the others have the same index with or without them. */
  static List<SeparableConstraint> of(Problem problem, boolean withCharges) {
    Subscription terms = problem.subscription();
    Limits limits = terms.limits();
    List<SeparableConstraint> constraints = new ArrayList<>();
    if (limits.maxTurnover() != null) {
      constraints.add(money(SummedQuantity.TURNOVER, limits.maxTurnover(), problem));
    }
    if (limits.maxPositions() != null && limits.maxPositions() < problem.size()) {
      constraints.add(count(SummedQuantity.POSITIONS, limits.maxPositions()));
    }
    if (withCharges && !terms.fees().isEmpty()) {
      constraints.add(money(SummedQuantity.FEES, terms.feeCap(), problem));
    }
    if (withCharges && !terms.taxes().isEmpty()) {
      constraints.add(money(SummedQuantity.TAXES, terms.taxCap(), problem));
    }
    if (withCharges) {
      int trades = maxAffordableTrades(problem);
      if (trades >= 0) {
        constraints.add(count(SummedQuantity.TRADES, trades));
      }
    }
    return constraints;
  }

  private static SeparableConstraint money(
      SummedQuantity quantity, double fraction, Problem problem) {
    double capital = problem.capital();
    double usual = quantity == SummedQuantity.TURNOVER ? 1 : 2e-3;
    return new SeparableConstraint(
        quantity, fraction * capital, 1 / (Math.max(fraction, usual) * capital));
  }

  private static SeparableConstraint count(SummedQuantity quantity, int limit) {
    return new SeparableConstraint(quantity, limit, 1.0 / Math.max(1, limit));
  }

  /**
   * How many of the cheapest trades the fee cap pays for. Returns -1 if it pays for all, or if
   * their fees differ too much for a count to help.
   */
  private static int maxAffordableTrades(Problem problem) {
    double[] cheapest = new double[problem.size()];
    for (int i = 0; i < cheapest.length; i++) {
      Asset asset = problem.market().asset(i);
      double least = asset.divisible() ? Problem.NO_SHARES : asset.lotSize();
      boolean untraded = problem.isLocked(i) || Double.isNaN(problem.price(i));
      double sale = problem.held(i) > 0 ? problem.fee(i, -least) : Double.POSITIVE_INFINITY;
      cheapest[i] = untraded ? Double.POSITIVE_INFINITY : Math.min(problem.fee(i, least), sale);
    }
    Arrays.sort(cheapest);
    double left = (problem.subscription().feeCap() + Problem.TOLERANCE) * problem.capital();
    for (int trades = 0; trades < cheapest.length; trades++) {
      left -= cheapest[trades];
      if (left < 0) {
        boolean nearlyFlat = cheapest[trades] <= 1.5 * cheapest[0];
        return nearlyFlat ? trades : -1;
      }
    }
    return -1;
  }

  /** How far the scaled sum may exceed the scaled limit. */
  double tolerance(double capital) {
    return quantity.isCount() ? ScaledProblem.TOLERANCE : ScaledProblem.TOLERANCE * capital * scale;
  }
}
