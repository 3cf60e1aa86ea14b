package io.rebalancer.solver.formulation;

import io.rebalancer.model.Asset;
import io.rebalancer.model.Limits;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Subscription;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A rule Σφᵢ(xᵢ) ≤ limit whose terms are not linear.
 *
 * @param limit in money, or a count
 * @param scale brings the limit to about 1, so that all rows are of one size
 */
record SeparableConstraint(Kind kind, double limit, double scale) {
  /** What is summed. */
  enum Kind {
    FEES,
    TAXES,
    TURNOVER,
    POSITIONS,
    /** No rule of its own: a budget for six and a half tickets pays for six. */
    TRADES;

    boolean counts() {
      return this == POSITIONS || this == TRADES;
    }
  }

  /** Those on charges come last, so that the others have the same place with or without them. */
  static List<SeparableConstraint> of(Problem problem, boolean withCharges) {
    Subscription terms = problem.subscription();
    Limits limits = terms.limits();
    List<SeparableConstraint> caps = new ArrayList<>();
    if (limits.maxTurnover() != null) {
      caps.add(money(Kind.TURNOVER, limits.maxTurnover(), problem));
    }
    if (limits.maxPositions() != null && limits.maxPositions() < problem.size()) {
      caps.add(count(Kind.POSITIONS, limits.maxPositions()));
    }
    if (withCharges && !terms.fees().isEmpty()) {
      caps.add(money(Kind.FEES, terms.feeCap(), problem));
    }
    if (withCharges && !terms.taxes().isEmpty()) {
      caps.add(money(Kind.TAXES, terms.taxCap(), problem));
    }
    if (withCharges) {
      int trades = mostTrades(problem);
      if (trades >= 0) {
        caps.add(count(Kind.TRADES, trades));
      }
    }
    return caps;
  }

  private static SeparableConstraint money(Kind kind, double fraction, Problem problem) {
    double capital = problem.capital();
    double usual = kind == Kind.TURNOVER ? 1 : 2e-3;
    return new SeparableConstraint(
        kind, fraction * capital, 1 / (Math.max(fraction, usual) * capital));
  }

  private static SeparableConstraint count(Kind kind, int limit) {
    return new SeparableConstraint(kind, limit, 1.0 / Math.max(1, limit));
  }

  /** How many of the cheapest trades the fee cap pays for, or -1 where fees are no tickets. */
  private static int mostTrades(Problem problem) {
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
        boolean tickets = cheapest[trades] <= 1.5 * cheapest[0];
        return tickets ? trades : -1;
      }
    }
    return -1;
  }

  /** How far the scaled sum may pass the scaled limit. */
  double tolerance(double capital) {
    return kind.counts() ? ScaledProblem.TOLERANCE : ScaledProblem.TOLERANCE * capital * scale;
  }
}
