package io.rebalancer.solver.relaxation;

import io.rebalancer.solver.formulation.PiecewiseTerms;
import io.rebalancer.solver.formulation.ScaledProblem;
import io.rebalancer.solver.formulation.Vectors;

/**
 * The Lagrangian subproblem of one asset: minimise {@code reducedCost * u + d * u² + cost(x) + Σ
 * λⱼφⱼ(x)} over its allowed trades. It is solved exactly, piece by piece, so a jump or a concave
 * stretch costs no accuracy.
 */
final class AssetSubproblem {
  private final ScaledProblem scaled;
  private final double[] diagonal;
  private final int firstSeparableRow;
  private final int separableCount;
  private final int columns;

  /** 1, except while the rows alone are minimised. */
  private double costWeight = 1;

  /** The spacing of the trades that {@link #bestOnGrid} looks at, besides the ends of pieces. */
  private final double[] stride;

  private double gridSpacing = -1;
  private boolean coarse;

  /** The value at the trade that {@link #best} last returned. */
  double bestValue;

  AssetSubproblem(ScaledProblem scaled, double[] diagonal) {
    this.scaled = scaled;
    this.diagonal = diagonal;
    firstSeparableRow = scaled.rows.firstSeparable;
    columns = scaled.columnCount();
    separableCount = scaled.rows.separableCount;
    stride = new double[scaled.size];
  }

  /** Sets the grid's spacing to about this weight, for assets that can trade more finely. */
  void setGridSpacing(double weight) {
    if (weight != gridSpacing) {
      gridSpacing = weight;
      coarse = false;
      for (int i = 0; i < stride.length; i++) {
        double wanted = Math.scalb(1.0, Math.getExponent(weight / scaled.step[i]));
        stride[i] = diagonal[i] > 0 ? Math.max(finestStride(i), wanted) : finestStride(i);
        coarse |= isCoarse(i);
      }
    }
  }

  private double finestStride(int i) {
    return scaled.integral[i] ? 1 : 0;
  }

  boolean isCoarse() {
    return coarse;
  }

  /** Whether the grid leaves out trades that may be an asset's best. */
  boolean isCoarse(int i) {
    return stride[i] > finestStride(i);
  }

  double value(int i, double x, double reducedCost, double[] multipliers) {
    PiecewiseTerms terms = scaled.terms[i];
    double penalty = terms == null ? 0 : penalty(terms, terms.pieceAt(x), x, multipliers);
    return quadraticPart(i, x, reducedCost, diagonal[i]) + penalty;
  }

  private double quadraticPart(int i, double x, double reducedCost, double d) {
    double u = scaled.weight(i, x);
    return u * (reducedCost + d * u);
  }

  private double penalty(PiecewiseTerms terms, int piece, double x, double[] multipliers) {
    double sum = columns > separableCount ? costWeight * terms.term(piece, separableCount, x) : 0;
    for (int j = 0; j < separableCount; j++) {
      sum += multipliers[firstSeparableRow + j] * terms.term(piece, j, x);
    }
    return sum;
  }

  private double penaltySlope(PiecewiseTerms terms, int piece, double[] multipliers) {
    double sum =
        columns > separableCount ? costWeight * terms.slope[piece * columns + separableCount] : 0;
    for (int j = 0; j < separableCount; j++) {
      sum += multipliers[firstSeparableRow + j] * terms.slope[piece * columns + j];
    }
    return sum;
  }

  /** The exact minimiser. Its value is left in {@link #bestValue}. */
  double best(int i, double low, double high, double reducedCost, double[] multipliers) {
    return best(i, low, high, reducedCost, diagonal[i], finestStride(i), multipliers);
  }

  /** The minimiser on the grid. It steers the method, but its value is no bound. */
  double bestOnGrid(int i, double low, double high, double reducedCost, double[] multipliers) {
    return best(i, low, high, reducedCost, diagonal[i], stride[i], multipliers);
  }

  /** The minimum without the objective: the asset's least weighted row activity. */
  double minRowActivity(int i, double low, double high, double reducedCost, double[] multipliers) {
    costWeight = 0;
    best(i, low, high, reducedCost, 0, 0, multipliers);
    costWeight = 1;
    return bestValue;
  }

  private double best(
      int i,
      double low,
      double high,
      double reducedCost,
      double d,
      double spacing,
      double[] multipliers) {
    PiecewiseTerms terms = scaled.terms[i];
    double step = scaled.step[i];
    double curvature = d * step * step;
    double slopeAtZero = (reducedCost + 2 * d * scaled.base[i]) * step;
    if (terms == null) {
      double x = argminOfParabola(curvature, slopeAtZero, low, high, spacing);
      bestValue = quadraticPart(i, x, reducedCost, d);
      return x;
    }
    double best = low;
    double least = Double.POSITIVE_INFINITY;
    for (int p = terms.pieceAt(low); p < terms.pieces && terms.from[p] <= high; p++) {
      double from = terms.from[p] > low ? terms.from[p] : low;
      double to = terms.to[p] < high ? terms.to[p] : high;
      double slope = slopeAtZero + penaltySlope(terms, p, multipliers);
      double x = argminOfParabola(curvature, slope, from, to, spacing);
      double value = quadraticPart(i, x, reducedCost, d) + penalty(terms, p, x, multipliers);
      if (value < least) {
        least = value;
        best = x;
      }
    }
    bestValue = least;
    return best;
  }

  /**
   * Where {@code curvature * x² + slope * x} is least, among the ends and the multiples of the
   * spacing.
   */
  private static double argminOfParabola(
      double curvature, double slope, double from, double to, double spacing) {
    if (curvature <= 0) {
      return curvature * (from + to) + slope >= 0 ? from : to;
    }
    if (2 * curvature * from + slope >= 0) {
      return from;
    }
    if (2 * curvature * to + slope <= 0) {
      return to;
    }
    double x = -slope / (2 * curvature);
    if (spacing == 0) {
      return x;
    }
    double nearest = Math.rint(x / spacing) * spacing;
    double off = Math.abs(x - nearest);
    if (x - from <= off || to - x <= off) {
      return x - from <= to - x ? from : to;
    }
    return nearest;
  }

  /**
   * The trade furthest toward {@code end} whose value is at most {@code limit}. Rounding errs
   * toward {@code end}, which is safe. The value at {@code bestTrade} must be within the limit.
   */
  double furthestTrade(
      int i, double bestTrade, double end, double limit, double reducedCost, double[] multipliers) {
    PiecewiseTerms terms = scaled.terms[i];
    double step = scaled.step[i];
    double curvature = diagonal[i] * step * step;
    double slopeAtZero = (reducedCost + 2 * diagonal[i] * scaled.base[i]) * step;
    int inward = end > bestTrade ? -1 : 1;
    int p = terms == null ? 0 : terms.pieceAt(end);
    while (true) {
      double from = terms == null ? Double.NEGATIVE_INFINITY : terms.from[p];
      double to = terms == null ? Double.POSITIVE_INFINITY : terms.to[p];
      double outer = Vectors.clamp(end, from, to);
      double inner = Vectors.clamp(bestTrade, from, to);
      double excess = quadraticPart(i, outer, reducedCost, diagonal[i]) - limit;
      double slope = slopeAtZero + 2 * curvature * outer;
      if (terms != null) {
        excess += penalty(terms, p, outer, multipliers);
        slope += penaltySlope(terms, p, multipliers);
      }
      if (excess <= 0) {
        return outer;
      }
      // The first root of excess - descentRate * t + curvature * t², with t measured inward.
      double descentRate = -inward * slope;
      double root = descentRate + Math.sqrt(descentRate * descentRate - 4 * curvature * excess);
      double distance = root > 0 ? 2 * excess / root * (1 - 1e-9) : Double.POSITIVE_INFINITY;
      distance = scaled.integral[i] ? Math.ceil(distance) : distance;
      if (distance <= Math.abs(outer - inner)) {
        return outer + inward * distance;
      }
      if (inner == bestTrade) {
        return bestTrade;
      }
      p += inward;
    }
  }

  /**
   * The reduced cost at which the first trade from x toward {@code end} ties with x, counting the
   * objective's cost but no separable row.
   *
   * <p>A trade at a distance δ in weight adds {@code jump + rate * δ} to the cost, with one jump
   * and rate for each piece. So it ties where the reduced cost pays {@code jump / δ + rate + d * δ}
   * for each unit of δ, beyond the slope of d u² at x. The first to tie is the one that asks least.
   */
  double breakEvenWithCost(int i, double x, double end) {
    PiecewiseTerms terms = scaled.terms(i);
    int direction = end > x ? 1 : -1;
    double step = scaled.step[i];
    double d = diagonal[i];
    int own = terms.pieceAt(x);
    double costAtX = terms.term(own, separableCount, x);
    double least = Double.POSITIVE_INFINITY;
    for (int p = own; p >= 0 && p < terms.pieces; p += direction) {
      double near =
          p == own ? finestStride(i) : direction > 0 ? terms.from[p] - x : x - terms.to[p];
      double far = Math.min(Math.abs(end - x), direction > 0 ? terms.to[p] - x : x - terms.from[p]);
      if (near <= far && far > 0) {
        double rate = direction * terms.slope[p * columns + separableCount] / step;
        double jump = p == own || near == 0 ? 0 : terms.term(p, separableCount, x) - costAtX;
        least = Math.min(least, rate + leastAsk(jump, d, near * step, far * step));
      }
    }
    return -2 * d * scaled.weight(i, x) - direction * least;
  }

  /** The least of {@code jump / δ + d * δ} for δ in a range. */
  private static double leastAsk(double jump, double d, double near, double far) {
    if (jump > 0 && d > 0) {
      double distance = Vectors.clamp(Math.sqrt(jump / d), near, far);
      return jump / distance + d * distance;
    }
    return Math.min((jump == 0 ? 0 : jump / near) + d * near, jump / far + d * far);
  }
}
