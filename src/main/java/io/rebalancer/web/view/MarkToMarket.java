package io.rebalancer.web.view;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.rebalancer.model.Account;
import io.rebalancer.model.MarketPrices;
import io.rebalancer.model.Subscription;
import io.rebalancer.model.Unlisted;

/**
 * Values an account at a market's last good prices. One instance can value many accounts in turn,
 * without allocating. A figure that cannot be worked out is NaN.
 *
 * <p>The value is the cash plus shares × price of each holding. A weight is a fraction of the
 * capital, which is the value less the reserve, as in a solve. The drift is the largest |weight −
 * benchmark weight| of the assets that are held or in the benchmark.
 */
public final class MarkToMarket {
  private final MarketPrices prices;
  private final double[] heldValues;
  private final double[] targets;
  private final boolean[] isUsed;
  private final int[] used;
  private int usedCount;
  private double value;
  private double reserve;
  private boolean ignoresUnlisted;
  private boolean hasBenchmark;
  private double largestUnlistedTarget;

  public MarkToMarket(MarketPrices prices) {
    this.prices = prices;
    int assets = prices.market().size();
    heldValues = new double[assets];
    targets = new double[assets];
    isUsed = new boolean[assets];
    used = new int[assets];
  }

  /** Values a subscription that has an account. */
  public static MarkToMarket of(Subscription subscription, MarketPrices prices) {
    Account account = requireNonNull(subscription.account());
    MarkToMarket marked = new MarkToMarket(prices);
    marked.start(
        account.cash(), requireNonNullElse(subscription.reserve(), 0.0), subscription.unlisted());
    account.holdings().forEach(h -> marked.hold(prices.market().indexOf(h.symbol()), h.shares()));
    subscription
        .benchmark()
        .forEach((symbol, weight) -> marked.target(prices.market().indexOf(symbol), weight));
    return marked;
  }

  /** Forgets the last account, and starts one with no holdings and no benchmark. */
  public void start(double cash, double reserve, Unlisted unlisted) {
    while (usedCount > 0) {
      int asset = used[--usedCount];
      heldValues[asset] = 0;
      targets[asset] = 0;
      isUsed[asset] = false;
    }
    this.reserve = reserve;
    value = cash;
    ignoresUnlisted = unlisted == Unlisted.IGNORE;
    hasBenchmark = false;
    largestUnlistedTarget = 0;
  }

  /** Adds a holding. The asset is its index in the market, or -1 if it is not listed. */
  public void hold(int asset, double shares) {
    if (shares > 0 && asset >= 0) {
      use(asset);
      heldValues[asset] = shares * prices.price(asset);
      value += heldValues[asset];
    } else if (shares > 0 && !ignoresUnlisted) {
      value = Double.NaN;
    }
  }

  /** Adds a weight of the benchmark. The asset is as in {@link #hold}. */
  public void target(int asset, double weight) {
    hasBenchmark = true;
    if (asset >= 0) {
      use(asset);
      targets[asset] = weight;
    } else {
      largestUnlistedTarget = Math.max(largestUnlistedTarget, weight);
    }
  }

  private void use(int asset) {
    if (!isUsed[asset]) {
      isUsed[asset] = true;
      used[usedCount++] = asset;
    }
  }

  /**
   * The cash and the holdings. It is NaN if a holding lacks its price or exchange rate, or is
   * unlisted. With {@link Unlisted#IGNORE}, an unlisted holding is left out instead.
   */
  public double value() {
    return value;
  }

  /** The value less the reserve. */
  public double capital() {
    return value - reserve;
  }

  /** The value of the holding of a listed asset, which is 0 if it is not held. */
  public double valueOf(int asset) {
    return heldValues[asset];
  }

  /** An amount of money as a fraction of the capital, or NaN unless the capital is above 0. */
  public double weight(double amount) {
    return capital() > 0 ? amount / capital() : Double.NaN;
  }

  /** The drift, or NaN without a benchmark or without weights. */
  public double drift() {
    if (!hasBenchmark || !(capital() > 0)) {
      return Double.NaN;
    }
    double largest = largestUnlistedTarget;
    for (int i = 0; i < usedCount; i++) {
      double distance = Math.abs(weight(heldValues[used[i]]) - targets[used[i]]);
      if (distance > largest) {
        largest = distance;
      }
    }
    return largest;
  }
}
