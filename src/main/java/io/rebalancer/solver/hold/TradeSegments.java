package io.rebalancer.solver.hold;

import static java.util.Objects.requireNonNullElse;

import io.rebalancer.model.Charge;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Side;
import io.rebalancer.model.tax.GainsCurve;
import java.util.Arrays;
import java.util.List;

/**
 * Ranges of lots that cover every allowed trade of an asset on one side, with lines that its fees
 * and taxes are never below, and that its realised gain and gains tax are on. They are built on
 * first use, since most sides need none.
 */
final class TradeSegments {
  /** Sizes are in lots and above 0. Costs are fractions of capital. */
  static final class Segment {
    double from;
    double to;
    double fixedFee;
    double feePerLot;
    double fixedTax;
    double taxPerLot;
    double fixedGain;
    double gainPerLot;
    double fixedGainsTax;
    double gainsTaxPerLot;
    int positions;

    /** The lots held, if this is the sale of them all, remainder included. Otherwise infinite. */
    private double largest;

    /**
     * The lots that a count from this range trades. A remainder counts as a whole lot, so that
     * branches between whole lots cover it.
     */
    double size(double count) {
      return count < largest ? count : largest;
    }
  }

  /** After this many, one more line without charges covers the rest. */
  private static final int MAX_SEGMENTS = 64;

  private static final int UNBUILT = -1;

  /** The relative allowance for rounding where a weight is turned into lots. */
  private static final double ROUNDING = 1e-12;

  private final PricedAccount priced;
  private final PricedLots pricedLots;
  private final AssetRanges ranges;
  private final ChargeLine line = new ChargeLine();

  /** By asset, buys and then sales: where a side's segments start and end. */
  private final int[] starts;

  private final int[] ends;
  private Segment[] segments = {};
  private int count;

  /** Of the side that is being built, and the breakpoint that ends its current piece. */
  private GainsCurve curve = GainsCurve.NONE;

  private int breakpoint;

  TradeSegments(int capacity, PricedAccount priced, PricedLots pricedLots, AssetRanges ranges) {
    this.pricedLots = pricedLots;
    this.priced = priced;
    this.ranges = ranges;
    starts = new int[2 * capacity];
    ends = new int[2 * capacity];
  }

  void clear(int size) {
    Arrays.fill(starts, 0, 2 * size, UNBUILT);
    count = 0;
  }

  boolean isBuilt(int asset, boolean sale) {
    return start(asset, sale) != UNBUILT;
  }

  /** The index of a built side's first segment. */
  int start(int asset, boolean sale) {
    return starts[2 * asset + (sale ? 1 : 0)];
  }

  /** The index after its last segment. */
  int end(int asset, boolean sale) {
    return ends[2 * asset + (sale ? 1 : 0)];
  }

  Segment get(int index) {
    return segments[index];
  }

  void build(PackedAccount account, int asset, boolean sale) {
    int side = 2 * asset + (sale ? 1 : 0);
    starts[side] = count;
    MarketConstants market = account.constants;
    boolean whole = !market.divisible[asset];
    double gain = sale ? Math.max(0, priced.price[asset] - priced.meanBasis[asset]) : 0;
    line.setAsset(market.lotSize[asset], priced.price[asset], gain);
    curve = sale ? pricedLots.curve(account, asset) : GainsCurve.NONE;
    double from = leastTrade(account, asset, whole);
    if (sale) {
      addSales(account, asset, from, whole);
      if (whole && account.market.sellRemainders()) {
        addRemainder(account, asset);
      }
    } else {
      addBuys(account, asset, from, whole);
    }
    ends[side] = count;
  }

  private double leastTrade(PackedAccount account, int asset, boolean whole) {
    double least = whole ? 1 : Problem.NO_SHARES / account.constants.lotSize[asset];
    Double minTradeValue = account.limits.minTradeValue();
    return minTradeValue == null
        ? least
        : Math.max(least, leastLots(minTradeValue / priced.capital, asset, whole));
  }

  private void addBuys(PackedAccount account, int asset, double from, boolean whole) {
    double to = mostLots(ranges.maxBuy[asset], asset, whole);
    boolean opens = !PricedAccount.isPosition(account.constants, asset, priced.shares[asset]);
    Double minWeight = account.limits.minWeight();
    double least =
        opens && minWeight != null
            ? Math.max(from, leastLots(minWeight - priced.weight[asset], asset, whole))
            : from;
    add(account, asset, Side.BUY, least, to, whole, opens ? 1 : 0);
  }

  private void addSales(PackedAccount account, int asset, double from, boolean whole) {
    MarketConstants market = account.constants;
    double held = priced.shares[asset];
    double lotSize = market.lotSize[asset];
    double all = whole ? wholeLotsHeld(market, asset) : held / lotSize;
    double to = Math.min(all, mostLots(ranges.maxSale[asset], asset, whole));
    if (account.limits.minWeight() == null && account.limits.maxPositions() == null) {
      add(account, asset, Side.SELL, from, to, whole, 0);
      return;
    }
    // The smallest sale that leaves no position.
    double closing = whole ? all : (held - Problem.NO_SHARES) / lotSize * (1 - ROUNDING);
    while (whole && closing > 0 && !leavesPosition(market, asset, closing - 1)) {
      closing--;
    }
    double room =
        Math.max(0, priced.weight[asset] - requireNonNullElse(account.limits.minWeight(), 0.0));
    double partial = Math.min(whole ? closing - 1 : closing, mostLots(room, asset, whole));
    add(account, asset, Side.SELL, from, Math.min(to, partial), whole, 0);
    add(account, asset, Side.SELL, Math.max(from, closing), to, whole, -1);
  }

  /** The sale of the whole holding, where that is not a whole number of lots. */
  private void addRemainder(PackedAccount account, int asset) {
    MarketConstants market = account.constants;
    double held = priced.shares[asset];
    double all = held / market.lotSize[asset];
    if (all > wholeLotsHeld(market, asset)
        && all >= leastTrade(account, asset, false)
        && all <= mostLots(ranges.maxSale[asset], asset, false)) {
      add(
          account,
          asset,
          Side.SELL,
          all,
          all,
          false,
          PricedAccount.isPosition(market, asset, held) ? -1 : 0);
      Segment segment = segments[count - 1];
      segment.from = Math.ceil(all);
      segment.to = segment.from;
      segment.largest = all;
    }
  }

  private double wholeLotsHeld(MarketConstants market, int asset) {
    return Math.floor(priced.shares[asset] / market.lotSize[asset] * (1 + ROUNDING) + 1e-9);
  }

  private boolean leavesPosition(MarketConstants market, int asset, double lotsSold) {
    double left = priced.shares[asset] - lotsSold * market.lotSize[asset];
    return PricedAccount.isPosition(market, asset, left);
  }

  private double mostLots(double weight, int asset, boolean whole) {
    double lots = (weight + Headroom.SLACK) / priced.lotWeight[asset];
    return whole ? Math.floor(lots) : lots;
  }

  private double leastLots(double weight, int asset, boolean whole) {
    double lots = (weight - Headroom.SLACK) / priced.lotWeight[asset];
    return whole ? Math.ceil(lots) : lots;
  }

  /**
   * Covers the range with segments, each of which ends where some charge's line or the curve's
   * does.
   */
  private void add(
      PackedAccount account,
      int asset,
      Side side,
      double from,
      double to,
      boolean whole,
      int positions) {
    String symbol = account.constants.assets.get(asset).symbol();
    double start = from;
    breakpoint = 1;
    for (int made = 0; start <= to; ) {
      Segment segment = next(start, to, positions);
      if (made < MAX_SEGMENTS) {
        addLines(account.fees, symbol, side, whole, segment, true);
        addLines(account.taxes, symbol, side, whole, segment, false);
      }
      double chargesEnd = segment.to;
      addGains(account.constants.lotSize[asset], segment);
      if (segment.to >= to) {
        return;
      }
      made += segment.to == chargesEnd ? 1 : 0;
      segment.to = whole ? Math.floor(segment.to) : segment.to;
      start = whole ? segment.to + 1 : segment.to;
    }
  }

  /**
   * Sets the lines of the curve's piece in which the segment starts, and ends it with that piece.
   */
  private void addGains(double lotSize, Segment segment) {
    while (breakpoint < curve.size() && curve.shares(breakpoint) / lotSize <= segment.from) {
      breakpoint++;
    }
    int before = breakpoint - 1;
    double gainPerLot = 0;
    double taxPerLot = 0;
    if (breakpoint < curve.size()) {
      double perLot = lotSize / (curve.shares(breakpoint) - curve.shares(before));
      gainPerLot = (curve.gain(breakpoint) - curve.gain(before)) * perLot;
      taxPerLot = (curve.tax(breakpoint) - curve.tax(before)) * perLot;
      segment.to = Math.min(segment.to, curve.shares(breakpoint) / lotSize);
    }
    double start = curve.shares(before) / lotSize;
    double perCapital = 1 / priced.capital;
    segment.fixedGain = (curve.gain(before) - gainPerLot * start) * perCapital;
    segment.gainPerLot = gainPerLot * perCapital;
    segment.fixedGainsTax = (curve.tax(before) - taxPerLot * start) * perCapital;
    segment.gainsTaxPerLot = taxPerLot * perCapital;
  }

  private void addLines(
      List<Charge> charges,
      String symbol,
      Side side,
      boolean whole,
      Segment segment,
      boolean fees) {
    double perCapital = 1 / priced.capital;
    for (int c = 0; c < charges.size(); c++) {
      Charge charge = charges.get(c);
      if (charge.covers(symbol, side)) {
        line.find(charge, segment.from, segment.to, whole);
        segment.to = line.until < segment.to ? line.until : segment.to;
        if (fees) {
          segment.fixedFee += line.fixed * perCapital;
          segment.feePerLot += line.perLot * perCapital;
        } else {
          segment.fixedTax += line.fixed * perCapital;
          segment.taxPerLot += line.perLot * perCapital;
        }
      }
    }
  }

  private Segment next(double from, double to, int positions) {
    if (count == segments.length) {
      segments = Arrays.copyOf(segments, 2 * count + 16);
      for (int s = count; s < segments.length; s++) {
        segments[s] = new Segment();
      }
    }
    Segment segment = segments[count++];
    segment.from = from;
    segment.to = to;
    segment.fixedFee = 0;
    segment.feePerLot = 0;
    segment.fixedTax = 0;
    segment.taxPerLot = 0;
    segment.positions = positions;
    segment.largest = Double.POSITIVE_INFINITY;
    return segment;
  }
}
