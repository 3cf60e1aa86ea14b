package io.rebalancer.solver.relaxation;

import io.rebalancer.solver.formulation.CouplingConstraints;
import io.rebalancer.solver.formulation.ScaledProblem;
import io.rebalancer.solver.formulation.Vectors;

/**
 * The fast evaluation of the Lagrangian dual, on which every proof of the branch and bound rests.
 * {@link LagrangianBound} gives the formula and why it is valid, and tests hold this class to it.
 *
 * <p>It takes two shortcuts, which cut the work to O(assets):
 *
 * <ul>
 *   <li>It reads the reduced costs r from the {@link ActiveSetState}, and gets y'Qy from them as
 *       (y'(r - linear) - λ'Ay) / 2.
 *   <li>It skips an asset's exact minimum while r is in the range where the kept best trade stays
 *       best.
 * </ul>
 */
final class DualBound {
  /**
   * A nearly singular working set can put y far out, where y'Qy is a sum of huge terms. So beyond a
   * squared length that no portfolio has, this share of it is taken off the bound for rounding.
   */
  private static final double FAR_ROUNDING = 1e-13;

  private static final double FAR = 100;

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
   * The bound at the state's dual point, whose reduced costs must be those of y.
   *
   * @param rowActivity starts with Ay, for the rows that have only a linear part
   * @param toleranceShare the most, as a share of the bound, by which ignoring the rows' tolerance
   *     may raise it
   */
  double evaluate(double[] y, double[] rowActivity, double toleranceShare) {
    CouplingConstraints rows = scaled.rows;
    double bound = scaled.constant;
    for (int j = 0; j < rows.size; j++) {
      double linearPart =
          j < rows.firstSeparable
              ? rowActivity[j]
              : j < rows.linearCount ? Vectors.dot(rows.coefficients[j], y, y.length) : 0;
      bound += state.multipliers[j] * (linearPart / 2 - rows.limit[j]);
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
    bound -= FAR_ROUNDING * Math.max(0, Vectors.dot(y, y, y.length) - FAR);
    double toleranceTerm = Vectors.dot(state.multipliers, rows.tolerance, rows.size);
    return bound - Math.max(0, toleranceTerm - toleranceShare * Math.abs(bound));
  }

  /**
   * Reduced-cost fixing: the trade furthest toward {@code end} that adds at most {@code
   * maxIncrease} to the last bound.
   */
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

  /**
   * Checks a Farkas certificate: whether every choice of trades violates this weighted sum of the
   * rows.
   */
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
