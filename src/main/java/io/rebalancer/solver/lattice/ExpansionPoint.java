package io.rebalancer.solver.lattice;

import io.rebalancer.solver.formulation.CouplingConstraints;
import io.rebalancer.solver.formulation.ScaledProblem;
import io.rebalancer.solver.formulation.Vectors;

/**
 * The optimum y of a relaxation that splits V = Q + D. The objective at any weights u is exactly
 *
 * <pre>
 * bound + (u - y)'Q(u - y) + Σᵢ ownᵢ(xᵢ) + Σⱼ λⱼ slackⱼ(u)
 * </pre>
 *
 * where j runs over the linear rows, and ownᵢ is a parabola whose least value over the asset's
 * allowed lots is 0. So no term is below 0 for a feasible u.
 */
public final class ExpansionPoint {
  final double bound;
  final double[] trades;
  final double[] multipliers;
  final double[] slack;

  /** At δ lots from the centre, an asset's own term is {@code level + δ * (slope + bend * δ)}. */
  final double[] level;

  final double[] slope;
  final double[] bend;

  private final ScaledProblem instance;

  /** Takes any D ≥ 0, trades in range and λ ≥ 0. The nearer to optimal, the higher the bound. */
  public ExpansionPoint(
      ScaledProblem instance, double[] diagonal, double[] trades, double[] multipliers) {
    CouplingConstraints rows = instance.rows;
    this.instance = instance;
    this.trades = trades;
    this.multipliers = multipliers;
    double[] y = new double[instance.size];
    for (int i = 0; i < y.length; i++) {
      y[i] = instance.weight(i, trades[i]);
    }
    slope = instance.gradient(y);
    double value = instance.objective(y, slope);
    slack = new double[rows.linear];
    for (int j = 0; j < rows.linear; j++) {
      slack[j] = rows.limit[j] + rows.tolerance[j] - Vectors.dot(rows.coefficients[j], y, y.length);
      value -= multipliers[j] * slack[j];
      Vectors.add(slope, multipliers[j], rows.coefficients[j], y.length);
    }
    level = new double[y.length];
    bend = new double[y.length];
    for (int i = 0; i < y.length; i++) {
      slope[i] *= instance.step[i];
      bend[i] = diagonal[i] * instance.step[i] * instance.step[i];
      double least = leastOwn(i);
      level[i] = -least;
      value += least;
    }
    bound = value;
  }

  private double leastOwn(int i) {
    double low = instance.low[i];
    double high = instance.high[i];
    if (bend[i] == 0 || low == high) {
      return own(i, slope[i] >= 0 ? low : high);
    }
    double x = Vectors.clamp(trades[i] - slope[i] / (2 * bend[i]), low, high);
    return Math.min(own(i, instance.atOrBelow(i, x)), own(i, instance.atOrAbove(i, x)));
  }

  private double own(int i, double x) {
    double distance = x - trades[i];
    return level[i] + distance * (slope[i] + bend[i] * distance);
  }

  /** The least own term of any trade but the centre's, or 0 if the asset has no reason to stay. */
  double costOfLeaving(int i) {
    double x = trades[i];
    if (level[i] > 0 || x != instance.atOrBelow(i, x)) {
      return 0;
    }
    double none = Double.POSITIVE_INFINITY;
    return Math.min(
        x > instance.low[i] ? own(i, instance.atOrBelow(i, x - 1)) : none,
        x < instance.high[i] ? own(i, instance.atOrAbove(i, x + 1)) : none);
  }

  /** An entry of Q, by the lot. */
  double entry(int i, int j) {
    double whole = instance.risk.entry(i, j) * instance.step[i] * instance.step[j];
    return i == j ? whole - bend[i] : whole;
  }
}
