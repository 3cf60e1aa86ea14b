package io.rebalancer.solver.cuttingplane;

import io.rebalancer.model.Charge;
import io.rebalancer.model.Limits;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Subscription;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** A rule Σ costᵢ(xᵢ) ≤ limit: fees, taxes, turnover or the number of positions. */
final class CostConstraint {
  /** A divisible range is split no nearer to an end than this, so that both parts shrink. */
  private static final double MIN_SPLIT_FRACTION = 0.1;

  /** A line under one asset's cost on a range, which on a single point is the cost itself. */
  private interface LinearUnderestimator {
    Line under(int asset, double low, double high, double trade);
  }

  final String name;
  private final TradeSpace space;
  private final double limit;
  private final double slack;
  private final LinearUnderestimator underestimator;

  /** The trade that costs nothing, beside which the cost may jump. */
  private final IntToDoubleFunction zeroCostTrade;

  private CostConstraint(
      String name,
      TradeSpace space,
      double limit,
      LinearUnderestimator underestimator,
      IntToDoubleFunction zeroCostTrade) {
    this.name = name;
    this.space = space;
    this.limit = limit;
    this.underestimator = underestimator;
    this.zeroCostTrade = zeroCostTrade;
    // Cuts approximate a nonlinear cost only to within their own tolerance, and the point must
    // still satisfy the rule.
    slack = space.isDiscrete() ? space.slack : Math.max(0, space.slack - 2 * Cut.TOLERANCE);
  }

  static List<CostConstraint> all(TradeSpace space) {
    Subscription terms = space.problem.subscription();
    Limits limits = terms.limits();
    List<CostConstraint> constraints = new ArrayList<>();
    constraints.add(charges("feeCap", space, terms.fees(), terms.feeCap()));
    constraints.add(charges("taxCap", space, terms.taxes(), terms.taxCap()));
    if (limits.maxTurnover() != null) {
      LinearUnderestimator size = (i, low, high, trade) -> new Line(0, Math.signum(trade));
      constraints.add(
          new CostConstraint("limits.maxTurnover", space, limits.maxTurnover(), size, i -> 0));
    }
    if (limits.maxPositions() != null) {
      IntToDoubleFunction none = i -> space.domain(i).exitTrade;
      LinearUnderestimator count =
          (i, low, high, trade) -> Line.secant(t -> t > none.applyAsDouble(i) ? 1 : 0, low, high);
      constraints.add(
          new CostConstraint("limits.maxPositions", space, limits.maxPositions(), count, none));
    }
    return constraints;
  }

  private static CostConstraint charges(
      String name, TradeSpace space, List<Charge> rules, double limit) {
    return new CostConstraint(
        name, space, limit, new ChargeEnvelope(space.problem, rules)::under, i -> 0);
  }

  private double cost(int asset, double trade) {
    return underestimator.under(asset, trade, trade, trade).at(trade);
  }

  boolean isViolated(double[] x) {
    double total = 0;
    for (int i = 0; i < x.length; i++) {
      total += cost(i, x[i]);
    }
    return total > limit + Problem.TOLERANCE / 2;
  }

  /**
   * Steps 1 and 2: a cut that is valid in this box, since it sums an underestimator of each cost.
   */
  Cut cut(Box box, double[] x) {
    double[] slope = new double[x.length];
    double rightHandSide = limit + slack;
    for (int i = 0; i < x.length; i++) {
      Line line = underestimator.under(i, box.low[i], box.high[i], x[i]);
      if (box.isFixed(i)) {
        rightHandSide -= line.at(x[i]);
      } else {
        slope[i] = line.slope();
        rightHandSide -= line.intercept();
      }
    }
    return Cut.atMost(slope, rightHandSide);
  }

  /** Splits the asset whose cost the cut understates most; null where it understates none. */
  @Nullable BoxSplit split(Box box, double[] x) {
    int worst = -1;
    double most = Cut.TOLERANCE;
    for (int i = 0; i < x.length; i++) {
      double underestimate =
          cost(i, x[i]) - underestimator.under(i, box.low[i], box.high[i], x[i]).at(x[i]);
      if (underestimate > most && !box.isFixed(i)) {
        most = underestimate;
        worst = i;
      }
    }
    return worst < 0 ? null : split(worst, box.low[worst], box.high[worst], x[worst]);
  }

  private BoxSplit split(int asset, double low, double high, double trade) {
    AllowedTrades domain = space.domain(asset);
    double jump = zeroCostTrade.applyAsDouble(asset);
    if (low <= jump && jump <= high) {
      return trade > jump
          ? new BoxSplit(asset, domain.floor(jump), domain.above(jump))
          : new BoxSplit(asset, domain.below(jump), domain.ceiling(jump));
    }
    if (!domain.divisible) {
      return BoxSplit.beside(space, asset, trade, trade < high);
    }
    double margin = MIN_SPLIT_FRACTION * (high - low);
    double at = Math.max(low + margin, Math.min(high - margin, trade));
    return new BoxSplit(asset, domain.floor(at), domain.ceiling(at));
  }
}
