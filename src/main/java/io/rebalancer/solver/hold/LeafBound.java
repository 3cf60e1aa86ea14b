package io.rebalancer.solver.hold;

import io.rebalancer.solver.formulation.Vectors;
import io.rebalancer.solver.hold.CouplingRows.CouplingRow;
import java.util.Arrays;

/**
 * A lower bound on how trades t, in weights, can change loss / capital within one leaf of a proof.
 * With Σ = R + D, risk aversion γ and the gradient g of the loss at the holdings, the change is
 *
 * <pre>
 * g't + γ t'Rt + Σᵢ (γ Dᵢ tᵢ² + weighted fees, taxes and gains tax of tᵢ)
 * </pre>
 *
 * <p>R is positive semidefinite, so t'Rt ≥ 2z'Rt − z'Rz for any point z. Trades within the rules
 * use no more than each row's room, so adding λ × (use − room) for any λ ≥ 0 adds nothing above 0.
 * What remains is a sum over assets, which {@link BestTrade} minimises one at a time:
 *
 * <pre>
 * −γ z'Rz − λ'room + Σᵢ min [ (g + 2γRz + A'λ)ᵢ tᵢ + γ Dᵢ tᵢ² + costs of tᵢ, priced by λ too ]
 * </pre>
 *
 * <p>The pair (z, λ) is the dual point. It decides only how tight the bound is.
 */
final class LeafBound {
  /** Larger multipliers would let rounding errors exceed the slack in the rows' room. */
  private static final double MAX_MULTIPLIER = 1e5;

  private final PricedAccount priced;
  private final CouplingRows rows;
  private final BestTrade bestTrade;

  /** z. */
  private final double[] point;

  private final double[] riskState;
  private final double[] productBuffer;
  private final double[] slopes;

  /** λ, each from 0 to {@link #MAX_MULTIPLIER}. */
  double[] multipliers = {};

  LeafBound(int capacity, PricedAccount priced, CouplingRows rows, BestTrade bestTrade) {
    this.priced = priced;
    this.rows = rows;
    this.bestTrade = bestTrade;
    point = new double[capacity];
    riskState = new double[capacity];
    productBuffer = new double[capacity];
    slopes = new double[capacity];
  }

  /** Sets z and λ to 0. */
  void clear(MarketConstants market) {
    Arrays.fill(point, 0, market.size, 0);
    Arrays.fill(riskState, 0, market.risk.stateSize, 0);
    if (multipliers.length < rows.count()) {
      multipliers = new double[rows.count()];
    }
    Arrays.fill(multipliers, 0);
  }

  /** Sets z to the drift, and λ to 0. */
  void reset(MarketConstants market, Drift drift) {
    clear(market);
    System.arraycopy(drift.weights, 0, point, 0, market.size);
    System.arraycopy(drift.riskState, 0, riskState, 0, market.risk.stateSize);
  }

  double point(int asset) {
    return point[asset];
  }

  void setPoint(MarketConstants market, int asset, double weight) {
    if (weight != point[asset]) {
      market.risk.add(asset, weight - point[asset], riskState);
      point[asset] = weight;
    }
  }

  /** One entry of γRz. */
  double pull(PackedAccount account, int asset) {
    return account.riskAversion * account.constants.risk.product(asset, point[asset], riskState);
  }

  void setMultiplier(int row, double value) {
    multipliers[row] = limited(value);
  }

  /** The nearest valid multiplier, and 0 for NaN. */
  static double limited(double multiplier) {
    return multiplier > MAX_MULTIPLIER ? MAX_MULTIPLIER : multiplier > 0 ? multiplier : 0;
  }

  /** One entry of g + 2γRz + A'λ, for any multipliers. */
  double slope(PackedAccount account, int asset, double[] rowMultipliers) {
    return priced.gradient[asset] + 2 * pull(account, asset) + rowSlope(asset, rowMultipliers);
  }

  private double rowSlope(int asset, double[] rowMultipliers) {
    double slope = 0;
    for (int r = 0; r < rows.count(); r++) {
      if (rowMultipliers[r] > 0) {
        CouplingRow row = rows.get(r);
        slope += rowMultipliers[r] * row.sign * row.coefficients[asset];
      }
    }
    return slope;
  }

  double evaluate(PackedAccount account) {
    bestTrade.setPrices(account, rows, multipliers);
    RiskSplit risk = account.constants.risk;
    int size = account.constants.size;
    double[] products = risk.products(point, riskState, productBuffer);
    double bound = -account.riskAversion * Vectors.dot(point, products, size);
    System.arraycopy(priced.gradient, 0, slopes, 0, size);
    Vectors.add(slopes, 2 * account.riskAversion, products, size);
    for (int r = 0; r < rows.count(); r++) {
      if (multipliers[r] > 0) {
        CouplingRow row = rows.get(r);
        Vectors.add(slopes, multipliers[r] * row.sign, row.coefficients, size);
        bound -= multipliers[r] * row.room;
      }
    }
    for (int i = 0; i < size; i++) {
      if (!bestTrade.isIdle(i, slopes[i])) {
        bound += bestTrade.minimise(account, i, slopes[i], account.riskAversion * risk.diagonal[i]);
      }
    }
    return bound;
  }
}
