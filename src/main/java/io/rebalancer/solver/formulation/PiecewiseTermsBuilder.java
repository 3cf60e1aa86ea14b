package io.rebalancer.solver.formulation;

import io.rebalancer.model.Charge;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Side;
import java.util.List;

/** Divides one asset's domain into the pieces of its {@link PiecewiseTerms}. */
final class PiecewiseTermsBuilder {
  /** The ratio between successive initial breakpoints, for a charge with a power term. */
  private static final double BREAKPOINT_RATIO = 3;

  private final Problem problem;
  private final int asset;
  private final TradeDomain domain;
  private final List<SeparableConstraint> constraints;
  private final boolean[] exact;
  private double[] buyBreakpoints;
  private double[] sellBreakpoints;

  PiecewiseTermsBuilder(
      Problem problem, int asset, TradeDomain domain, List<SeparableConstraint> constraints) {
    this.problem = problem;
    this.asset = asset;
    this.domain = domain;
    this.constraints = constraints;
    exact = new boolean[constraints.size()];
    boolean hasPower = false;
    for (int j = 0; j < exact.length; j++) {
      exact[j] = true;
      for (Charge rule : rules(constraints.get(j))) {
        exact[j] &= rule.power() == null;
      }
      hasPower |= !exact[j];
    }
    buyBreakpoints = initialBreakpoints(domain.high, hasPower);
    sellBreakpoints = initialBreakpoints(-domain.low, hasPower);
  }

  private double[] initialBreakpoints(double end, boolean hasPower) {
    if (!(end > 0)) {
      return new double[0];
    }
    double[] inner = new double[hasPower ? 5 : 0];
    for (int k = 0; k < inner.length; k++) {
      double size = end / Math.pow(BREAKPOINT_RATIO, k + 1);
      inner[k] = domain.integral ? Math.ceil(size) : size;
    }
    return PiecewiseLinear.union(new double[] {0, end}, inner);
  }

  private List<Charge> rules(SeparableConstraint constraint) {
    return switch (constraint.quantity()) {
      case FEES -> problem.subscription().fees();
      case TAXES -> problem.subscription().taxes();
      case TURNOVER, POSITIONS, TRADES -> List.of();
    };
  }

  boolean isExact(int constraint) {
    return exact[constraint];
  }

  /** The exact, scaled term of the constraint on fees or on taxes. */
  double exactTerm(int index, double x) {
    SeparableConstraint constraint = constraints.get(index);
    double shares = x * domain.sharesPerUnit;
    boolean fees = constraint.quantity() == SeparableConstraint.SummedQuantity.FEES;
    return constraint.scale() * (fees ? problem.fee(asset, shares) : problem.tax(asset, shares));
  }

  boolean addBreakpoint(double x) {
    double[] before = x > 0 ? buyBreakpoints : sellBreakpoints;
    double[] after = PiecewiseLinear.union(before, new double[] {Math.abs(x)});
    if (x == 0 || after.length == before.length) {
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
    if (domain.low < 0) {
      appendSide(terms, Side.SELL, sellBreakpoints);
    }
    if (domain.low <= 0 && domain.high >= 0 && (domain.exitTrade == 0 || domain.entryTrade <= 0)) {
      double[] values = valuesAt(new PiecewiseLinear[0], 0, domain.exitTrade < 0);
      terms.append(0, 0, values, values, spacing());
    }
    if (domain.high > 0) {
      appendSide(terms, Side.BUY, buyBreakpoints);
    }
  }

  private void appendSide(PiecewiseTerms terms, Side side, double[] breakpoints) {
    ChargeUnderestimator charges =
        new ChargeUnderestimator(problem, asset, side, domain.sharesPerUnit, breakpoints);
    double end = breakpoints[breakpoints.length - 1];
    PiecewiseLinear[] lines = new PiecewiseLinear[constraints.size()];
    double[] corners = {};
    boolean jumps = false;
    boolean countsPositions = false;
    for (int j = 0; j < lines.length; j++) {
      lines[j] =
          switch (constraints.get(j).quantity()) {
            case FEES, TAXES -> charges.of(rules(constraints.get(j)));
            case TURNOVER -> PiecewiseLinear.line(0, domain.step * problem.capital(), end);
            case TRADES -> PiecewiseLinear.line(1, 0, end);
            case POSITIONS -> PiecewiseLinear.line(0, 0, end);
          };
      corners = PiecewiseLinear.union(corners, lines[j].xs);
      jumps |= lines[j].at(0) > 0;
      countsPositions |=
          constraints.get(j).quantity() == SeparableConstraint.SummedQuantity.POSITIONS;
    }
    double minTradeSize = Math.max(domain.minTradeSize, jumps ? TradeDomain.DUST : 0);
    double entryTrade =
        Math.max(domain.entryTrade, domain.exitTrade + (countsPositions ? TradeDomain.DUST : 0));
    if (side == Side.BUY) {
      appendRange(terms, lines, corners, Math.max(minTradeSize, entryTrade), domain.high);
      return;
    }
    if (-domain.exitTrade >= domain.minTradeSize - (domain.integral ? 0 : TradeDomain.NEAR)) {
      double[] values = valuesAt(lines, domain.exitTrade, false);
      terms.append(domain.exitTrade, domain.exitTrade, values, values, spacing());
    }
    double[] mirrored = new double[corners.length];
    for (int k = 0; k < corners.length; k++) {
      mirrored[k] = -corners[corners.length - 1 - k];
    }
    appendRange(terms, lines, mirrored, entryTrade, Math.min(0 - minTradeSize, domain.high));
  }

  private void appendRange(
      PiecewiseTerms terms, PiecewiseLinear[] lines, double[] corners, double from, double to) {
    double start = from;
    for (int k = 0; start <= to; k++) {
      double corner = k < corners.length ? Math.min(corners[k], to) : to;
      double end = domain.integral ? Math.floor(corner) : corner;
      if (end >= start && (domain.integral || end > start || end == to)) {
        terms.append(
            start, end, valuesAt(lines, start, true), valuesAt(lines, end, true), spacing());
        start = end == to ? Double.POSITIVE_INFINITY : end + spacing();
      }
    }
  }

  /** Each constraint's term at the trade x. With no lines, the terms of not trading. */
  private double[] valuesAt(PiecewiseLinear[] lines, double x, boolean position) {
    double[] values = new double[constraints.size()];
    for (int j = 0; j < values.length; j++) {
      SeparableConstraint constraint = constraints.get(j);
      if (constraint.quantity() == SeparableConstraint.SummedQuantity.POSITIONS) {
        values[j] = position ? constraint.scale() : 0;
      } else if (lines.length > 0) {
        values[j] = constraint.scale() * lines[j].at(Math.abs(x));
      }
    }
    return values;
  }

  private double spacing() {
    return domain.integral ? 1 : 0;
  }
}
