package io.rebalancer.solver.cuttingplane;

import io.rebalancer.solver.search.Precision;
import org.jspecify.annotations.Nullable;

/** Parts a box into an asset's trades up to {@code left} and those from {@code right} on. */
record Split(int asset, double left, double right) {
  /** Makes an allowed trade the end of one part, and leaves it out of the other. */
  static Split beside(Space space, int asset, double trade, boolean above) {
    Domain domain = space.domain(asset);
    return above
        ? new Split(asset, trade, domain.above(trade))
        : new Split(asset, domain.below(trade), trade);
  }

  /**
   * Parts selling all of a tiny holding from selling some, and that from selling none. No cut is
   * steep enough to tell them apart. Null where the box has no such choice left.
   */
  static @Nullable Split ofTinySale(Space space, int asset, Box box) {
    Domain domain = space.domain(asset);
    double low = box.low[asset];
    if (low >= 0 || domain.held > Precision.TINY_HOLDING) {
      return null;
    }
    double high = box.high[asset];
    if (low == domain.soldOut) {
      return new Split(asset, low, Math.min(high, domain.above(low)));
    }
    return high < 0 ? null : new Split(asset, Math.max(low, domain.below(0)), domain.ceiling(0));
  }
}
