package io.rebalancer.solver.relaxation;

/**
 * A second trade of an asset that is as good as its key trade at the current prices, so that the
 * relaxation may mix the two. It is stored as the direction from the key, scaled to about 1.
 *
 * @param length how far along the direction the trade lies; 0 for a tie that has lapsed
 * @param weight the change of the asset's weight along the direction
 * @param cost the change of its separable cost
 * @param rowActivity the change of each row
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and too hot to copy.
record TiedTrade(
    int asset, double trade, double length, double weight, double cost, double[] rowActivity) {
  boolean isValid() {
    return length > 0;
  }

  TiedTrade invalidated() {
    return new TiedTrade(asset, trade, 0, weight, cost, rowActivity);
  }
}
