package io.rebalancer.solver.relaxation;

import io.rebalancer.solver.formulation.PiecewiseTerms;
import io.rebalancer.solver.formulation.ScaledProblem;
import io.rebalancer.solver.formulation.Vectors;
import java.util.Arrays;

/**
 * The minimum of {@link AssetSubproblem}, made smooth so that Newton's method applies. Each piece
 * offers its best trade as a candidate, and their values v are combined as −τ log Σ exp(−v / τ).
 * The derivatives are then the mean and the covariance of the candidates, weighted by exp(−v / τ).
 *
 * <p>They are taken by the reduced cost at index 0, and by the separable rows' multipliers from
 * index 1. None of this is a bound.
 */
final class SmoothedSubproblem {
  /** A candidate that is worse than the best by this many τ has no weight. */
  private static final double NEGLIGIBLE = 20;

  /** Lots count as whole once half a lot from the best costs about τ, and as divisible before. */
  private static final double WHOLE_LOT_CURVATURE = 4;

  /** An asset with no specific risk gets this many τ of it, which smooths its minimum too. */
  private static final double LEAST_DIAGONAL = 1000;

  /** The first derivatives: the mean weight, and the mean term in each separable row. */
  final double[] mean;

  /** The second derivatives, negated. */
  final double[][] curvature;

  /** By how much the candidates' mean value exceeds the least. */
  double excess;

  private final ScaledProblem scaled;
  private final double[] diagonal;
  private final int separable;
  private final int columns;
  private final double[] point;

  private int count;
  private int[] pieces = new int[16];
  private double[] trades = new double[16];
  private double[] values = new double[16];
  private boolean[] interior = new boolean[16];
  private double least;
  private double totalWeight;

  SmoothedSubproblem(ScaledProblem scaled, double[] diagonal) {
    this.scaled = scaled;
    this.diagonal = diagonal;
    separable = scaled.rows.separableCount;
    columns = scaled.columnCount();
    mean = new double[1 + separable];
    curvature = new double[1 + separable][1 + separable];
    point = new double[1 + separable];
  }

  /** The smoothed minimum over the trades from low to high. */
  double value(
      int i, double low, double high, double reducedCost, double[] multipliers, double tau) {
    PiecewiseTerms terms = scaled.terms[i];
    count = 0;
    least = Double.POSITIVE_INFINITY;
    if (terms == null) {
      addPiece(i, 0, low, high, reducedCost, 0, 0, tau);
    } else {
      for (int p = terms.pieceAt(low); p < terms.pieces && terms.from[p] <= high; p++) {
        double from = terms.from[p] > low ? terms.from[p] : low;
        double intercept = 0;
        double slope = 0;
        for (int j = 0; j < columns; j++) {
          double weight = j < separable ? multipliers[scaled.rows.firstSeparable + j] : 1;
          intercept += weight * terms.term(p, j, from);
          slope += weight * terms.slope[p * columns + j];
        }
        addPiece(
            i,
            p,
            from,
            terms.to[p] < high ? terms.to[p] : high,
            reducedCost,
            intercept,
            slope,
            tau);
      }
    }
    return weigh(tau);
  }

  private void addPiece(
      int i,
      int piece,
      double from,
      double to,
      double reducedCost,
      double atFrom,
      double slope,
      double tau) {
    double step = scaled.step[i];
    double d = diagonal(i, tau);
    double stationary =
        -((reducedCost + 2 * d * scaled.base[i]) * step + slope) / (2 * d * step * step);
    double x = Vectors.clamp(stationary, from, to);
    boolean inside = x == stationary;
    boolean whole =
        inside && scaled.integral[i] && d * step * step > WHOLE_LOT_CURVATURE * tau && from < to;
    if (whole) {
      x = Math.min(Math.floor(x), to - 1);
    }
    for (int k = whole ? 1 : 0; k >= 0; k--) {
      double u = scaled.weight(i, x + k);
      double value = u * (reducedCost + d * u) + atFrom + slope * (x + k - from);
      if (value < least + NEGLIGIBLE * tau) {
        add(piece, x + k, value, inside && !whole);
      }
    }
  }

  private double diagonal(int i, double tau) {
    return diagonal[i] > LEAST_DIAGONAL * tau ? diagonal[i] : LEAST_DIAGONAL * tau;
  }

  private void add(int piece, double trade, double value, boolean isInterior) {
    if (count == trades.length) {
      pieces = Arrays.copyOf(pieces, 2 * count);
      trades = Arrays.copyOf(trades, 2 * count);
      values = Arrays.copyOf(values, 2 * count);
      interior = Arrays.copyOf(interior, 2 * count);
    }
    pieces[count] = piece;
    trades[count] = trade;
    values[count] = value;
    interior[count++] = isInterior;
    least = value < least ? value : least;
  }

  /** Replaces each candidate's value by its weight. */
  private double weigh(double tau) {
    totalWeight = 0;
    excess = 0;
    for (int c = 0; c < count; c++) {
      double above = values[c] - least;
      values[c] = above == 0 ? 1 : above < NEGLIGIBLE * tau ? Math.exp(-above / tau) : 0;
      totalWeight += values[c];
      excess += values[c] * above;
    }
    excess /= totalWeight;
    return totalWeight == 1 ? least : least - tau * Math.log(totalWeight);
  }

  /** Sets {@link #mean} and {@link #curvature} for the asset of the last {@link #value}. */
  void differentiate(int i, double tau) {
    Arrays.fill(mean, 0);
    for (double[] row : curvature) {
      Arrays.fill(row, 0);
    }
    for (int c = 0; c < count; c++) {
      if (values[c] > 0) {
        setPoint(i, c);
        Vectors.add(mean, values[c] / totalWeight, point, point.length);
      }
    }
    for (int c = 0; c < count; c++) {
      double share = values[c] / totalWeight;
      if (share > 0 && share < 1) {
        setPoint(i, c);
        Vectors.add(point, -1, mean, point.length);
        addOuterProduct(share / tau);
      }
      if (share > 0 && interior[c]) {
        point[0] = 1;
        for (int j = 0; j < separable; j++) {
          point[1 + j] = scaled.terms(i).slope[pieces[c] * columns + j] / scaled.step[i];
        }
        addOuterProduct(share / (2 * diagonal(i, tau)));
      }
    }
  }

  private void setPoint(int i, int candidate) {
    point[0] = scaled.weight(i, trades[candidate]);
    for (int j = 0; j < separable; j++) {
      point[1 + j] = scaled.terms(i).term(pieces[candidate], j, trades[candidate]);
    }
  }

  private void addOuterProduct(double factor) {
    for (int a = 0; a < point.length; a++) {
      Vectors.add(curvature[a], factor * point[a], point, point.length);
    }
  }
}
