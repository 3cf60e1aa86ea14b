package io.rebalancer.solver.formulation;

import java.util.Arrays;

/**
 * One asset's allowed trades as intervals in increasing order, on each of which its term in every
 * separable row is linear. Trades between the pieces are forbidden.
 *
 * <p>The terms never exceed the exact ones, so a bound on them is valid. {@link #addBreakpoint}
 * makes them exact at one more trade.
 */
public final class PiecewiseTerms {
  private final PiecewiseTermsBuilder builder;
  private final int separableCount;

  public int pieces;
  public double[] from = new double[4];
  public double[] to = new double[4];

  /**
   * The term of separable row j at {@code from[p]} is {@code startValue[p * separableCount + j]}.
   */
  public double[] startValue;

  public double[] slope;

  PiecewiseTerms(PiecewiseTermsBuilder builder, int separableCount) {
    this.builder = builder;
    this.separableCount = separableCount;
    startValue = new double[4 * separableCount];
    slope = new double[4 * separableCount];
    builder.build(this);
  }

  /** The last piece that starts at or before x. */
  public int pieceAt(double x) {
    int piece = 0;
    while (piece + 1 < pieces && from[piece + 1] <= x) {
      piece++;
    }
    return piece;
  }

  public double term(int piece, int constraint, double x) {
    return startValue[piece * separableCount + constraint]
        + slope[piece * separableCount + constraint] * (x - from[piece]);
  }

  public boolean allows(double x) {
    int piece = pieceAt(x);
    return from[piece] <= x && x <= to[piece];
  }

  /** The greatest allowed trade up to x. It is above x if there is none. */
  public double atOrBelow(double x) {
    int piece = pieceAt(x);
    return Vectors.clamp(x, from[piece], to[piece]);
  }

  /** The least allowed trade from x on. It is below x if there is none. */
  public double atOrAbove(double x) {
    int piece = pieceAt(x);
    return x > to[piece] && piece + 1 < pieces ? from[piece + 1] : atOrBelow(x);
  }

  /** The length of the range if some term is not convex on it, or else its widest gap of trades. */
  public double widestNonconvexSpan(double low, double high) {
    double widest = 0;
    for (int p = pieceAt(low); p + 1 < pieces && from[p + 1] <= high; p++) {
      double gap = from[p + 1] - to[p];
      widest = Math.max(widest, gap);
      for (int j = 0; j < separableCount; j++) {
        double before = to[p] > from[p] ? slope[p * separableCount + j] : Double.NEGATIVE_INFINITY;
        double across = gap > 0 ? (term(p + 1, j, from[p + 1]) - term(p, j, to[p])) / gap : before;
        double after = to[p + 1] > from[p + 1] ? slope[(p + 1) * separableCount + j] : across;
        if (Math.max(before - across, across - after) > 1e-9 * Math.abs(across)) {
          return high - low;
        }
      }
    }
    return widest;
  }

  /** By how much a constraint's exact term exceeds the piecewise one, at an allowed trade. */
  public double underestimate(int constraint, double x) {
    return builder.isExact(constraint)
        ? 0
        : builder.exactTerm(constraint, x) - term(pieceAt(x), constraint, x);
  }

  /** Returns false if the terms could not be made more exact at x. */
  boolean addBreakpoint(double x) {
    if (!builder.addBreakpoint(x)) {
      return false;
    }
    pieces = 0;
    builder.build(this);
    return true;
  }

  /**
   * Adds a piece with the terms {@code first} and {@code last} at its ends. If it starts within
   * {@code spacing} of the last piece and is collinear with it, that piece is extended instead.
   */
  void append(double start, double end, double[] first, double[] last, double spacing) {
    if (pieces > 0 && start - to[pieces - 1] <= spacing && continues(start, end, first, last)) {
      int piece = pieces - 1;
      to[piece] = end;
      for (int j = 0; j < separableCount && end > from[piece]; j++) {
        slope[piece * separableCount + j] =
            (last[j] - startValue[piece * separableCount + j]) / (end - from[piece]);
      }
      return;
    }
    if (pieces == from.length) {
      from = Arrays.copyOf(from, 2 * pieces);
      to = Arrays.copyOf(to, 2 * pieces);
      startValue = Arrays.copyOf(startValue, 2 * pieces * separableCount);
      slope = Arrays.copyOf(slope, 2 * pieces * separableCount);
    }
    from[pieces] = start;
    to[pieces] = end;
    for (int j = 0; j < separableCount; j++) {
      startValue[pieces * separableCount + j] = first[j];
      slope[pieces * separableCount + j] = end > start ? (last[j] - first[j]) / (end - start) : 0;
    }
    pieces++;
  }

  private boolean continues(double start, double end, double[] first, double[] last) {
    int piece = pieces - 1;
    double length = end - from[piece];
    for (int j = 0; j < separableCount; j++) {
      double origin = startValue[piece * separableCount + j];
      double joined = length > 0 ? (last[j] - origin) / length : 0;
      double offAtStart = origin + joined * (start - from[piece]) - first[j];
      double offAtJoint = (joined - slope[piece * separableCount + j]) * (to[piece] - from[piece]);
      if (Math.abs(offAtStart) + Math.abs(offAtJoint) > 1e-14 * Math.abs(origin + last[j])) {
        return false;
      }
    }
    return true;
  }
}
