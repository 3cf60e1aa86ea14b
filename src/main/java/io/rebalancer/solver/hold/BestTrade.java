package io.rebalancer.solver.hold;

import io.rebalancer.solver.formulation.Vectors;
import io.rebalancer.solver.hold.TradeSegments.Segment;
import java.util.Arrays;

/**
 * Minimises {@code slope × t + curvature × t² + priced costs} exactly, over the trades t of one
 * asset that its rules and the current branches allow. On a segment this is a parabola, whose least
 * whole lot is the one nearest to its vertex.
 */
final class BestTrade {
  /** The branches' limits on each asset's trade, in lots, with sales below 0. */
  final double[] low;

  final double[] high;

  /** The trade that the last call found, in lots. A remainder counts as a whole one. */
  double lots;

  private final PricedAccount priced;
  private final AssetRanges ranges;
  private final TradeSegments segments;
  private final NoTradeZone zone;

  private double feePrice;
  private double taxPrice;
  private double gainPrice;
  private double turnoverPrice;
  private double positionPrice;

  private double least;
  private int leastSegment;

  BestTrade(int capacity, PricedAccount priced, PricedLots pricedLots, AssetRanges ranges) {
    this.priced = priced;
    this.ranges = ranges;
    segments = new TradeSegments(capacity, priced, pricedLots, ranges);
    zone = new NoTradeZone(capacity, priced, pricedLots, ranges);
    low = new double[capacity];
    high = new double[capacity];
  }

  /** Forgets the branches, and what was derived from the last account and prices. */
  void clear(PackedAccount account) {
    int size = account.constants.size;
    zone.load(account);
    segments.clear(size);
    Arrays.fill(low, 0, size, Double.NEGATIVE_INFINITY);
    Arrays.fill(high, 0, size, Double.POSITIVE_INFINITY);
  }

  /** Prices the costs by the objective's weights and the rows' multipliers, which are 0 or more. */
  void setPrices(PackedAccount account, CouplingRows rows, double[] multipliers) {
    feePrice = account.feeWeight;
    taxPrice = account.taxWeight;
    gainPrice = 0;
    turnoverPrice = 0;
    positionPrice = 0;
    for (int r = 0; r < rows.count(); r++) {
      switch (rows.get(r).kind) {
        case CASH -> {
          feePrice += multipliers[r];
          taxPrice += multipliers[r];
        }
        case FEES -> feePrice += multipliers[r];
        case TAXES -> taxPrice += multipliers[r];
        case GAINS -> gainPrice += multipliers[r];
        case TURNOVER -> turnoverPrice += multipliers[r];
        case POSITIONS -> positionPrice += multipliers[r];
        case LINEAR -> {}
      }
    }
  }

  /** Returns true if, with a curvature of at least γD, it is plain that no trade is best. */
  boolean isIdle(int asset, double slope) {
    return slope >= zone.buyFloor[asset]
        && slope <= zone.saleCeiling(asset, gainPrice)
        && low[asset] <= 0
        && high[asset] >= 0
        && positionPrice == 0;
  }

  /**
   * Returns the least value, which is infinite if the branches leave the asset no trade.
   *
   * @param curvature at least γD
   */
  double minimise(PackedAccount account, int asset, double slope, double curvature) {
    boolean mayHold = low[asset] <= 0 && high[asset] >= 0;
    least = mayHold ? 0 : Double.POSITIVE_INFINITY;
    lots = 0;
    double lotWeight = priced.lotWeight[asset];
    double quadratic = curvature * lotWeight * lotWeight;
    if (!(mayHold && slope >= zone.buyFloor[asset])
        && high[asset] > 0
        && ranges.maxBuy[asset] >= 0) {
      search(account, asset, false, (turnoverPrice + slope) * lotWeight, quadratic);
    }
    if (!(mayHold && slope <= zone.saleCeiling(asset, gainPrice) && positionPrice == 0)
        && low[asset] < 0
        && ranges.maxSale[asset] >= 0
        && priced.shares[asset] > 0) {
      search(account, asset, true, (turnoverPrice - slope) * lotWeight, quadratic);
    }
    return least;
  }

  private void search(
      PackedAccount account, int asset, boolean sale, double linear, double quadratic) {
    double first = sale ? -high[asset] : low[asset];
    double last = sale ? -low[asset] : high[asset];
    boolean whole = !account.constants.divisible[asset];
    if (!segments.isBuilt(asset, sale)) {
      segments.build(account, asset, sale);
      zone.widen(account, asset, sale, segments);
    }
    for (int s = segments.start(asset, sale), end = segments.end(asset, sale); s < end; s++) {
      Segment segment = segments.get(s);
      double from = first > segment.from ? first : segment.from;
      double to = last < segment.to ? last : segment.to;
      if (from > to) {
        continue;
      }
      double perLot =
          linear
              + feePrice * segment.feePerLot
              + taxPrice * segment.taxPerLot
              + gainPrice * segment.gainPerLot
              + account.taxWeight * segment.gainsTaxPerLot;
      double count = argmin(perLot, quadratic, from, to, whole);
      double size = segment.size(count);
      double value =
          feePrice * segment.fixedFee
              + taxPrice * segment.fixedTax
              + gainPrice * segment.fixedGain
              + account.taxWeight * segment.fixedGainsTax
              + positionPrice * segment.positions
              + size * (perLot + quadratic * size);
      if (value < least) {
        least = value;
        lots = sale ? -count : count;
        leastSegment = s;
      }
    }
  }

  private static double argmin(
      double linear, double quadratic, double from, double to, boolean whole) {
    if (quadratic <= 0) {
      return linear + quadratic * (from + to) >= 0 ? from : to;
    }
    if (linear + 2 * quadratic * from >= 0) {
      return from;
    }
    if (linear + 2 * quadratic * to <= 0) {
      return to;
    }
    double vertex = -linear / (2 * quadratic);
    return whole ? Math.rint(vertex) : Vectors.clamp(vertex, from, to);
  }

  /** The segment of the trade that the last call found, unless that is no trade. */
  Segment segment() {
    return segments.get(leastSegment);
  }

  /** Writes the effects of the trade that the last call found. */
  void describe(int asset, TradeEffects effects) {
    if (lots == 0) {
      effects.set(0, 0, 0, 0);
      return;
    }
    Segment segment = segments.get(leastSegment);
    double size = segment.size(Math.abs(lots));
    effects.set(
        Math.copySign(size, lots) * priced.lotWeight[asset],
        segment.fixedFee + segment.feePerLot * size,
        segment.fixedTax + segment.taxPerLot * size,
        segment.positions);
    effects.gain = segment.fixedGain + segment.gainPerLot * size;
    effects.gainsTax = segment.fixedGainsTax + segment.gainsTaxPerLot * size;
  }
}
