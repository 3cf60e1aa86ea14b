package io.rebalancer.solver.branch;

import io.rebalancer.solver.formulation.PiecewiseTerms;
import io.rebalancer.solver.formulation.ScaledProblem;
import io.rebalancer.solver.formulation.Vectors;
import io.rebalancer.solver.relaxation.FractionalTrades;
import java.util.Arrays;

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

  /**
   * Moves an estimate toward what a solved root shows. The bound's slope in dᵢ is the variance of
   * the weights that it combines for asset i. That slope jumps as D changes, so it is averaged.
   *
   * @param rounds how many roots the estimate has seen before this one
   */
  static double[] updated(double[] importance, RootNode root, int rounds) {
    FractionalTrades trades = root.fractional;
    double[] slopes = new double[importance.length];
    for (int i = 0; i < slopes.length; i++) {
      double step = root.scaled.step[i];
      slopes[i] =
          (trades.mean[i] - trades.least[i]) * (trades.greatest[i] - trades.mean[i]) * step * step;
    }
    double[] updated = new double[importance.length];
    double share = 1.0 / (rounds + 2);
    addScaledToSum(updated, importance, 1 - share);
    addScaledToSum(updated, slopes, share);
    return updated;
  }

  private static void addScaledToSum(double[] target, double[] values, double sum) {
    double total = Arrays.stream(values).sum();
    Vectors.add(target, total > 0 ? sum / total : 0, values, values.length);
  }
}
