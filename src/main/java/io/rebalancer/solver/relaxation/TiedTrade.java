package io.rebalancer.solver.relaxation;

/**
 * A second trade of an asset that is as good as its best trade at the current dual point, so that
 * the relaxation may combine the two. It is stored as the direction from the best trade, scaled to
 * about 1.
 *
 * @param length how far along the direction the trade lies. It is 0 once the tie is invalid, which
 *     leaves it in the working set until it can be removed.
 * @param weight the change of the asset's weight along the direction
 * @param cost the change of its term d u², and of its cost
 * @param rowActivity the change of each row's activity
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
