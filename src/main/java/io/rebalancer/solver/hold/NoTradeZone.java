package io.rebalancer.solver.hold;

import io.rebalancer.model.Charge;
import io.rebalancer.solver.formulation.Vectors;
import io.rebalancer.solver.hold.TradeSegments.Segment;

/**
 * For each asset, slopes at which no trade pays: {@code slope × t + γD t² + weighted costs} is at
 * least 0 for every allowed t. Most assets are in their zone at most leaves, and then cost two
 * comparisons. Multipliers only add to the costs, so a zone holds for all of them but those of the
 * number of positions and of the gains budget.
 */
final class NoTradeZone {
  /** No purchase pays at this slope or above, and no sale at the other or below. */
  final double[] buyFloor;

  private final double[] saleCeiling;

  private final PricedAccount priced;
  private final PricedLots pricedLots;
  private final AssetRanges ranges;

  NoTradeZone(int capacity, PricedAccount priced, PricedLots pricedLots, AssetRanges ranges) {
    this.pricedLots = pricedLots;
    this.priced = priced;
    this.ranges = ranges;
    buyFloor = new double[capacity];
    saleCeiling = new double[capacity];
  }

  /** The ceiling under this multiplier of the gains budget, which a loss lowers. */
  double saleCeiling(int asset, double gainPrice) {
    return gainPrice == 0
        ? saleCeiling[asset]
        : saleCeiling[asset] + gainPrice * pricedLots.leastGainRate[asset];
  }

  /**
   * Sets zones that need no segments. With a fee of at least max(fixed, rate × t), a trade costs at
   * least 2√(γD × fixed), and at least rate + γD × one lot, for each unit of weight. A sale adds
   * its least rate of gains tax, which may be below 0.
   */
  void load(PackedAccount account) {
    Charge fee = account.generalFee;
    double fixed = fee == null ? 0 : Math.max(fee.perOrder(), fee.min()) / priced.capital;
    double fixedTerm = 2 * Math.sqrt(account.riskAversion * account.feeWeight * fixed);
    double rate = fee == null ? 0 : account.feeWeight * fee.rate();
    double cap =
        fee == null || fee.maxRate() == null
            ? Double.POSITIVE_INFINITY
            : account.feeWeight * fee.maxRate();
    MarketConstants market = account.constants;
    boolean sellsRemainders = account.market.sellRemainders();
    boolean taxesGains = account.gainsTax() != null;
    for (int i = 0; i < market.size; i++) {
      boolean partOfLot =
          market.divisible[i]
              || (sellsRemainders && priced.shares[i] > 0 && priced.shares[i] < market.lotSize[i]);
      double curvature = account.riskAversion * market.risk.diagonal[i];
      double byLot = rate + (partOfLot ? 0 : curvature * priced.lotWeight[i]);
      double byFixed = fixedTerm * market.rootDiagonal[i];
      double width = byLot > byFixed ? byLot : byFixed;
      width = curvature < 0 ? Double.NEGATIVE_INFINITY : width < cap ? width : cap;
      buyFloor[i] = ranges.maxBuy[i] >= 0 ? -width : Double.NEGATIVE_INFINITY;
      width += taxesGains ? account.taxWeight * pricedLots.leastTaxRate[i] : 0;
      saleCeiling[i] =
          ranges.maxSale[i] >= 0 && priced.shares[i] > 0 ? width : Double.POSITIVE_INFINITY;
    }
  }

  /** Sets one side's zone from its segments, which makes it nearly as wide as it can be. */
  void widen(PackedAccount account, int asset, boolean sale, TradeSegments segments) {
    double lotWeight = priced.lotWeight[asset];
    double quadratic =
        account.riskAversion * account.constants.risk.diagonal[asset] * lotWeight * lotWeight;
    if (quadratic < 0) {
      return;
    }
    double leastPerLot = Double.POSITIVE_INFINITY;
    for (int s = segments.start(asset, sale), end = segments.end(asset, sale); s < end; s++) {
      Segment segment = segments.get(s);
      double fixed =
          account.feeWeight * segment.fixedFee
              + account.taxWeight * (segment.fixedTax + segment.fixedGainsTax);
      double lots =
          segment.size(
              Vectors.clamp(
                  fixed > 0 ? Math.sqrt(fixed / quadratic) : 0, segment.from, segment.to));
      double perLot =
          fixed / lots
              + quadratic * lots
              + account.feeWeight * segment.feePerLot
              + account.taxWeight * (segment.taxPerLot + segment.gainsTaxPerLot);
      leastPerLot = perLot < leastPerLot ? perLot : leastPerLot;
    }
    if (sale) {
      saleCeiling[asset] = leastPerLot / lotWeight;
    } else {
      buyFloor[asset] = -leastPerLot / lotWeight;
    }
  }
}
