package io.rebalancer.solver.branch;

import io.rebalancer.solver.formulation.PiecewiseTerms;
import io.rebalancer.solver.formulation.ScaledProblem;
import io.rebalancer.solver.formulation.Vectors;

/**
 * Guesses what each asset's entry of D adds to the bound: the square of the distance between the
 * trades that the relaxation will mix. A poor guess only slows the search.
 */
final class DiagonalWeights {
  /** An asset that the relaxation leaves alone is less likely to be mixed further down. */
  private static final double IDLE = 0.2;

  /** An asset that could close less than this share of the gap leaves V's room to the others. */
  private static final double NEGLIGIBLE = 1e-3;

  private static final double UNMOVED = 1e-9;

  private DiagonalWeights() {}

  static double[] of(ScaledProblem instance, double[] weights, double gap) {
    double[] moved = new double[instance.size];
    double sum = 0;
    int count = 0;
    for (int i = 0; i < moved.length; i++) {
      double leastTrade = Vectors.clamp(0, instance.low[i], instance.high[i]);
      moved[i] = Math.abs(weights[i] - instance.weight(i, leastTrade));
      sum += moved[i];
      count += moved[i] > UNMOVED ? 1 : 0;
    }
    double typical = count == 0 ? 1 : sum / count;
    double[] worth = new double[instance.size];
    for (int i = 0; i < worth.length; i++) {
      double spread = squaredSpread(instance, i, typical);
      if (spread * instance.risk.entry(i, i) > NEGLIGIBLE * gap) {
        worth[i] = moved[i] > UNMOVED ? spread : IDLE * spread;
      }
    }
    return worth;
  }

  private static double squaredSpread(ScaledProblem instance, int i, double typicalMove) {
    double step = instance.step[i];
    double betweenLots = instance.whole[i] ? step * Math.min(step, 2 * typicalMove) : 0;
    PiecewiseTerms curve = instance.curves[i];
    if (curve == null) {
      return betweenLots;
    }
    double bend = Math.min(curve.widestBend(instance.low[i], instance.high[i]) * step, typicalMove);
    return Math.max(betweenLots, bend * bend);
  }
}
