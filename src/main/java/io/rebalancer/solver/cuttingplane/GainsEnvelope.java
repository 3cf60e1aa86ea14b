package io.rebalancer.solver.cuttingplane;

import io.rebalancer.model.Problem;
import io.rebalancer.model.tax.GainsCurve;
import java.util.Arrays;

/**
 * Linear underestimators of the realised gain, or of the gains tax, on a range of trades.
 *
 * <p>Both are piecewise linear in the trade, 0 on purchases, and of either sign on sales. A line is
 * an edge of the lower convex hull of the range's two ends and the breakpoints between them. The
 * hull is exact at the ends, and everywhere once the range is one piece, so branching closes the
 * gap.
 */
final class GainsEnvelope {
  private interface Amount {
    double at(GainsCurve curve, int breakpoint);
  }

  /** Each asset's breakpoints in ascending order, of which the last is no trade. */
  private final double[][] trades;

  /** The amount at each breakpoint, as a fraction of capital. */
  private final double[][] amounts;

  private GainsEnvelope(Problem problem, Amount amount) {
    trades = new double[problem.size()][];
    amounts = new double[problem.size()][];
    for (int i = 0; i < problem.size(); i++) {
      GainsCurve curve = GainsCurve.of(problem, i);
      int last = curve.size() - 1;
      trades[i] = new double[last + 1];
      amounts[i] = new double[last + 1];
      for (int k = 1; k <= last; k++) {
        trades[i][last - k] = -curve.shares(k) * problem.price(i) / problem.capital();
        amounts[i][last - k] = amount.at(curve, k) / problem.capital();
      }
    }
  }

  static GainsEnvelope ofGain(Problem problem) {
    return new GainsEnvelope(problem, GainsCurve::gain);
  }

  static GainsEnvelope ofTax(Problem problem, double weight) {
    return new GainsEnvelope(problem, (curve, breakpoint) -> weight * curve.tax(breakpoint));
  }

  /** The least sum over the assets, at any trades. It is at most 0. */
  double least() {
    return Arrays.stream(amounts).mapToDouble(each -> Arrays.stream(each).min().orElse(0)).sum();
  }

  /** The line under the amount on [low, high] that is highest at a trade. */
  Line under(int asset, double low, double high, double trade) {
    if (low >= high || low >= 0 || trades[asset].length == 1) {
      return new Line(amountAt(asset, low), 0);
    }
    int first = firstAbove(asset, low);
    int end = firstAbove(asset, Math.nextDown(high));
    LowerHull hull = new LowerHull(end - first + 2);
    hull.add(low, amountAt(asset, low));
    for (int k = first; k < end; k++) {
      hull.add(trades[asset][k], amounts[asset][k]);
    }
    hull.add(high, amountAt(asset, high));
    return hull.edgeAt(trade);
  }

  private double amountAt(int asset, double trade) {
    if (trade >= 0) {
      return 0;
    }
    double[] at = trades[asset];
    double[] amount = amounts[asset];
    int above = firstAbove(asset, trade);
    if (above == 0) {
      return amount[0];
    }
    double part = (at[above] - trade) / (at[above] - at[above - 1]);
    return amount[above] + part * (amount[above - 1] - amount[above]);
  }

  /** Rounding can make two breakpoints equal, so this passes all that equal the trade. */
  private int firstAbove(int asset, double trade) {
    double[] at = trades[asset];
    int found = Arrays.binarySearch(at, trade);
    int above = found >= 0 ? found : -found - 1;
    while (above < at.length && at[above] <= trade) {
      above++;
    }
    return above;
  }
}
