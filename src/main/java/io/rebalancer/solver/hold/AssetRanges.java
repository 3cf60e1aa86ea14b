package io.rebalancer.solver.hold;

import static java.util.Objects.requireNonNullElse;

import io.rebalancer.model.Limits;
import io.rebalancer.model.Market;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Side;
import java.util.Arrays;
import java.util.Collection;
import java.util.Map;
import java.util.Set;

/** The rules on single assets: whether holding keeps them, and how far each asset may be traded. */
final class AssetRanges {
  /** The most weight that may be bought or sold, or a negative number if that side is barred. */
  final double[] maxBuy;

  final double[] maxSale;

  private static final double BARRED = -1;

  private final double[] maxWeight;

  AssetRanges(int capacity) {
    maxBuy = new double[capacity];
    maxSale = new double[capacity];
    maxWeight = new double[capacity];
  }

  /** Returns false if holding may break a rule, or if a needed price is missing. */
  boolean load(
      PackedAccount account, PricedAccount priced, PricedLots pricedLots, Set<String> frozen) {
    Limits limits = account.limits;
    Market market = account.market;
    int size = market.size();
    Arrays.fill(maxBuy, 0, size, limits.only() == Side.SELL ? BARRED : 1);
    Arrays.fill(maxSale, 0, size, limits.only() == Side.BUY ? BARRED : 1);
    Arrays.fill(maxWeight, 0, size, requireNonNullElse(limits.maxWeight(), 1.0));
    barWashes(account, pricedLots);
    return bar(market, frozen, maxBuy)
        && bar(market, frozen, maxSale)
        && bar(market, limits.locked(), maxBuy)
        && bar(market, limits.locked(), maxSale)
        && bar(market, limits.noBuy(), maxBuy)
        && bar(market, limits.noSell(), maxSale)
        && keepsBands(account, priced)
        && keepsMinWeight(account, priced)
        && keepsExclusions(account, priced)
        && keepsMaxWeights(account, priced);
  }

  private void barWashes(PackedAccount account, PricedLots pricedLots) {
    PackedLots lots = account.lots;
    if (lots == null || lots.gainsTax == null) {
      return;
    }
    for (int s = 0; s < lots.lossAssets.length; s++) {
      if (pricedLots.isInWashWindow(lots.gainsTax, lots.lossDays[s])) {
        maxBuy[lots.lossAssets[s]] = BARRED;
      }
    }
  }

  /** Returns false for a symbol that the market lacks. */
  private static boolean bar(Market market, Collection<String> symbols, double[] side) {
    if (symbols.isEmpty()) {
      return true;
    }
    for (String symbol : symbols) {
      int asset = market.indexOf(symbol);
      if (asset < 0) {
        return false;
      }
      side[asset] = BARRED;
    }
    return true;
  }

  private boolean keepsBands(PackedAccount account, PricedAccount priced) {
    if (account.limits.assets().isEmpty()) {
      return true;
    }
    for (Map.Entry<String, Limits.AssetBand> entry : account.limits.assets().entrySet()) {
      int i = account.market.indexOf(entry.getKey());
      maxWeight[i] = requireNonNullElse(entry.getValue().max(), maxWeight[i]);
      double room = room(priced.weight[i] - entry.getValue().min(), maxBuy[i], account);
      if (Double.isNaN(room)) {
        return false;
      }
      maxSale[i] = Math.min(maxSale[i], room);
    }
    return true;
  }

  private boolean keepsMinWeight(PackedAccount account, PricedAccount priced) {
    Double minWeight = account.limits.minWeight();
    if (minWeight == null) {
      return true;
    }
    for (int i : account.assets) {
      if (PricedAccount.isPosition(account.constants, i, priced.shares[i])
          && (maxBuy[i] >= 0 || maxSale[i] >= 0)
          && Double.isNaN(Headroom.of(priced.weight[i] - minWeight, account.weightTolerance))) {
        return false;
      }
    }
    return true;
  }

  private boolean keepsExclusions(PackedAccount account, PricedAccount priced) {
    for (String symbol : account.limits.exclude()) {
      int i = account.market.indexOf(symbol);
      if (PricedAccount.isPosition(account.constants, i, priced.shares[i])
          || (account.market.sellRemainders() && priced.shares[i] > Problem.NO_SHARES)) {
        return false;
      }
      maxBuy[i] = BARRED;
    }
    return true;
  }

  private boolean keepsMaxWeights(PackedAccount account, PricedAccount priced) {
    for (int i = 0; i < account.constants.size; i++) {
      double room = room(maxWeight[i] - priced.weight[i], maxSale[i], account);
      if (Double.isNaN(room) || (maxBuy[i] >= 0 && Double.isNaN(priced.price[i]))) {
        return false;
      }
      maxBuy[i] = room < maxBuy[i] ? room : maxBuy[i];
    }
    return true;
  }

  /** A limit gives way, however far, if the side that would restore it is barred. */
  private static double room(double distance, double restoringSide, PackedAccount account) {
    return Headroom.of(
        distance, restoringSide < 0 ? Double.POSITIVE_INFINITY : account.weightTolerance);
  }
}
