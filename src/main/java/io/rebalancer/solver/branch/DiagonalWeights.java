package io.rebalancer.solver.branch;

import io.rebalancer.solver.formulation.PiecewiseTerms;
import io.rebalancer.solver.formulation.ScaledProblem;
import io.rebalancer.solver.formulation.Vectors;

/**
 * Estimates the importance of each asset's entry of D to the bound: the squared distance between
 * the trades that the relaxation will combine. A poor estimate only slows the search.
 */
final class DiagonalWeights {
  /**
   * An asset that the root does not trade is less likely to be fractional further down the tree.
   */
  private static final double UNMOVED_FACTOR = 0.2;

  /**
   * An asset that could close less than this share of the gap gets none of D, which leaves more for
   * the others.
   */
  private static final double NEGLIGIBLE = 1e-3;

  private static final double UNMOVED = 1e-9;

  private DiagonalWeights() {}

  static double[] of(ScaledProblem scaled, double[] weights, double gap) {
    double[] moved = new double[scaled.size];
    double sum = 0;
    int count = 0;
    for (int i = 0; i < moved.length; i++) {
      double leastTrade = Vectors.clamp(0, scaled.low[i], scaled.high[i]);
      moved[i] = Math.abs(weights[i] - scaled.weight(i, leastTrade));
      sum += moved[i];
      count += moved[i] > UNMOVED ? 1 : 0;
    }
    double typical = count == 0 ? 1 : sum / count;
    double[] importance = new double[scaled.size];
    for (int i = 0; i < importance.length; i++) {
      double spread = squaredSpread(scaled, i, typical);
      if (spread * scaled.risk.entry(i, i) > NEGLIGIBLE * gap) {
        importance[i] = moved[i] > UNMOVED ? spread : UNMOVED_FACTOR * spread;
      }
    }
    return importance;
  }

  private static double squaredSpread(ScaledProblem scaled, int i, double typicalMove) {
    double step = scaled.step[i];
    double betweenLots = scaled.integral[i] ? step * Math.min(step, 2 * typicalMove) : 0;
    PiecewiseTerms terms = scaled.terms[i];
    if (terms == null) {
      return betweenLots;
    }
    double nonconvexSpan =
        Math.min(terms.widestNonconvexSpan(scaled.low[i], scaled.high[i]) * step, typicalMove);
    return Math.max(betweenLots, nonconvexSpan * nonconvexSpan);
  }
}
