package io.rebalancer.solver.hold;

import java.util.Arrays;

/**
 * The trades that would undo what prices have done to the weights since a leaf was made. Adding
 * them to the leaf's z keeps its slopes as they were. Without that, the bound would fail at the
 * smallest move wherever an asset has little of D.
 */
final class Drift {
  final double[] weights;
  final double[] riskState;

  Drift(int capacity) {
    weights = new double[capacity];
    riskState = new double[capacity];
  }

  /** The weights of the account's assets now, which leaves that are made now refer to. */
  static float[] anchor(PackedAccount account, PricedAccount priced) {
    float[] anchor = new float[account.assets.length];
    for (int k = 0; k < anchor.length; k++) {
      anchor[k] = (float) priced.weight[account.assets[k]];
    }
    return anchor;
  }

  void load(PackedAccount account, PricedAccount priced, float[] anchor) {
    RiskSplit risk = account.constants.risk;
    Arrays.fill(weights, 0, account.constants.size, 0);
    Arrays.fill(riskState, 0, risk.stateSize, 0);
    for (int k = 0; k < anchor.length; k++) {
      int i = account.assets[k];
      weights[i] = anchor[k] - priced.weight[i];
    }
    risk.addAll(account.assets, weights, riskState);
  }
}
