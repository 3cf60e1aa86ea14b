package io.rebalancer.solver.cuttingplane;

import io.rebalancer.model.InvalidInputException;
import io.rebalancer.model.Portfolio;
import org.jspecify.annotations.Nullable;

/**
 * A caller's function, as an objective or as a cost.
 *
 * <p>A convex one gives Kelley cuts. One that is only pseudoconvex gives the paper's: where f(xₖ)
 * is too high, every point with a lower f has gₖ'(x − xₖ) &lt; 0, for the gradient gₖ. There η is
 * the largest such product, and only a box in which it is above 0 is pruned. Points exactly on a
 * cut are left to branching, so no ε is needed, but the points must be finitely many.
 */
final class UserFunction implements ObjectiveOracle {
  private static final double CLEARLY_OUTSIDE = 1e-9;

  /**
   * Floors for η: below any value of a convex function, and below any product in a pseudoconvex
   * one's cuts.
   */
  private static final double CONVEX_FLOOR = -1e100;

  private static final double DEPTH_FLOOR = -1e3;

  private final String name;
  private final TradeSpace space;
  private final SmoothFunction function;

  UserFunction(String name, TradeSpace space, SmoothFunction function) {
    this.name = name;
    this.space = space;
    this.function = function;
  }

  /** Refuses a function on which the search might never end. */
  static void checkSupported(String name, TradeSpace space, SmoothFunction function) {
    if (!function.isConvex() && !space.isDiscrete()) {
      throw new InvalidInputException(
          name, "is only pseudoconvex, but must be convex where an asset is divisible");
    }
  }

  double value(double[] x) {
    double value = function.value(space.lots(x));
    if (Double.isNaN(value)) {
      throw new InvalidInputException(
          name, "gave NaN, but must have a value at any lots of 0 or more");
    }
    return value;
  }

  @Override
  public double value(double[] x, Portfolio portfolio) {
    return value(x);
  }

  @Override
  public void report(Trace trace, Cut cut, double[] x, boolean fractional) {
    trace.gradientCut(this::gradient, x, fractional);
  }

  private double[] gradient(double[] x) {
    double[] gradient = function.gradient(space.lots(x));
    if (gradient.length != space.size) {
      throw new InvalidInputException(
          name, "gave a gradient of " + gradient.length + " numbers for " + space.size + " assets");
    }
    return gradient;
  }

  private double[] slope(double[] x) {
    double[] gradient = gradient(x);
    return space.vector(i -> gradient[i] / space.domain(i).step);
  }

  @Override
  public @Nullable Cut cut(Box box, double[] x, double best) {
    double value = value(x);
    if (function.isConvex()) {
      return Cut.under(slope(x), x, value);
    }
    return value < best ? null : Cut.under(Cut.atMost(slope(x), 0).slope, x, 0);
  }

  /** Steps 1 and 2: a cut at a point whose cost is above the cap. */
  Cut cutAbove(double cap, double[] x) {
    double[] slope = slope(x);
    return Cut.atMost(slope, Cut.dot(slope, x) - (function.isConvex() ? value(x) - cap : 0));
  }

  @Override
  public double floor() {
    return function.isConvex() ? CONVEX_FLOOR : DEPTH_FLOOR;
  }

  @Override
  public double bound(double eta, Box box, double best) {
    if (function.isConvex()) {
      return eta > CONVEX_FLOOR / 2 ? eta : Double.NEGATIVE_INFINITY;
    }
    return eta > CLEARLY_OUTSIDE ? best : Double.NEGATIVE_INFINITY;
  }

  @Override
  public double allowedGap(double value, double share) {
    return share * gapInEta(value);
  }

  @Override
  public double gapInEta(double eta) {
    return space.problem.subscription().solver().relativeGap() * Math.abs(eta);
  }
}
