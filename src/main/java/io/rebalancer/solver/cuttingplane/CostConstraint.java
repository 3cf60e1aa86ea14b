package io.rebalancer.solver.cuttingplane;

import static java.util.Objects.requireNonNullElse;

import io.rebalancer.model.Portfolio;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Subscription;
import io.rebalancer.model.limit.AppliedLimits;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A rule Σ costᵢ(xᵢ) ≤ limit: fees, taxes, turnover, net gains, the number of positions, or the
 * budget where it pays the charges.
 */
final class CostConstraint {
  final String name;
  private final SeparableCost cost;
  private final double limit;
  private final double slack;
  private final boolean isDiscrete;

  private CostConstraint(String name, TradeSpace space, SeparableCost cost, double limit) {
    this.name = name;
    this.cost = cost;
    this.limit = limit;
    slack = space.slack;
    isDiscrete = space.isDiscrete();
  }

  static List<CostConstraint> all(TradeSpace space) {
    Subscription terms = space.problem.subscription();
    AppliedLimits applied = space.limits;
    double capital = space.problem.capital();
    double maxTurnover = requireNonNullElse(terms.limits().maxTurnover(), Subscription.NO_CAP);
    List<CostConstraint> constraints = new ArrayList<>();
    constraints.add(
        new CostConstraint(
            applied.maxFees() < terms.feeCap() * capital ? "limits.perYear.fees" : "feeCap",
            space,
            SeparableCost.charges(space, 1, 0),
            applied.maxFees() / capital));
    constraints.add(
        new CostConstraint(
            applied.maxTaxes() < terms.taxCap() * capital ? "limits.perYear.taxes" : "taxCap",
            space,
            SeparableCost.charges(space, 0, 1),
            applied.maxTaxes() / capital));
    constraints.add(
        new CostConstraint(
            applied.maxTurnover() < maxTurnover * capital
                ? "limits.perYear.turnover"
                : "limits.maxTurnover",
            space,
            SeparableCost.turnover(space),
            applied.maxTurnover() / capital));
    if (Double.isFinite(applied.maxRealisedGain())) {
      constraints.add(
          new CostConstraint(
              "limits.perYear.realisedGain",
              space,
              SeparableCost.realisedGain(space),
              applied.maxRealisedGain() / capital));
    }
    Integer maxPositions = terms.limits().maxPositions();
    if (maxPositions != null) {
      constraints.add(
          new CostConstraint(
              "limits.maxPositions", space, SeparableCost.positions(space), maxPositions));
    }
    if (space.hasObjective()) {
      double cash = Portfolio.held(space.problem).riskless() / capital;
      constraints.add(
          new CostConstraint(
              applied.minCash() > 0 ? "limits.minCash" : "budget",
              space,
              SeparableCost.cashSpent(space),
              cash - applied.minCash()));
    }
    constraints.removeIf(constraint -> constraint.limit == Double.POSITIVE_INFINITY);
    return constraints;
  }

  boolean isViolated(double[] x) {
    return cost.value(x) > limit + Problem.TOLERANCE / 2;
  }

  /** Steps 1 and 2: a cut that is valid in this box. */
  Cut cut(Box box, double[] x) {
    SeparableCost.Plane plane = cost.under(box, x);
    // Cuts approximate a nonlinear cost only to within their own tolerance, and the point must
    // still satisfy the rule. That tolerance shrinks with the slope. So must this margin, or the
    // bound would miss allocations that use the rule's tolerance where the cost is flat.
    double margin = isDiscrete ? 0 : 2 * Cut.TOLERANCE * Math.min(1, Cut.largestOrOne(plane.slope));
    return Cut.atMost(plane.slope, limit + Math.max(0, slack - margin) - plane.intercept);
  }

  @Nullable BoxSplit split(Box box, double[] x) {
    return cost.split(box, x);
  }
}
