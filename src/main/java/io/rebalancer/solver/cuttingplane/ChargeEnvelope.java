package io.rebalancer.solver.cuttingplane;

import io.rebalancer.model.Asset;
import io.rebalancer.model.Charge;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Side;
import java.util.List;
import java.util.function.DoubleUnaryOperator;

/**
 * Linear underestimators of the charges on a range of trades.
 *
 * <p>A gradient cut on a concave charge could remove the optimum. So each part of a rule gives a
 * tangent of its own convex envelope: a tangent where it is convex, and a secant where it is
 * concave. The sum is exact at both ends of a range of only purchases or only sales, so branching
 * closes the remaining gap.
 */
final class ChargeEnvelope {
  private final Problem problem;
  private final List<Charge> rules;

  ChargeEnvelope(Problem problem, List<Charge> rules) {
    this.problem = problem;
    this.rules = rules;
  }

  /** A line under the charges on [low, high] that is close at a trade, in fractions of capital. */
  Line under(int asset, double low, double high, double trade) {
    if (trade == 0) {
      return Line.ZERO;
    }
    double capital = problem.capital();
    Side side = trade > 0 ? Side.BUY : Side.SELL;
    double from = Math.max(0, trade > 0 ? low : -high) * capital;
    double to = (trade > 0 ? high : -low) * capital;
    Line sum = Line.ZERO;
    for (Charge rule : rules) {
      if (rule.covers(problem.market().asset(asset).symbol(), side)) {
        Line line = underRule(rule, asset, side, from, to, Math.abs(trade) * capital);
        sum = sum.plus(from > 0 ? line : validAtZero(line, to));
      }
    }
    return new Line(sum.intercept() / capital, Math.signum(trade) * sum.slope());
  }

  /**
   * Adapts a line to a range that includes 0. Not trading is free, so the line must be at most 0
   * there. If it also rises, it stays under the charges on trades in the other direction.
   */
  private static Line validAtZero(Line line, double to) {
    Line lowered = line.intercept() > 0 ? new Line(0, line.at(to) / to) : line;
    return lowered.slope() > 0 ? lowered : Line.ZERO;
  }

  /** In money, over trade values from {@code from} to {@code to}. */
  private Line underRule(Charge rule, int index, Side side, double from, double to, double value) {
    Asset asset = problem.market().asset(index);
    double price = problem.price(index);
    double gain = side == Side.SELL ? problem.gainPerShare(index) : 0;
    Line parts =
        new Line(rule.perOrder(), rule.rate() + (rule.perShare() + rule.gainsRate() * gain) / price)
            .plus(underTiers(rule.tiers(), from, to, value));
    Charge.Power power = rule.power();
    if (power != null) {
      double unit = power.of() == Charge.Size.LOTS ? price * asset.lotSize() : 1;
      DoubleUnaryOperator cost = v -> power.coefficient() * Math.pow(v / unit, power.exponent());
      double height = cost.applyAsDouble(value);
      parts =
          parts.plus(
              power.exponent() < 1
                  ? Line.secant(cost, from, to)
                  : Line.through(value, height, power.exponent() * height / value));
    }
    Line raised = parts.orHigher(new Line(rule.min(), 0), value);
    Double maxRate = rule.maxRate();
    return maxRate == null
        ? raised
        : Line.secant(v -> Math.min(raised.at(v), maxRate * v), from, to);
  }

  /** Tiers are a sum of hinge functions, one for each change of the rate. */
  private static Line underTiers(List<Charge.Tier> tiers, double from, double to, double value) {
    Line sum = Line.ZERO;
    double floor = 0;
    double rate = 0;
    for (Charge.Tier tier : tiers) {
      double change = tier.rate() - rate;
      double hinge = floor;
      if (change < 0) {
        sum = sum.plus(Line.secant(v -> change * Math.max(0, v - hinge), from, to));
      } else if (value >= hinge) {
        sum = sum.plus(Line.through(hinge, 0, change));
      }
      rate = tier.rate();
      floor = tier.upTo() == null ? floor : tier.upTo();
    }
    return sum;
  }
}
