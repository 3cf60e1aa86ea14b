package io.rebalancer.solver.relaxation;

import io.rebalancer.solver.formulation.CouplingConstraints;
import io.rebalancer.solver.formulation.ScaledProblem;
import io.rebalancer.solver.formulation.Vectors;

/**
 * Evaluates the Lagrangian dual. Every proof of the branching search rests on this class alone.
 *
 * <p>Split V = Q + D with Q semidefinite and D diagonal. For any weights y and multipliers λ ≥ 0,
 * u'Qu ≥ 2y'Qu - y'Qy, so the objective of every feasible u is at least
 *
 * <pre>
 * constant - y'Qy - λ'limit + Σᵢ min [ priceᵢ uᵢ + dᵢuᵢ² + Σⱼ λⱼφⱼᵢ ],  price = linear + 2Qy + A'λ
 * </pre>
 *
 * with each minimum over one asset's allowed trades. A poor y or λ weakens it, but never breaks it.
 */
final class DualBound {
  private final ScaledProblem scaled;
  private final ActiveSetState state;
  private final AssetSubproblem subproblem;

  /** Each asset's minimum in the last bound. */
  private final double[] assetMinimum;

  DualBound(ScaledProblem scaled, ActiveSetState state, AssetSubproblem subproblem) {
    this.scaled = scaled;
    this.state = state;
    this.subproblem = subproblem;
    assetMinimum = new double[scaled.size];
  }

  /**
   * The bound at the vertex, whose prices must be those of y. {@code rowActivity} starts with Ay.
   *
   * @param toleranceShare the share of the bound that may be gained by taking the rules as exact
   */
  double evaluate(double[] y, double[] rowActivity, double toleranceShare) {
    CouplingConstraints rows = scaled.rows;
    double bound = scaled.constant;
    for (int j = 0; j < rows.size; j++) {
      bound +=
          state.multipliers[j] * ((j < rows.linearCount ? rowActivity[j] / 2 : 0) - rows.limit[j]);
    }
    for (int i = 0; i < assetMinimum.length; i++) {
      double reducedCost = state.reducedCost[i];
      if (reducedCost >= state.minReducedCost[i] && reducedCost <= state.maxReducedCost[i]) {
        assetMinimum[i] = subproblem.value(i, state.bestTrade[i], reducedCost, state.multipliers);
      } else {
        subproblem.best(i, state.low[i], state.high[i], reducedCost, state.multipliers);
        assetMinimum[i] = subproblem.bestValue;
      }
      bound += assetMinimum[i] - y[i] * (reducedCost - scaled.linear[i]) / 2;
    }
    double toleranceTerm = Vectors.dot(state.multipliers, rows.tolerance, rows.size);
    return bound - Math.max(0, toleranceTerm - toleranceShare * Math.abs(bound));
  }

  /** The trade nearest to {@code end} that adds at most {@code maxIncrease} to the last bound. */
  double furthestTrade(int i, double end, double maxIncrease) {
    return end == state.bestTrade[i]
        ? end
        : subproblem.furthestTrade(
            i,
            state.bestTrade[i],
            end,
            assetMinimum[i] + maxIncrease,
            state.reducedCost[i],
            state.multipliers);
  }

  /** Farkas: whether the rows, summed with these weights, are broken by every choice of trades. */
  boolean provesInfeasible(double[] direction) {
    CouplingConstraints rows = scaled.rows;
    double[] weights = new double[rows.size];
    double[] reducedCost = new double[scaled.size];
    double excess = 0;
    for (int j = 0; j < rows.size; j++) {
      weights[j] = Math.max(0, direction[j]);
      excess -= weights[j] * (rows.limit[j] + rows.tolerance[j]);
      if (j < rows.linearCount && weights[j] > 0) {
        Vectors.add(reducedCost, weights[j], rows.coefficients[j], reducedCost.length);
      }
    }
    for (int i = 0; i < reducedCost.length; i++) {
      excess += subproblem.minRowActivity(i, state.low[i], state.high[i], reducedCost[i], weights);
    }
    return excess > 0;
  }
}
