package io.rebalancer.solver.formulation;

import io.rebalancer.model.Problem;
import io.rebalancer.model.Side;
import io.rebalancer.model.tax.GainsCurve;
import java.util.Arrays;

/** Divides one asset's domain into the pieces of its {@link PiecewiseTerms}. */
final class PiecewiseTermsBuilder {
  /** The ratio between successive initial breakpoints, for a charge with a power term. */
  private static final double BREAKPOINT_RATIO = 3;

  private static final double[] NO_BREAKPOINTS = {};

  private final Problem problem;
  private final int asset;
  private final TradeDomain domain;
  private final TermColumns columns;
  private final GainsCurve gains;
  private double[] buyBreakpoints;
  private double[] sellBreakpoints;

  PiecewiseTermsBuilder(Problem problem, int asset, TradeDomain domain, TermColumns columns) {
    this.problem = problem;
    this.asset = asset;
    this.domain = domain;
    this.columns = columns;
    buyBreakpoints = initialBreakpoints(domain.high);
    sellBreakpoints = initialBreakpoints(-Math.max(domain.low, domain.exitTrade));
    gains = columns.countsGains && domain.low < 0 ? GainsCurve.of(problem, asset) : GainsCurve.NONE;
  }

  private double[] initialBreakpoints(double end) {
    if (!(end > 0)) {
      return NO_BREAKPOINTS;
    }
    if (columns.allExact) {
      return new double[] {0, end};
    }
    double[] inner = new double[5];
    for (int k = 0; k < inner.length; k++) {
      double size = end / Math.pow(BREAKPOINT_RATIO, inner.length - k);
      inner[k] = domain.integral ? Math.ceil(size) : size;
    }
    return PiecewiseLinear.union(new double[] {0, end}, inner);
  }

  boolean isExact(int column) {
    return columns.exact[column];
  }

  /** The exact term of a column of fees, taxes and gains tax. */
  double exactTerm(int column, double x) {
    SeparableSum sum = columns.sums[column];
    double shares = x * domain.sharesPerUnit;
    return (sum.fees() == 0 ? 0 : sum.fees() * problem.fee(asset, shares))
        + (sum.taxes() == 0 ? 0 : sum.taxes() * problem.tax(asset, shares))
        + sum.gainsTax() * gains.taxOn(-shares);
  }

  boolean addBreakpoint(double x) {
    double[] before = x > 0 ? buyBreakpoints : sellBreakpoints;
    double[] after = PiecewiseLinear.union(before, new double[] {Math.abs(x)});
    if (x == 0 || x < domain.exitTrade || after.length == before.length) {
      return false;
    }
    if (x > 0) {
      buyBreakpoints = after;
    } else {
      sellBreakpoints = after;
    }
    return true;
  }

  void build(PiecewiseTerms terms) {
    if (domain.allowsRemainderSale) {
      appendRemainderSale(terms);
    }
    if (domain.low < 0 && domain.exitTrade < 0 && domain.high >= domain.exitTrade) {
      appendSide(terms, Side.SELL, sellBreakpoints);
    }
    if (domain.low <= 0 && domain.high >= 0 && (domain.exitTrade == 0 || domain.entryTrade <= 0)) {
      double[] values = columns.values(0, 0, 0, 0, 0, domain.exitTrade < 0, false);
      terms.append(0, 0, values, values, spacing());
    }
    if (domain.high > 0) {
      appendSide(terms, Side.BUY, buyBreakpoints);
    }
  }

  /** Its charges are exact, because a convex one is underestimated only at whole lots. */
  private void appendRemainderSale(PiecewiseTerms terms) {
    double shares = problem.held(asset);
    double[] values =
        columns.values(
            problem.fee(asset, -shares),
            problem.tax(asset, -shares),
            shares * problem.price(asset),
            gains.gainOn(shares),
            gains.taxOn(shares),
            false,
            true);
    terms.append(domain.fullSale, domain.fullSale, values, values, spacing());
  }

  /** The fees and the taxes of one side, in money, by the trade's size. */
  private record SideCharges(PiecewiseLinear fees, PiecewiseLinear taxes) {}

  private void appendSide(PiecewiseTerms terms, Side side, double[] breakpoints) {
    ChargeUnderestimator underestimator =
        new ChargeUnderestimator(problem, asset, side, domain.sharesPerUnit, breakpoints);
    SideCharges charges =
        new SideCharges(underestimator.of(columns.feeRules), underestimator.of(columns.taxRules));
    double[] corners = PiecewiseLinear.union(charges.fees.xs, charges.taxes.xs);
    boolean jumps = columns.countsTrades || charges.fees.at(0) > 0 || charges.taxes.at(0) > 0;
    double minTradeSize = Math.max(domain.minTradeSize, jumps ? TradeDomain.DUST : 0);
    double entryTrade =
        Math.max(
            domain.entryTrade, domain.exitTrade + (columns.countsPositions ? TradeDomain.DUST : 0));
    double lowest = Math.max(entryTrade, domain.low);
    if (side == Side.BUY) {
      appendRange(terms, charges, corners, Math.max(minTradeSize, lowest), domain.high);
      return;
    }
    if (domain.low <= domain.exitTrade
        && -domain.exitTrade >= domain.minTradeSize - (domain.integral ? 0 : TradeDomain.NEAR)) {
      double[] values = valuesAt(charges, domain.exitTrade, false);
      terms.append(domain.exitTrade, domain.exitTrade, values, values, spacing());
    }
    double[] lotEnds = new double[gains.size()];
    Arrays.setAll(lotEnds, k -> gains.shares(k) / domain.sharesPerUnit);
    corners = PiecewiseLinear.union(corners, lotEnds);
    double[] mirrored = new double[corners.length];
    for (int k = 0; k < corners.length; k++) {
      mirrored[k] = -corners[corners.length - 1 - k];
    }
    appendRange(terms, charges, mirrored, lowest, Math.min(0 - minTradeSize, domain.high));
  }

  private void appendRange(
      PiecewiseTerms terms, SideCharges charges, double[] corners, double from, double to) {
    double start = from;
    for (int k = 0; start <= to; k++) {
      double corner = k < corners.length ? Math.min(corners[k], to) : to;
      double end = domain.integral ? Math.floor(corner) : corner;
      if (end >= start && (domain.integral || end > start || end == to)) {
        terms.append(
            start, end, valuesAt(charges, start, true), valuesAt(charges, end, true), spacing());
        start = end == to ? Double.POSITIVE_INFINITY : end + spacing();
      }
    }
  }

  /** Each column's term at the trade x. At 0 it gives the limit from the side of the charges. */
  private double[] valuesAt(SideCharges charges, double x, boolean position) {
    double size = Math.abs(x);
    double sold = -x * domain.sharesPerUnit;
    return columns.values(
        charges.fees.at(size),
        charges.taxes.at(size),
        size * domain.step * problem.capital(),
        gains.gainOn(sold),
        gains.taxOn(sold),
        position,
        true);
  }

  private double spacing() {
    return domain.integral ? 1 : 0;
  }
}
