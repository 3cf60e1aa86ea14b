package io.rebalancer.solver.formulation;

import io.rebalancer.model.Asset;
import io.rebalancer.model.Charge;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Side;
import java.util.List;
import java.util.function.DoubleUnaryOperator;

/**
 * A piecewise linear underestimator of the charges on one asset and side, by the trade's size.
 *
 * <p>It is exact except for a power term. That is replaced by chords where it is concave and by
 * tangents where it is convex. Both lie below it, and meet it at the breakpoints.
 */
final class ChargeUnderestimator {
  private final Asset asset;
  private final Side side;
  private final double gainPerShare;
  private final double sharesPerUnit;
  private final double valuePerUnit;
  private final double[] breakpoints;
  private final double end;

  /** Sizes are in the asset's units of trade. The breakpoints rise from 0 to the largest size. */
  ChargeUnderestimator(
      Problem problem, int index, Side side, double sharesPerUnit, double[] breakpoints) {
    this.asset = problem.market().asset(index);
    this.side = side;
    this.gainPerShare = side == Side.SELL ? problem.gainPerShare(index) : 0;
    this.sharesPerUnit = sharesPerUnit;
    this.valuePerUnit = sharesPerUnit * problem.price(index);
    this.breakpoints = breakpoints;
    this.end = breakpoints[breakpoints.length - 1];
  }

  /**
   * In money. At size 0 it gives the limit from above, which is not 0 under a fixed or minimum fee.
   */
  PiecewiseLinear of(List<Charge> rules) {
    PiecewiseLinear total = PiecewiseLinear.line(0, 0, end);
    for (Charge rule : rules) {
      if (rule.covers(asset.symbol(), side)) {
        total = total.plus(of(rule));
      }
    }
    return total;
  }

  private PiecewiseLinear of(Charge rule) {
    double perShare = rule.perShare() + rule.gainsRate() * gainPerShare;
    PiecewiseLinear sum =
        PiecewiseLinear.line(
            rule.perOrder(), perShare * sharesPerUnit + rule.rate() * valuePerUnit, end);
    double floor = 0;
    for (Charge.Tier tier : rule.tiers()) {
      double from = floor;
      double to = tier.upTo() == null ? end : Math.min(end, tier.upTo() / valuePerUnit);
      double[] corners = PiecewiseLinear.union(new double[] {0, end}, new double[] {from, to});
      double slope = tier.rate() * valuePerUnit;
      sum =
          sum.plus(
              PiecewiseLinear.through(corners, x -> slope * (Vectors.clamp(x, from, to) - from)));
      floor = to;
    }
    if (rule.power() != null) {
      sum = sum.plus(underestimate(rule.power()));
    }
    sum = sum.atLeast(rule.min());
    return rule.maxRate() == null ? sum : sum.atMost(rule.maxRate() * valuePerUnit);
  }

  private PiecewiseLinear underestimate(Charge.Power power) {
    double unit = power.of() == Charge.Size.VALUE ? valuePerUnit : sharesPerUnit / asset.lotSize();
    double exponent = power.exponent();
    DoubleUnaryOperator exact = x -> power.coefficient() * Math.pow(unit * x, exponent);
    if (exponent <= 1 || power.coefficient() == 0) {
      return PiecewiseLinear.through(breakpoints, exact);
    }
    int count = breakpoints.length;
    double[] intercepts = new double[count];
    double[] slopes = new double[count];
    double[] corners = new double[count];
    for (int k = 0; k < count; k++) {
      double value = exact.applyAsDouble(breakpoints[k]);
      // Between whole lots nothing is traded, so the chord to the next lot serves as a tangent.
      double tangent = k == 0 ? 0 : exponent * value / breakpoints[k];
      slopes[k] = asset.divisible() ? tangent : exact.applyAsDouble(breakpoints[k] + 1) - value;
      intercepts[k] = value - slopes[k] * breakpoints[k];
      if (k > 0 && slopes[k] > slopes[k - 1]) {
        double meet = (intercepts[k - 1] - intercepts[k]) / (slopes[k] - slopes[k - 1]);
        corners[k] = Vectors.clamp(meet, breakpoints[k - 1], breakpoints[k]);
      } else if (k > 0) {
        corners[k] = corners[k - 1];
      }
    }
    return PiecewiseLinear.through(
        PiecewiseLinear.union(corners, new double[] {end}),
        x -> {
          double highest = 0;
          for (int k = 0; k < count; k++) {
            highest = Math.max(highest, intercepts[k] + slopes[k] * x);
          }
          return highest;
        });
  }
}
