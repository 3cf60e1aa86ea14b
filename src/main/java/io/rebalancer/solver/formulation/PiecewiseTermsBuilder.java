package io.rebalancer.solver.formulation;

import io.rebalancer.model.Charge;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Side;
import java.util.List;

/** Cuts one asset's domain into the pieces of its {@link PiecewiseTerms}. */
final class PiecewiseTermsBuilder {
  /** The ratio between the first knots under a power. */
  private static final double KNOT_RATIO = 3;

  private final Problem problem;
  private final int asset;
  private final TradeDomain domain;
  private final List<SeparableConstraint> caps;
  private final boolean[] exact;
  private double[] buyKnots;
  private double[] sellKnots;

  PiecewiseTermsBuilder(
      Problem problem, int asset, TradeDomain domain, List<SeparableConstraint> caps) {
    this.problem = problem;
    this.asset = asset;
    this.domain = domain;
    this.caps = caps;
    exact = new boolean[caps.size()];
    boolean curved = false;
    for (int j = 0; j < exact.length; j++) {
      exact[j] = true;
      for (Charge rule : rules(caps.get(j))) {
        exact[j] &= rule.power() == null;
      }
      curved |= !exact[j];
    }
    buyKnots = firstKnots(domain.high, curved);
    sellKnots = firstKnots(-domain.low, curved);
  }

  private double[] firstKnots(double end, boolean curved) {
    if (!(end > 0)) {
      return new double[0];
    }
    double[] inner = new double[curved ? 5 : 0];
    for (int k = 0; k < inner.length; k++) {
      double size = end / Math.pow(KNOT_RATIO, k + 1);
      inner[k] = domain.whole ? Math.ceil(size) : size;
    }
    return PiecewiseLinear.union(new double[] {0, end}, inner);
  }

  private List<Charge> rules(SeparableConstraint cap) {
    return switch (cap.kind()) {
      case FEES -> problem.subscription().fees();
      case TAXES -> problem.subscription().taxes();
      case TURNOVER, POSITIONS, TRADES -> List.of();
    };
  }

  boolean isExact(int cap) {
    return exact[cap];
  }

  /** The real, scaled term of a cap on fees or taxes. */
  double real(int index, double x) {
    SeparableConstraint cap = caps.get(index);
    double shares = x * domain.sharesPerUnit;
    boolean fees = cap.kind() == SeparableConstraint.Kind.FEES;
    return cap.scale() * (fees ? problem.fee(asset, shares) : problem.tax(asset, shares));
  }

  boolean addKnot(double x) {
    double[] before = x > 0 ? buyKnots : sellKnots;
    double[] after = PiecewiseLinear.union(before, new double[] {Math.abs(x)});
    if (x == 0 || after.length == before.length) {
      return false;
    }
    if (x > 0) {
      buyKnots = after;
    } else {
      sellKnots = after;
    }
    return true;
  }

  void draw(PiecewiseTerms curve) {
    if (domain.low < 0) {
      drawSide(curve, Side.SELL, sellKnots);
    }
    if (domain.low <= 0 && domain.high >= 0 && (domain.exit == 0 || domain.entry <= 0)) {
      double[] terms = terms(new PiecewiseLinear[0], 0, domain.exit < 0);
      curve.append(0, 0, terms, terms, spacing());
    }
    if (domain.high > 0) {
      drawSide(curve, Side.BUY, buyKnots);
    }
  }

  private void drawSide(PiecewiseTerms curve, Side side, double[] knots) {
    ChargeUnderestimator charges =
        new ChargeUnderestimator(problem, asset, side, domain.sharesPerUnit, knots);
    double end = knots[knots.length - 1];
    PiecewiseLinear[] lines = new PiecewiseLinear[caps.size()];
    double[] corners = {};
    boolean jumps = false;
    boolean countsPositions = false;
    for (int j = 0; j < lines.length; j++) {
      lines[j] =
          switch (caps.get(j).kind()) {
            case FEES, TAXES -> charges.of(rules(caps.get(j)));
            case TURNOVER -> PiecewiseLinear.line(0, domain.step * problem.capital(), end);
            case TRADES -> PiecewiseLinear.line(1, 0, end);
            case POSITIONS -> PiecewiseLinear.line(0, 0, end);
          };
      corners = PiecewiseLinear.union(corners, lines[j].xs);
      jumps |= lines[j].at(0) > 0;
      countsPositions |= caps.get(j).kind() == SeparableConstraint.Kind.POSITIONS;
    }
    double least = Math.max(domain.least, jumps ? TradeDomain.DUST : 0);
    double entry = Math.max(domain.entry, domain.exit + (countsPositions ? TradeDomain.DUST : 0));
    if (side == Side.BUY) {
      drawRange(curve, lines, corners, Math.max(least, entry), domain.high);
      return;
    }
    if (-domain.exit >= domain.least - (domain.whole ? 0 : TradeDomain.NEAR)) {
      double[] terms = terms(lines, domain.exit, false);
      curve.append(domain.exit, domain.exit, terms, terms, spacing());
    }
    double[] mirrored = new double[corners.length];
    for (int k = 0; k < corners.length; k++) {
      mirrored[k] = -corners[corners.length - 1 - k];
    }
    drawRange(curve, lines, mirrored, entry, Math.min(0 - least, domain.high));
  }

  private void drawRange(
      PiecewiseTerms curve, PiecewiseLinear[] lines, double[] corners, double from, double to) {
    double start = from;
    for (int k = 0; start <= to; k++) {
      double corner = k < corners.length ? Math.min(corners[k], to) : to;
      double end = domain.whole ? Math.floor(corner) : corner;
      if (end >= start && (domain.whole || end > start || end == to)) {
        curve.append(start, end, terms(lines, start, true), terms(lines, end, true), spacing());
        start = end == to ? Double.POSITIVE_INFINITY : end + spacing();
      }
    }
  }

  /** With no lines, the terms of not trading. */
  private double[] terms(PiecewiseLinear[] lines, double x, boolean position) {
    double[] terms = new double[caps.size()];
    for (int j = 0; j < terms.length; j++) {
      SeparableConstraint cap = caps.get(j);
      if (cap.kind() == SeparableConstraint.Kind.POSITIONS) {
        terms[j] = position ? cap.scale() : 0;
      } else if (lines.length > 0) {
        terms[j] = cap.scale() * lines[j].at(Math.abs(x));
      }
    }
    return terms;
  }

  private double spacing() {
    return domain.whole ? 1 : 0;
  }
}
