package io.rebalancer.solver.lattice;

import io.rebalancer.solver.formulation.CouplingConstraints;
import io.rebalancer.solver.formulation.ScaledProblem;
import io.rebalancer.solver.formulation.Vectors;

/**
 * The objective, expanded around the optimum y of a relaxation with V = Q + D. At any weights u it
 * is exactly
 *
 * <pre>
 * bound + (u - y)'Q(u - y) + Σᵢ ownᵢ(xᵢ) + Σⱼ λⱼ slackⱼ(u)
 * </pre>
 *
 * where j runs over the linear rows, and asset i's own term is a parabola whose least value over
 * its allowed lots is 0. No term after the first is below 0 for a feasible u, so {@code bound} is a
 * lower bound. It is the Lagrangian dual at (y, λ, D), with multipliers of 0 on the separable rows.
 */
public final class ExpansionPoint {
  final double bound;
  final double[] trades;
  final double[] multipliers;
  final double[] slack;

  /**
   * At δ lots from y, an asset's own term is {@code ownOffset + δ * (ownSlope + ownCurvature * δ)}.
   */
  final double[] ownOffset;

  final double[] ownSlope;
  final double[] ownCurvature;

  private final ScaledProblem scaled;

  /** Takes any D ≥ 0, trades in range and λ ≥ 0. The nearer to optimal, the higher the bound. */
  public ExpansionPoint(
      ScaledProblem scaled, double[] diagonal, double[] trades, double[] multipliers) {
    CouplingConstraints rows = scaled.rows;
    this.scaled = scaled;
    this.trades = trades;
    this.multipliers = multipliers;
    double[] y = new double[scaled.size];
    for (int i = 0; i < y.length; i++) {
      y[i] = scaled.weight(i, trades[i]);
    }
    ownSlope = scaled.gradient(y);
    double value = scaled.quadratic(y, ownSlope);
    slack = new double[rows.linearCount];
    for (int j = 0; j < rows.linearCount; j++) {
      slack[j] = rows.limit[j] + rows.tolerance[j] - Vectors.dot(rows.coefficients[j], y, y.length);
      value -= multipliers[j] * slack[j];
      Vectors.add(ownSlope, multipliers[j], rows.coefficients[j], y.length);
    }
    ownOffset = new double[y.length];
    ownCurvature = new double[y.length];
    for (int i = 0; i < y.length; i++) {
      ownSlope[i] *= scaled.step[i];
      ownCurvature[i] = diagonal[i] * scaled.step[i] * scaled.step[i];
      double least = minOwnTerm(i);
      ownOffset[i] = -least;
      value += least;
    }
    bound = value;
  }

  private double minOwnTerm(int i) {
    double low = scaled.low[i];
    double high = scaled.high[i];
    if (ownCurvature[i] == 0 || low == high) {
      return ownTerm(i, ownSlope[i] >= 0 ? low : high);
    }
    double x = Vectors.clamp(trades[i] - ownSlope[i] / (2 * ownCurvature[i]), low, high);
    return Math.min(ownTerm(i, scaled.atOrBelow(i, x)), ownTerm(i, scaled.atOrAbove(i, x)));
  }

  private double ownTerm(int i, double x) {
    double distance = x - trades[i];
    return ownOffset[i] + distance * (ownSlope[i] + ownCurvature[i] * distance);
  }

  /**
   * The least own term of any trade but y's, or 0 if y's trade is not the asset's best allowed one.
   */
  double cheapestMoveCost(int i) {
    double x = trades[i];
    if (ownOffset[i] > 0 || x != scaled.atOrBelow(i, x)) {
      return 0;
    }
    double none = Double.POSITIVE_INFINITY;
    return Math.min(
        x > scaled.low[i] ? ownTerm(i, scaled.atOrBelow(i, x - 1)) : none,
        x < scaled.high[i] ? ownTerm(i, scaled.atOrAbove(i, x + 1)) : none);
  }

  /** An entry of Q, in lots rather than weights. */
  double entry(int i, int j) {
    double full = scaled.risk.entry(i, j) * scaled.step[i] * scaled.step[j];
    return i == j ? full - ownCurvature[i] : full;
  }
}
