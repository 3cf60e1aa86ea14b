package io.rebalancer.solver.formulation;

import java.util.Arrays;

/**
 * One asset's allowed trades as rising pieces, on each of which every cap's term is linear.
 *
 * <p>The terms are never above the real ones. {@link #sharpen} makes them exact at one more trade.
 */
public final class PiecewiseTerms {
  private final PiecewiseTermsBuilder drawing;
  private final int caps;

  public int pieces;
  public double[] from = new double[4];
  public double[] to = new double[4];

  /** The term of cap j at {@code from[p]} is {@code level[p * caps + j]}. */
  public double[] level;

  public double[] slope;

  PiecewiseTerms(PiecewiseTermsBuilder drawing, int caps) {
    this.drawing = drawing;
    this.caps = caps;
    level = new double[4 * caps];
    slope = new double[4 * caps];
    drawing.draw(this);
  }

  /** The last piece that starts at or before x. */
  public int pieceAt(double x) {
    int piece = 0;
    while (piece + 1 < pieces && from[piece + 1] <= x) {
      piece++;
    }
    return piece;
  }

  public double term(int piece, int cap, double x) {
    return level[piece * caps + cap] + slope[piece * caps + cap] * (x - from[piece]);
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

  /** The longest stretch between two trades over which the terms are not convex or have a gap. */
  public double widestBend(double low, double high) {
    double widest = 0;
    for (int p = pieceAt(low); p + 1 < pieces && from[p + 1] <= high; p++) {
      double gap = from[p + 1] - to[p];
      widest = Math.max(widest, gap);
      for (int j = 0; j < caps; j++) {
        double before = to[p] > from[p] ? slope[p * caps + j] : Double.NEGATIVE_INFINITY;
        double across = gap > 0 ? (term(p + 1, j, from[p + 1]) - term(p, j, to[p])) / gap : before;
        double after = to[p + 1] > from[p + 1] ? slope[(p + 1) * caps + j] : across;
        if (Math.max(before - across, across - after) > 1e-9 * Math.abs(across)) {
          return high - low;
        }
      }
    }
    return widest;
  }

  /** By how much the real term of a cap exceeds the drawn one at an allowed trade. */
  public double shortfall(int cap, double x) {
    return drawing.isExact(cap) ? 0 : drawing.real(cap, x) - term(pieceAt(x), cap, x);
  }

  /** Returns false if the terms could not be made more exact at x. */
  boolean sharpen(double x) {
    if (!drawing.addKnot(x)) {
      return false;
    }
    pieces = 0;
    drawing.draw(this);
    return true;
  }

  /** Adds a piece, or lengthens the last one if this continues it within {@code spacing}. */
  void append(double start, double end, double[] first, double[] last, double spacing) {
    if (pieces > 0 && start - to[pieces - 1] <= spacing && continues(start, end, first, last)) {
      int piece = pieces - 1;
      to[piece] = end;
      for (int j = 0; j < caps && end > from[piece]; j++) {
        slope[piece * caps + j] = (last[j] - level[piece * caps + j]) / (end - from[piece]);
      }
      return;
    }
    if (pieces == from.length) {
      from = Arrays.copyOf(from, 2 * pieces);
      to = Arrays.copyOf(to, 2 * pieces);
      level = Arrays.copyOf(level, 2 * pieces * caps);
      slope = Arrays.copyOf(slope, 2 * pieces * caps);
    }
    from[pieces] = start;
    to[pieces] = end;
    for (int j = 0; j < caps; j++) {
      level[pieces * caps + j] = first[j];
      slope[pieces * caps + j] = end > start ? (last[j] - first[j]) / (end - start) : 0;
    }
    pieces++;
  }

  private boolean continues(double start, double end, double[] first, double[] last) {
    int piece = pieces - 1;
    double length = end - from[piece];
    for (int j = 0; j < caps; j++) {
      double origin = level[piece * caps + j];
      double joined = length > 0 ? (last[j] - origin) / length : 0;
      double offAtStart = origin + joined * (start - from[piece]) - first[j];
      double offAtJoint = (joined - slope[piece * caps + j]) * (to[piece] - from[piece]);
      if (Math.abs(offAtStart) + Math.abs(offAtJoint) > 1e-14 * Math.abs(origin + last[j])) {
        return false;
      }
    }
    return true;
  }
}
