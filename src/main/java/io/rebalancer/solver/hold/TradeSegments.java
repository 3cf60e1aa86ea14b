package io.rebalancer.solver.hold;

import static java.util.Objects.requireNonNullElse;

import io.rebalancer.model.Charge;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Side;
import java.util.Arrays;
import java.util.List;

/**
 * Ranges of lots that cover every allowed trade of an asset on one side, with lines that its fees
 * and taxes are never below. They are built on first use, since most sides need none.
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
    int positions;
  }

  /** After this many, one more segment without costs covers the rest. */
  private static final int MAX_SEGMENTS = 64;

  private static final int UNBUILT = -1;

  /** The relative allowance for rounding where a weight is turned into lots. */
  private static final double ROUNDING = 1e-12;

  private final PricedAccount priced;
  private final AssetRanges ranges;
  private final ChargeLine line = new ChargeLine();

  /** By asset, buys and then sales: where a side's segments start and end. */
  private final int[] starts;

  private final int[] ends;
  private Segment[] segments = {};
  private int count;

  TradeSegments(int capacity, PricedAccount priced, AssetRanges ranges) {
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
    double gain = sale ? priced.gainPerShare[asset] : 0;
    line.setAsset(market.lotSize[asset], priced.price[asset], gain, whole);
    double from = whole ? 1 : Problem.NO_SHARES / market.lotSize[asset];
    Double minTradeValue = account.limits.minTradeValue();
    if (minTradeValue != null) {
      from = Math.max(from, leastLots(minTradeValue / priced.capital, asset, whole));
    }
    if (sale) {
      addSales(account, asset, from, whole);
    } else {
      addBuys(account, asset, from, whole);
    }
    ends[side] = count;
  }

  private void addBuys(PackedAccount account, int asset, double from, boolean whole) {
    double to = mostLots(ranges.maxBuy[asset], asset, whole);
    boolean opens = !PricedAccount.isPosition(account.constants, asset, priced.shares[asset]);
    Double minWeight = account.limits.minWeight();
    double least =
        opens && minWeight != null
            ? Math.max(from, leastLots(minWeight - priced.weight[asset], asset, whole))
            : from;
    add(account, asset, Side.BUY, least, to, opens ? 1 : 0);
  }

  private void addSales(PackedAccount account, int asset, double from, boolean whole) {
    MarketConstants market = account.constants;
    double held = priced.shares[asset];
    double lotSize = market.lotSize[asset];
    double all = whole ? Math.floor(held / lotSize * (1 + ROUNDING) + 1e-9) : held / lotSize;
    double to = Math.min(all, mostLots(ranges.maxSale[asset], asset, whole));
    if (account.limits.minWeight() == null && account.limits.maxPositions() == null) {
      add(account, asset, Side.SELL, from, to, 0);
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
    add(account, asset, Side.SELL, from, Math.min(to, partial), 0);
    add(account, asset, Side.SELL, Math.max(from, closing), to, -1);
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

  /** Covers the range with segments, each of which ends where some charge's line does. */
  private void add(
      PackedAccount account, int asset, Side side, double from, double to, int positions) {
    boolean whole = !account.constants.divisible[asset];
    String symbol = account.constants.assets.get(asset).symbol();
    double start = from;
    for (int made = 0; start <= to; made++) {
      Segment segment = next(start, to, positions);
      if (made < MAX_SEGMENTS) {
        addLines(account.fees, symbol, side, segment, true);
        addLines(account.taxes, symbol, side, segment, false);
      }
      if (segment.to >= to) {
        return;
      }
      segment.to = whole ? Math.floor(segment.to) : segment.to;
      start = whole ? segment.to + 1 : segment.to;
    }
  }

  private void addLines(
      List<Charge> charges, String symbol, Side side, Segment segment, boolean fees) {
    double perCapital = 1 / priced.capital;
    for (int c = 0; c < charges.size(); c++) {
      Charge charge = charges.get(c);
      if (charge.covers(symbol, side)) {
        line.find(charge, segment.from, segment.to);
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
    return segment;
  }
}
