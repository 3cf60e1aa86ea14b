package io.rebalancer.solver.formulation;

import java.util.Arrays;

/**
 * One asset's allowed trades as intervals in increasing order, on each of which its separable terms
 * are linear. Trades between the pieces are forbidden.
 *
 * <p>There is a column of terms for each separable row, and then one for the objective's cost if it
 * has one.
 *
 * <p>The terms never exceed the exact ones, so a bound on them is valid. {@link #addBreakpoint}
 * makes them exact at one more trade.
 */
public final class PiecewiseTerms {
  /** The rounding error of a scaled term, which is of size 1 or less where it matters. */
  private static final double ROUNDING = 1e-15;

  /** A scan of this many pieces is quicker than bisecting them. */
  private static final int SCANNED_PIECES = 8;

  private final PiecewiseTermsBuilder builder;
  private final int rowColumns;
  private final int columns;

  public int pieces;
  public double[] from = new double[4];
  public double[] to = new double[4];

  /** The term of column j at {@code from[p]} is {@code startValue[p * columns + j]}. */
  public double[] startValue;

  public double[] slope;

  /** Whether no row's term falls as a purchase grows, and as a sale grows. */
  public boolean growWithPurchase;

  public boolean growWithSale;

  PiecewiseTerms(PiecewiseTermsBuilder builder, int rowColumns, int columns) {
    this.rowColumns = rowColumns;
    this.builder = builder;
    this.columns = columns;
    startValue = new double[4 * columns];
    slope = new double[4 * columns];
    build();
  }

  private void build() {
    pieces = 0;
    builder.build(this);
    growWithPurchase = growOutward(1);
    growWithSale = growOutward(-1);
  }

  private boolean growOutward(int side) {
    for (int j = 0; j < rowColumns; j++) {
      double last = Double.NEGATIVE_INFINITY;
      for (int k = 0; k < pieces; k++) {
        int p = side > 0 ? k : pieces - 1 - k;
        double outer = side > 0 ? to[p] : from[p];
        if (side * outer >= 0) {
          double atInner = term(p, j, Vectors.clamp(0, from[p], to[p]));
          double atOuter = term(p, j, outer);
          if (Math.max(last - atInner, atInner - atOuter) > ROUNDING) {
            return false;
          }
          last = atOuter;
        }
      }
    }
    return true;
  }

  /** The last piece that starts at or before x. */
  public int pieceAt(double x) {
    int piece = 0;
    int end = pieces;
    while (end - piece > SCANNED_PIECES) {
      int middle = (piece + end) >>> 1;
      if (from[middle] <= x) {
        piece = middle;
      } else {
        end = middle;
      }
    }
    while (piece + 1 < end && from[piece + 1] <= x) {
      piece++;
    }
    return piece;
  }

  public double term(int piece, int column, double x) {
    return startValue[piece * columns + column]
        + slope[piece * columns + column] * (x - from[piece]);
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
      for (int j = 0; j < columns; j++) {
        double before = to[p] > from[p] ? slope[p * columns + j] : Double.NEGATIVE_INFINITY;
        double across = gap > 0 ? (term(p + 1, j, from[p + 1]) - term(p, j, to[p])) / gap : before;
        double after = to[p + 1] > from[p + 1] ? slope[(p + 1) * columns + j] : across;
        if (Math.max(before - across, across - after) > 1e-9 * Math.abs(across)) {
          return high - low;
        }
      }
    }
    return widest;
  }

  /** By how much a column's exact term exceeds the piecewise one, at an allowed trade. */
  public double underestimate(int column, double x) {
    return builder.isExact(column) ? 0 : builder.exactTerm(column, x) - term(pieceAt(x), column, x);
  }

  /** Returns false if the terms could not be made more exact at x. */
  boolean addBreakpoint(double x) {
    if (!builder.addBreakpoint(x)) {
      return false;
    }
    build();
    return true;
  }

  /**
   * Adds a piece with the terms {@code first} and {@code last} at its ends. If it starts {@code
   * spacing} after the last piece and is collinear with it, that piece is extended instead.
   */
  void append(double start, double end, double[] first, double[] last, double spacing) {
    if (pieces > 0 && start - to[pieces - 1] == spacing && continues(start, end, first, last)) {
      int piece = pieces - 1;
      to[piece] = end;
      for (int j = 0; j < columns && end > from[piece]; j++) {
        slope[piece * columns + j] =
            (last[j] - startValue[piece * columns + j]) / (end - from[piece]);
      }
      return;
    }
    if (pieces == from.length) {
      from = Arrays.copyOf(from, 2 * pieces);
      to = Arrays.copyOf(to, 2 * pieces);
      startValue = Arrays.copyOf(startValue, 2 * pieces * columns);
      slope = Arrays.copyOf(slope, 2 * pieces * columns);
    }
    from[pieces] = start;
    to[pieces] = end;
    for (int j = 0; j < columns; j++) {
      startValue[pieces * columns + j] = first[j];
      slope[pieces * columns + j] = end > start ? (last[j] - first[j]) / (end - start) : 0;
    }
    pieces++;
  }

  private boolean continues(double start, double end, double[] first, double[] last) {
    int piece = pieces - 1;
    double length = end - from[piece];
    for (int j = 0; j < columns; j++) {
      double origin = startValue[piece * columns + j];
      double joined = length > 0 ? (last[j] - origin) / length : 0;
      double offAtStart = origin + joined * (start - from[piece]) - first[j];
      double offAtJoint = (joined - slope[piece * columns + j]) * (to[piece] - from[piece]);
      if (Math.abs(offAtStart) + Math.abs(offAtJoint) > 1e-14 * Math.abs(origin + last[j])) {
        return false;
      }
    }
    return true;
  }
}
