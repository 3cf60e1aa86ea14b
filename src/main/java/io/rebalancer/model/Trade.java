package io.rebalancer.model;

import java.util.List;

/**
 * The difference between a holding and its target position. Sizes are positive on both sides. It is
 * not an order: see {@link Policy.Orders}.
 *
 * @param taxLots what a sale takes from each lot, in the order of sale; empty for a purchase, and
 *     without a {@link GainsTax}
 */
public record Trade(
    String symbol,
    Side side,
    double lots,
    double shares,
    double value,
    double fee,
    double tax,
    List<SoldLot> taxLots) {

  public Trade {
    taxLots = List.copyOf(taxLots);
  }

  /** A trade that names no tax lots. */
  public Trade(
      String symbol, Side side, double lots, double shares, double value, double fee, double tax) {
    this(symbol, side, lots, shares, value, fee, tax, List.of());
  }
}
