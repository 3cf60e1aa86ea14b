package io.rebalancer.solver.formulation;

import io.rebalancer.model.Asset;
import io.rebalancer.model.Limits;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Side;
import io.rebalancer.model.limit.AppliedLimits;

/**
 * The trades x that one asset's own rules allow.
 *
 * <p>x counts lots, or fractions of capital for a divisible asset. The position is {@code held +
 * step * x} as a weight.
 */
final class TradeDomain {
  /** The least trade of a divisible asset, where a charge jumps at 0. */
  static final double DUST = 1e-10;

  /** A divisible asset that is this near to a limit counts as at it. */
  static final double NEAR = ScaledProblem.DIVISIBLE_TOLERANCE_FRACTION * ScaledProblem.TOLERANCE;

  final boolean integral;
  final double sharesPerUnit;
  final double step;
  final double held;

  /** The trade that closes the position. Any larger x leaves one. */
  final double exitTrade;

  /**
   * The sale of every share. It is below {@link #exitTrade}, and the one trade that is not a whole
   * number of lots, where the market sells a remainder of less than one lot.
   */
  final double fullSale;

  final double low;
  final double high;

  /** The least x that leaves a position of at least the minimum weight. */
  final double entryTrade;

  /** The least absolute value of a trade other than 0. */
  final double minTradeSize;

  /** Whether {@link #fullSale} is off the grid of lots, and allowed. */
  final boolean allowsRemainderSale;

  TradeDomain(Problem problem, AppliedLimits applied, int i) {
    Asset asset = problem.market().asset(i);
    Limits limits = problem.subscription().limits();
    double capital = problem.capital();
    double price = Double.isNaN(problem.price(i)) ? capital : problem.price(i);
    integral = !asset.divisible();
    sharesPerUnit = integral ? asset.lotSize() : capital / price;
    step = integral ? sharesPerUnit * price / capital : 1;
    held = problem.held(i) * price / capital;
    double divisiblePosition = problem.isPosition(i, problem.held(i)) ? held : 0;
    exitTrade =
        0 - (integral ? Math.floor(problem.held(i) / sharesPerUnit + 1e-9) : divisiblePosition);
    double remainder = problem.held(i) + exitTrade * sharesPerUnit;
    boolean sellsRemainder =
        integral
            && problem.market().sellRemainders()
            && remainder >= (exitTrade == 0 ? Problem.NO_SHARES : 1e-9 * sharesPerUnit);
    fullSale = sellsRemainder ? -problem.held(i) / sharesPerUnit : exitTrade;
    double maxWeight = Math.min(problem.budget() / capital, applied.assetMax(i));
    double excludedTrade = remainder > Problem.NO_SHARES ? fullSale : exitTrade;
    double maxTrade =
        Math.min(
            atMost(maxWeight - held), problem.isExcluded(i) ? excludedTrade : Double.MAX_VALUE);
    maxTrade = sellsRemainder ? Math.max(maxTrade, fullSale) : maxTrade;
    double minWeight = applied.assetMin(i);
    double mostSold = problem.mayTrade(i, Side.SELL) ? fullSale : 0;
    // A minimum within the tolerance is met by holding nothing.
    low = minWeight > Problem.TOLERANCE ? Math.max(mostSold, atLeast(minWeight - held)) : mostSold;
    high = problem.mayTrade(i, Side.BUY) ? maxTrade : Math.min(0, maxTrade);
    double first = integral ? exitTrade + 1 : exitTrade;
    double positionMin = applied.positionMin(i);
    entryTrade = positionMin > 0 ? Math.max(first, atLeast(positionMin - held)) : first;
    double minTrade = limits.minTradeValue() == null ? 0 : limits.minTradeValue() / capital;
    minTradeSize = Math.max(integral ? 1 : 0, atLeast(minTrade));
    allowsRemainderSale = low < exitTrade && held >= minTrade - ScaledProblem.TOLERANCE;
  }

  private double atMost(double change) {
    if (integral) {
      return Math.floor((change + ScaledProblem.TOLERANCE) / step);
    }
    return Math.abs(change) <= NEAR ? 0 : change;
  }

  private double atLeast(double change) {
    return 0 - atMost(-change);
  }

  /** Whether some trades between the least and the greatest are forbidden. */
  boolean hasGaps() {
    double spacing = integral ? 1 : 0;
    return low < exitTrade || entryTrade > exitTrade + spacing || minTradeSize > spacing;
  }

  /** The shares after a trade, with a sale of everything giving exactly 0. */
  double shares(double heldShares, double x) {
    double shares = heldShares + x * sharesPerUnit;
    boolean sellsAll =
        x < exitTrade || (x == exitTrade && x != 0 && (!integral || shares < 1e-9 * sharesPerUnit));
    return sellsAll ? 0 : shares;
  }
}
