package io.rebalancer.solver.cuttingplane;

import io.rebalancer.model.Objective;
import io.rebalancer.model.Subscription;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * A sum Σ costᵢ(xᵢ) whose terms may jump, be negative or not be convex, with the lines under them.
 */
final class SeparableCost {
  /** A divisible range is split no nearer to an end than this, so that both parts shrink. */
  private static final double MIN_SPLIT_FRACTION = 0.1;

  /** A smaller error fits in the part of the model's tolerance that no cut uses. */
  private static final double MIN_UNDERESTIMATE = 1e-14;

  /** A line under one asset's cost on a range, which on a single point is the cost itself. */
  interface LinearUnderestimator {
    Line under(int asset, double low, double high, double trade);
  }

  /** The function intercept + slope'x. */
  static final class Plane {
    final double[] slope;
    final double intercept;

    private Plane(double[] slope, double intercept) {
      this.slope = slope;
      this.intercept = intercept;
    }
  }

  private final TradeSpace space;
  private final LinearUnderestimator underestimator;

  /** The trade that costs nothing, beside which the cost may jump. */
  private final IntToDoubleFunction zeroCostTrade;

  private SeparableCost(
      TradeSpace space, LinearUnderestimator underestimator, IntToDoubleFunction zeroCostTrade) {
    this.space = space;
    this.underestimator = underestimator;
    this.zeroCostTrade = zeroCostTrade;
  }

  /** The fees and the taxes, each times its weight. */
  static SeparableCost charges(TradeSpace space, double feeWeight, double taxWeight) {
    Subscription terms = space.problem.subscription();
    ChargeEnvelope fees =
        new ChargeEnvelope(space.problem, feeWeight > 0 ? terms.fees() : List.of());
    ChargeEnvelope taxes =
        new ChargeEnvelope(space.problem, taxWeight > 0 ? terms.taxes() : List.of());
    return new SeparableCost(
        space,
        (i, low, high, trade) ->
            fees.under(i, low, high, trade)
                .times(feeWeight)
                .plus(taxes.under(i, low, high, trade).times(taxWeight)),
        i -> 0);
  }

  /** The cash that the trades take: purchases less sales, plus fees and taxes. */
  static SeparableCost cashSpent(TradeSpace space) {
    LinearUnderestimator charges = charges(space, 1, 1).underestimator;
    return new SeparableCost(
        space,
        (i, low, high, trade) -> charges.under(i, low, high, trade).plus(new Line(0, 1)),
        i -> 0);
  }

  /** The charges and the signed gains tax, each times its weight in the loss. */
  static SeparableCost priced(TradeSpace space, Objective objective, GainsEnvelope gainsTax) {
    LinearUnderestimator charges =
        charges(space, objective.feeWeight(), objective.taxWeight()).underestimator;
    return new SeparableCost(
        space,
        (i, low, high, trade) ->
            charges.under(i, low, high, trade).plus(gainsTax.under(i, low, high, trade)),
        i -> 0);
  }

  static SeparableCost realisedGain(TradeSpace space) {
    return new SeparableCost(space, GainsEnvelope.ofGain(space.problem)::under, i -> 0);
  }

  static SeparableCost turnover(TradeSpace space) {
    return new SeparableCost(
        space, (i, low, high, trade) -> new Line(0, Math.signum(trade)), i -> 0);
  }

  /** A remainder is no position, so a secant starts at the exit, and not below it. */
  static SeparableCost positions(TradeSpace space) {
    return new SeparableCost(
        space,
        (i, low, high, trade) -> {
          double exit = space.domain(i).exitTrade;
          return trade < exit
              ? Line.ZERO
              : Line.secant(t -> t > exit ? 1 : 0, Math.max(low, exit), high);
        },
        i -> space.domain(i).exitTrade);
  }

  double value(double[] x) {
    double total = 0;
    for (int i = 0; i < x.length; i++) {
      total += cost(i, x[i]);
    }
    return total;
  }

  private double cost(int asset, double trade) {
    return underestimator.under(asset, trade, trade, trade).at(trade);
  }

  /** A plane under the sum in this box, which is close to it at x. */
  Plane under(Box box, double[] x) {
    double[] slope = new double[x.length];
    double intercept = 0;
    for (int i = 0; i < x.length; i++) {
      Line line = underestimator.under(i, box.low[i], box.high[i], x[i]);
      if (box.isFixed(i)) {
        intercept += line.at(x[i]);
      } else {
        slope[i] = line.slope();
        intercept += line.intercept();
      }
    }
    return new Plane(slope, intercept);
  }

  /** Splits the asset whose cost the plane understates most; null where it understates none. */
  @Nullable BoxSplit split(Box box, double[] x) {
    int worst = -1;
    double most = MIN_UNDERESTIMATE;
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
