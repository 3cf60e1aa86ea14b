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
  private final ScaledProblem instance;
  private final ActiveSetState at;
  private final AssetSubproblem pricing;

  /** Each asset's minimum in the last bound. */
  private final double[] least;

  DualBound(ScaledProblem instance, ActiveSetState at, AssetSubproblem pricing) {
    this.instance = instance;
    this.at = at;
    this.pricing = pricing;
    least = new double[instance.size];
  }

  /**
   * The bound at the vertex, whose prices must be those of y. {@code use} starts with Ay.
   *
   * @param forgiven the share of the bound that may be gained by taking the rules as exact
   */
  double at(double[] y, double[] use, double forgiven) {
    CouplingConstraints rows = instance.rows;
    double bound = instance.constant;
    for (int j = 0; j < rows.size; j++) {
      bound += at.multipliers[j] * ((j < rows.linear ? use[j] / 2 : 0) - rows.limit[j]);
    }
    for (int i = 0; i < least.length; i++) {
      double price = at.price[i];
      if (price >= at.leastPrice[i] && price <= at.greatestPrice[i]) {
        least[i] = pricing.value(i, at.key[i], price, at.multipliers);
      } else {
        pricing.best(i, at.low[i], at.high[i], price, at.multipliers);
        least[i] = pricing.bestValue;
      }
      bound += least[i] - y[i] * (price - instance.linear[i]) / 2;
    }
    double tolerated = Vectors.dot(at.multipliers, rows.tolerance, rows.size);
    return bound - Math.max(0, tolerated - forgiven * Math.abs(bound));
  }

  /** The trade nearest to {@code end} that adds at most {@code room} to the last bound. */
  double reach(int i, double end, double room) {
    return end == at.key[i]
        ? end
        : pricing.reach(i, at.key[i], end, least[i] + room, at.price[i], at.multipliers);
  }

  /** Farkas: whether the rows, summed with these weights, are broken by every choice of trades. */
  boolean provesEmpty(double[] direction) {
    CouplingConstraints rows = instance.rows;
    double[] weights = new double[rows.size];
    double[] price = new double[instance.size];
    double excess = 0;
    for (int j = 0; j < rows.size; j++) {
      weights[j] = Math.max(0, direction[j]);
      excess -= weights[j] * (rows.limit[j] + rows.tolerance[j]);
      if (j < rows.linear && weights[j] > 0) {
        Vectors.add(price, weights[j], rows.coefficients[j], price.length);
      }
    }
    for (int i = 0; i < price.length; i++) {
      excess += pricing.leastUse(i, at.low[i], at.high[i], price[i], weights);
    }
    return excess > 0;
  }
}
