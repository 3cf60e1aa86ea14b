package io.rebalancer.solver.hold;

import io.rebalancer.model.Problem;
import io.rebalancer.model.internal.InputRange;
import io.rebalancer.solver.search.Precision;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/** An account's weights at one set of prices, and the slope of its loss. It is reused. */
final class PricedAccount {
  /** A lighter lot would make counts of lots too large for a double to hold exactly. */
  private static final double MIN_LOT_WEIGHT = 1e-14;

  private static final double RISK_ROUNDING = 1e-11;

  /** A mean that is summed otherwise than the model's errs upwards, which can only lower a tax. */
  private static final double BASIS_ROUNDING = 1e-11;

  final double[] price;
  final double[] shares;
  final double[] weight;

  /** By held asset. It is the price where no charge or relief takes the mean. */
  final double[] meanBasis;

  /** The weight of one lot. It is NaN for an asset without a price. */
  final double[] lotWeight;

  /** The derivative of loss / capital by each weight, without costs. */
  final double[] gradient;

  double capital;

  private final double[] active;
  private final double[] state;

  PricedAccount(int capacity) {
    price = new double[capacity];
    shares = new double[capacity];
    weight = new double[capacity];
    meanBasis = new double[capacity];
    lotWeight = new double[capacity];
    gradient = new double[capacity];
    active = new double[capacity];
    state = new double[capacity];
  }

  /** Returns false if a price is invalid, or outside the range in which a proof holds. */
  boolean load(PackedAccount account, IntToDoubleFunction prices) {
    int size = account.constants.size;
    for (int i = 0; i < size; i++) {
      price[i] = prices.applyAsDouble(i);
    }
    capital = account.freeCash;
    for (int k = 0; k < account.assets.length; k++) {
      if (account.shares[k] > 0) {
        capital += account.shares[k] * price[account.assets[k]];
      }
    }
    if (!(capital >= Precision.MIN_AMOUNT) || !loadLotWeights(account.constants)) {
      return false;
    }
    loadWeights(account);
    // The model counts a variance that rounding has made negative as 0, and a proof does not.
    return loadGradient(account) >= -RISK_ROUNDING;
  }

  private boolean loadLotWeights(MarketConstants market) {
    double perCapital = 1 / capital;
    for (int i = 0; i < market.size; i++) {
      lotWeight[i] = price[i] * market.lotSize[i] * perCapital;
      if (price[i] < Precision.MIN_AMOUNT
          || price[i] > InputRange.LARGEST_AMOUNT
          || lotWeight[i] < MIN_LOT_WEIGHT
          || (market.divisible[i] && price[i] > Precision.MAX_PRICE_PER_CAPITAL * capital)) {
        return false;
      }
    }
    return true;
  }

  private void loadWeights(PackedAccount account) {
    int size = account.constants.size;
    Arrays.fill(shares, 0, size, 0);
    Arrays.fill(weight, 0, size, 0);
    Arrays.fill(active, 0, size, 0);
    double perCapital = 1 / capital;
    double[] benchmark = account.benchmark;
    for (int k = 0; k < account.assets.length; k++) {
      int i = account.assets[k];
      shares[i] = account.shares[k];
      weight[i] = shares[i] > 0 ? shares[i] * price[i] * perCapital : 0;
      active[i] = benchmark == null ? weight[i] : weight[i] - benchmark[k];
      meanBasis[i] = meanBasis(account, k, price[i]);
    }
  }

  private static double meanBasis(PackedAccount account, int entry, double price) {
    if (account.knownBasis == null || Double.isNaN(account.knownBasis[entry])) {
      return price;
    }
    double[] unknown = account.lots == null ? null : account.lots.unknownShare;
    if (unknown == null || unknown[entry] == 0) {
      return account.knownBasis[entry];
    }
    double mean = account.knownBasis[entry] + unknown[entry] * price;
    return Math.min(InputRange.LARGEST_AMOUNT, mean * (1 + BASIS_ROUNDING));
  }

  /** Returns the risk term of the loss of holding, over capital. */
  private double loadGradient(PackedAccount account) {
    MarketConstants market = account.constants;
    RiskSplit risk = market.risk;
    Arrays.fill(state, 0, risk.stateSize, 0);
    risk.addAll(account.assets, active, state);
    double variance = 0;
    for (int i = 0; i < market.size; i++) {
      double covariance = risk.product(i, active[i], state) + risk.diagonal[i] * active[i];
      gradient[i] =
          2 * account.riskAversion * covariance - account.returnWeight * market.excessReturn[i];
      variance += active[i] * covariance;
    }
    return account.riskAversion * variance;
  }

  /** How a trade changes loss / capital, but for the term in R, which it shares with others. */
  double ownLoss(PackedAccount account, int asset, TradeEffects trade) {
    return gradient[asset] * trade.weight
        + account.riskAversion * account.constants.risk.diagonal[asset] * trade.squaredWeight
        + account.feeWeight * trade.fee
        + account.taxWeight * (trade.tax + trade.gainsTax);
  }

  /** As {@link Problem#isPosition}, but no shares are no position however small a lot is. */
  static boolean isPosition(MarketConstants market, int asset, double shares) {
    return shares > 0
        && shares
            > (market.divisible[asset]
                ? Problem.NO_SHARES
                : market.lotSize[asset] - Problem.NO_SHARES);
  }
}
