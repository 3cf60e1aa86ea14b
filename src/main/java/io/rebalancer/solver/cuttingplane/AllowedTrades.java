package io.rebalancer.solver.cuttingplane;

import static java.util.Objects.requireNonNullElse;

import io.rebalancer.model.Asset;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Side;
import io.rebalancer.model.limit.AppliedLimits;
import java.util.ArrayList;
import java.util.List;

/**
 * The trades that the rules about one asset allow. Throughout this package a trade is a signed
 * fraction of capital, so that tolerances mean the same in any currency.
 */
final class AllowedTrades {
  private static final double OFF_GRID = 1e-7;
  private static final double MIN_DIVISIBLE_TRADE = 1e-13;

  /** Slightly above the model's, so that rounding cannot hide a trade that the model accepts. */
  private static final double LIMIT_TOLERANCE = 1.00001 * Problem.TOLERANCE;

  private record TradeRange(double low, double high) {}

  /** The weight of one lot. */
  final double step;

  /** The weight that is held. */
  final double held;

  /** The trade that closes the position. In whole lots it may leave a remainder. */
  final double exitTrade;

  /** The sale of every share if that sells a remainder, off the lot grid; else the exit. */
  final double lowestTrade;

  final boolean divisible;

  /** The smallest trade other than 0. */
  private final double unit;

  /** How far a divisible asset may exceed a limit. */
  private final double tolerance;

  /**
   * Fewer shares than this are a rounding error. It is scaled down where a lot is less than a
   * share.
   */
  private final double noShares;

  private final double heldShares;
  private final double lotSize;
  private final List<TradeRange> ranges = new ArrayList<>();

  AllowedTrades(Problem problem, AppliedLimits limits, int index, double tolerance) {
    this.tolerance = tolerance;
    Asset asset = problem.market().asset(index);
    // An asset without a price is neither held nor traded, so any weight will do.
    double perShare =
        Double.isNaN(problem.price(index)) ? 1 : problem.price(index) / problem.capital();
    heldShares = problem.held(index);
    lotSize = asset.lotSize();
    divisible = asset.divisible();
    noShares = Problem.NO_SHARES * (divisible ? 1 : Math.min(1, lotSize));
    step = perShare * lotSize;
    held = perShare * heldShares;
    unit = divisible ? Math.max(MIN_DIVISIBLE_TRADE, 2 * Problem.NO_SHARES * perShare) : step;
    if (!problem.isPosition(index, heldShares)) {
      exitTrade = 0;
    } else {
      double wholeLots = Math.floor((heldShares + noShares) / lotSize * (1 + 1e-15));
      exitTrade = divisible ? -held : -wholeLots * step;
    }
    double remainder = heldShares + Math.rint(exitTrade / step) * lotSize;
    boolean sellsRemainder =
        problem.market().sellRemainders()
            && !divisible
            && remainder >= noShares
            && heldShares >= Problem.NO_SHARES;
    // Rounding must not merge the two sales, since the rules may allow only one of them.
    lowestTrade = sellsRemainder ? Math.min(-held, Math.nextDown(exitTrade)) : exitTrade;
    addRanges(problem, limits, index);
  }

  /**
   * In ascending order: the sale with the remainder, the exit, the other sales, keeping a position,
   * and the purchases.
   */
  private void addRanges(Problem problem, AppliedLimits limits, int index) {
    double top = Math.min(limits.assetMax(index), problem.budget() / problem.capital()) - held;
    double bottom = limits.assetMin(index) - held;
    double positionBottom = Math.max(bottom, limits.positionMin(index) - held);
    double leastTrade =
        requireNonNullElse(problem.subscription().limits().minTradeValue(), 0.0)
            / problem.capital();
    boolean maySell = problem.mayTrade(index, Side.SELL);
    boolean sellsRemainder = lowestTrade < exitTrade;
    if (sellsRemainder && maySell && -lowestTrade >= leastTrade - LIMIT_TOLERANCE) {
      addIfWithin(lowestTrade, bottom, top);
    }
    if (sellsRemainder && problem.isExcluded(index) && shares(exitTrade) > Problem.NO_SHARES) {
      return;
    }
    if (exitTrade == 0 || (maySell && -exitTrade >= leastTrade - LIMIT_TOLERANCE)) {
      addIfWithin(exitTrade, bottom, top);
    }
    if (problem.isExcluded(index)) {
      return;
    }
    double from = Math.max(exitTrade + unit, firstAllowedFrom(positionBottom, 1));
    double to = firstAllowedFrom(top, -1);
    double trade = Math.max(unit, firstAllowedFrom(leastTrade, 1));
    if (maySell) {
      add(from, Math.min(to, -trade));
    }
    if (exitTrade < 0) {
      addIfWithin(0, positionBottom, top);
    }
    if (problem.mayTrade(index, Side.BUY)) {
      add(Math.max(from, trade), to);
    }
  }

  private void addIfWithin(double trade, double bottom, double top) {
    if (trade >= bottom - LIMIT_TOLERANCE && trade <= top + LIMIT_TOLERANCE) {
      ranges.add(new TradeRange(trade, trade));
    }
  }

  /** The first allowed trade from a limit on, upwards for a direction of 1 and downwards for -1. */
  private double firstAllowedFrom(double limit, int direction) {
    return divisible
        ? limit - direction * tolerance
        : direction * step * Math.ceil((direction * limit - LIMIT_TOLERANCE) / step);
  }

  private void add(double low, double high) {
    if (onGrid(low) <= onGrid(high) + (divisible ? MIN_DIVISIBLE_TRADE / 10 : 0)) {
      ranges.add(new TradeRange(onGrid(Math.min(low, high)), onGrid(high)));
    }
  }

  private double onGrid(double trade) {
    return divisible ? trade : Math.rint(trade / step) * step;
  }

  /** Whether a trade sells more than the whole lots, where the remainder may be sold. */
  private boolean sellsIntoRemainder(double trade) {
    return lowestTrade < exitTrade && trade < exitTrade;
  }

  boolean isEmpty() {
    return ranges.isEmpty();
  }

  /** The greatest allowed trade up to this one, or minus infinity. */
  double floor(double trade) {
    double limit =
        divisible || sellsIntoRemainder(trade) ? trade : Math.floor(trade / step + OFF_GRID) * step;
    double found = Double.NEGATIVE_INFINITY;
    for (TradeRange range : ranges) {
      found = range.low <= limit ? Math.min(limit, range.high) : found;
    }
    return found;
  }

  /** The least allowed trade from this one on, or infinity. */
  double ceiling(double trade) {
    double limit =
        divisible || sellsIntoRemainder(trade) ? trade : Math.ceil(trade / step - OFF_GRID) * step;
    for (TradeRange range : ranges) {
      if (range.high >= limit) {
        return Math.max(limit, range.low);
      }
    }
    return Double.POSITIVE_INFINITY;
  }

  /**
   * The next allowed trade above. A holding or a remainder may be less than a unit, so this and
   * {@link #below} take care not to skip keeping it or selling it.
   */
  double above(double trade) {
    if (sellsIntoRemainder(trade)) {
      return ceiling(exitTrade);
    }
    return ceiling(trade < 0 ? Math.min(0, trade + unit / 2) : trade + unit / 2);
  }

  double below(double trade) {
    if (trade == exitTrade && lowestTrade < exitTrade) {
      return floor(lowestTrade);
    }
    return floor(trade > exitTrade ? Math.max(exitTrade, trade - unit / 2) : trade - unit / 2);
  }

  double nearest(double trade) {
    double floor = floor(trade);
    double ceiling = ceiling(trade);
    return trade - floor <= ceiling - trade ? floor : ceiling;
  }

  /** The shares that an allowed trade leads to. */
  double shares(double trade) {
    if (trade == 0) {
      return heldShares;
    }
    if (sellsIntoRemainder(trade)) {
      return 0;
    }
    double shares = heldShares + (divisible ? trade / step : Math.rint(trade / step)) * lotSize;
    return shares < noShares || (divisible && trade <= exitTrade) ? 0 : shares;
  }

  double tradeTo(double shares) {
    return (shares - heldShares) / lotSize * step;
  }

  /** The lots held after any trade. */
  double lots(double trade) {
    boolean isExact = sellsIntoRemainder(trade) ? trade == lowestTrade : trade == onGrid(trade);
    return isExact ? shares(trade) / lotSize : (held + trade) / step;
  }
}
