package io.rebalancer.model.tax;

import static java.util.Objects.requireNonNull;

import io.rebalancer.model.GainsTax;
import io.rebalancer.model.Problem;
import java.util.Arrays;

/**
 * The realised gain and the gains tax of one holding, as functions of the shares sold. Both are
 * continuous, 0 at no sale, and linear between the breakpoints. Neither need be convex or monotone.
 */
public final class GainsCurve {
  /** The curve where nothing is realised. */
  public static final GainsCurve NONE = new GainsCurve(new double[1], new double[1], new double[1]);

  private final double[] shares;
  private final double[] gains;
  private final double[] taxes;

  GainsCurve(double[] shares, double[] gains, double[] taxes) {
    this.shares = shares;
    this.gains = gains;
    this.taxes = taxes;
  }

  /** Returns {@link #NONE} if the asset is not held, or the subscription has no gains tax. */
  public static GainsCurve of(Problem problem, int asset) {
    GainsTax terms = problem.subscription().gainsTax();
    return terms == null || problem.held(asset) == 0
        ? NONE
        : LotTable.of(
                problem.holding(asset), problem.price(asset), terms, requireNonNull(problem.asOf()))
            .curve();
  }

  /** The number of breakpoints. The first is no sale, and the last is that of every share. */
  public int size() {
    return shares.length;
  }

  /** The shares sold at a breakpoint. They rise with its index. */
  public double shares(int breakpoint) {
    return shares[breakpoint];
  }

  public double gain(int breakpoint) {
    return gains[breakpoint];
  }

  public double tax(int breakpoint) {
    return taxes[breakpoint];
  }

  /** The gain on selling this many shares; 0 for none or fewer. */
  public double gainOn(double sold) {
    return interpolate(gains, sold);
  }

  /** The tax on selling this many shares; 0 for none or fewer. */
  public double taxOn(double sold) {
    return interpolate(taxes, sold);
  }

  private double interpolate(double[] values, double sold) {
    if (sold <= 0) {
      return 0;
    }
    int found = Arrays.binarySearch(shares, sold);
    int above = found >= 0 ? found : -found - 1;
    if (found >= 0 || above == shares.length) {
      return values[Math.min(above, shares.length - 1)];
    }
    double part = (sold - shares[above - 1]) / (shares[above] - shares[above - 1]);
    return values[above - 1] + part * (values[above] - values[above - 1]);
  }
}
