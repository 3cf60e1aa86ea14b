package io.rebalancer.solver.cuttingplane;

import io.rebalancer.solver.search.Precision;
import org.jspecify.annotations.Nullable;

/** Divides a box into an asset's trades up to {@code left} and those from {@code right} on. */
record BoxSplit(int asset, double left, double right) {
  /** Makes an allowed trade the end of one part, and leaves it out of the other. */
  static BoxSplit beside(TradeSpace space, int asset, double trade, boolean above) {
    AllowedTrades domain = space.domain(asset);
    return above
        ? new BoxSplit(asset, trade, domain.above(trade))
        : new BoxSplit(asset, domain.below(trade), trade);
  }

  /**
   * Separates selling all of a tiny holding from selling some, and that from selling none. No cut
   * is steep enough to tell them apart. Null where the box has no such choice left.
   */
  static @Nullable BoxSplit ofTinySale(TradeSpace space, int asset, Box box) {
    AllowedTrades domain = space.domain(asset);
    double low = box.low[asset];
    if (low >= 0 || domain.held > Precision.TINY_HOLDING) {
      return null;
    }
    double high = box.high[asset];
    if (low == domain.exitTrade) {
      return new BoxSplit(asset, low, Math.min(high, domain.above(low)));
    }
    return high < 0 ? null : new BoxSplit(asset, Math.max(low, domain.below(0)), domain.ceiling(0));
  }
}
