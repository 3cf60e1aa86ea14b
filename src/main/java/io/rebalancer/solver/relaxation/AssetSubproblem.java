package io.rebalancer.solver.relaxation;

import io.rebalancer.solver.formulation.PiecewiseTerms;
import io.rebalancer.solver.formulation.ScaledProblem;
import io.rebalancer.solver.formulation.Vectors;

/**
 * One asset's own problem: minimise {@code price * u + d * u² + Σ λⱼφⱼ(x)} over its allowed trades.
 * It is solved exactly, piece by piece, so a jump or a concave stretch costs no accuracy.
 */
final class AssetSubproblem {
  private final ScaledProblem instance;
  private final double[] diagonal;
  private final int firstCap;
  private final int caps;

  /** The spacing of the trades that {@link #bestOnGrid} looks at, besides the ends of pieces. */
  private final double[] stride;

  private double coarseness = -1;
  private boolean coarse;

  /** The value at the trade that {@link #best} last returned. */
  double bestValue;

  AssetSubproblem(ScaledProblem instance, double[] diagonal) {
    this.instance = instance;
    this.diagonal = diagonal;
    firstCap = instance.rows.linear;
    caps = instance.rows.caps;
    stride = new double[instance.size];
  }

  /** Spaces the grid about this far apart in weight, for assets that trade more finely. */
  void setCoarseness(double weight) {
    if (weight != coarseness) {
      coarseness = weight;
      coarse = false;
      for (int i = 0; i < stride.length; i++) {
        double wanted = Math.scalb(1.0, Math.getExponent(weight / instance.step[i]));
        stride[i] = diagonal[i] > 0 ? Math.max(finest(i), wanted) : finest(i);
        coarse |= isCoarse(i);
      }
    }
  }

  private double finest(int i) {
    return instance.whole[i] ? 1 : 0;
  }

  boolean isCoarse() {
    return coarse;
  }

  /** Whether the grid leaves out trades that may be an asset's best. */
  boolean isCoarse(int i) {
    return stride[i] > finest(i);
  }

  double value(int i, double x, double price, double[] multipliers) {
    PiecewiseTerms curve = instance.curves[i];
    double charged = curve == null ? 0 : charged(curve, curve.pieceAt(x), x, multipliers);
    return smooth(i, x, price, diagonal[i]) + charged;
  }

  private double smooth(int i, double x, double price, double d) {
    double u = instance.weight(i, x);
    return u * (price + d * u);
  }

  private double charged(PiecewiseTerms curve, int piece, double x, double[] multipliers) {
    double sum = 0;
    for (int j = 0; j < caps; j++) {
      sum += multipliers[firstCap + j] * curve.term(piece, j, x);
    }
    return sum;
  }

  private double chargedSlope(PiecewiseTerms curve, int piece, double[] multipliers) {
    double sum = 0;
    for (int j = 0; j < caps; j++) {
      sum += multipliers[firstCap + j] * curve.slope[piece * caps + j];
    }
    return sum;
  }

  double best(int i, double low, double high, double price, double[] multipliers) {
    return best(i, low, high, price, diagonal[i], finest(i), multipliers);
  }

  double bestOnGrid(int i, double low, double high, double price, double[] multipliers) {
    return best(i, low, high, price, diagonal[i], stride[i], multipliers);
  }

  /** The least value without the objective's part. */
  double leastUse(int i, double low, double high, double price, double[] multipliers) {
    best(i, low, high, price, 0, 0, multipliers);
    return bestValue;
  }

  private double best(
      int i,
      double low,
      double high,
      double price,
      double d,
      double spacing,
      double[] multipliers) {
    PiecewiseTerms curve = instance.curves[i];
    double step = instance.step[i];
    double curvature = d * step * step;
    double slopeAtZero = (price + 2 * d * instance.base[i]) * step;
    if (curve == null) {
      double x = lowest(curvature, slopeAtZero, low, high, spacing);
      bestValue = smooth(i, x, price, d);
      return x;
    }
    double best = low;
    double least = Double.POSITIVE_INFINITY;
    for (int p = curve.pieceAt(low); p < curve.pieces && curve.from[p] <= high; p++) {
      double from = curve.from[p] > low ? curve.from[p] : low;
      double to = curve.to[p] < high ? curve.to[p] : high;
      double slope = slopeAtZero + chargedSlope(curve, p, multipliers);
      double x = lowest(curvature, slope, from, to, spacing);
      double value = smooth(i, x, price, d) + charged(curve, p, x, multipliers);
      if (value < least) {
        least = value;
        best = x;
      }
    }
    bestValue = least;
    return best;
  }

  /** Where {@code curvature * x² + slope * x} is least. */
  private static double lowest(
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
   * The trade nearest to {@code end} whose value is at most {@code limit}, or one a little nearer.
   * The value at {@code key} must be within the limit.
   */
  double reach(int i, double key, double end, double limit, double price, double[] multipliers) {
    PiecewiseTerms curve = instance.curves[i];
    double step = instance.step[i];
    double curvature = diagonal[i] * step * step;
    double slopeAtZero = (price + 2 * diagonal[i] * instance.base[i]) * step;
    int inward = end > key ? -1 : 1;
    int p = curve == null ? 0 : curve.pieceAt(end);
    while (true) {
      double from = curve == null ? Double.NEGATIVE_INFINITY : curve.from[p];
      double to = curve == null ? Double.POSITIVE_INFINITY : curve.to[p];
      double outer = Vectors.clamp(end, from, to);
      double inner = Vectors.clamp(key, from, to);
      double excess = smooth(i, outer, price, diagonal[i]) - limit;
      double slope = slopeAtZero + 2 * curvature * outer;
      if (curve != null) {
        excess += charged(curve, p, outer, multipliers);
        slope += chargedSlope(curve, p, multipliers);
      }
      if (excess <= 0) {
        return outer;
      }
      // The first root of excess - fall * t + curvature * t², walking t inward.
      double fall = -inward * slope;
      double root = fall + Math.sqrt(fall * fall - 4 * curvature * excess);
      double distance = root > 0 ? 2 * excess / root * (1 - 1e-9) : Double.POSITIVE_INFINITY;
      distance = instance.whole[i] ? Math.ceil(distance) : distance;
      if (distance <= Math.abs(outer - inner)) {
        return outer + inward * distance;
      }
      if (inner == key) {
        return key;
      }
      p += inward;
    }
  }
}
