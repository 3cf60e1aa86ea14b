package io.rebalancer.book.market;

import static java.util.Objects.requireNonNull;

import io.rebalancer.model.Limits;
import io.rebalancer.model.Market;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Side;
import io.rebalancer.model.Subscription;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A market's prices at one moment, in the form that solves and warnings need. */
public final class PriceSnapshot {
  private final Market market;
  private final MarketQuotes quotes;
  private final double[] prices;
  private final Set<String> frozen;
  private final List<String> frozenSymbols = new ArrayList<>();
  private final List<String> warnings;
  private final List<String> missing = new ArrayList<>();
  private final long epoch;

  PriceSnapshot(Market market, MarketQuotes quotes) {
    this(market, quotes, null);
  }

  PriceSnapshot(Market market, MarketQuotes quotes, @Nullable PriceSnapshot before) {
    this.market = market;
    this.quotes = quotes;
    prices = new double[market.size()];
    Arrays.fill(prices, Double.NaN);
    List<String> messages = new ArrayList<>();
    for (MarketQuotes.Price price : quotes.prices()) {
      int index = market.indexOf(price.symbol());
      if (index >= 0) {
        prices[index] = price.price();
        if (price.isFrozen()) {
          frozenSymbols.add(price.symbol());
          messages.add(GuardMessages.frozen(price, market.guards()));
        } else if (price.state() == MarketQuotes.State.MISSING) {
          missing.add(price.symbol());
        }
      }
    }
    frozen = Set.copyOf(frozenSymbols);
    warnings = List.copyOf(messages);
    epoch = before != null && hasSamePrices(before) ? before.epoch : quotes.revision();
  }

  private boolean hasSamePrices(PriceSnapshot other) {
    return market.equals(other.market)
        && quotes.silent() == other.quotes.silent()
        && Arrays.equals(prices, other.prices)
        && frozenSymbols.equals(other.frozenSymbols);
  }

  public Market market() {
    return market;
  }

  public MarketQuotes quotes() {
    return quotes;
  }

  /** A number that consecutive snapshots share if they differ only in timestamps. */
  public long epoch() {
    return epoch;
  }

  /** A symbol's last good price, or null. It needs quotes in asset order, as a book makes them. */
  public MarketQuotes.@Nullable Price price(String symbol) {
    int index = market.indexOf(symbol);
    return index < 0 || Double.isNaN(prices[index]) ? null : quotes.prices().get(index);
  }

  /** The symbols that may not be traded because their price is stale or suspect, in asset order. */
  public List<String> frozenSymbols() {
    return frozenSymbols;
  }

  public List<String> warnings() {
    return warnings;
  }

  public Problem problem(Subscription subscription) {
    return Problem.of(market, prices, subscription, frozen);
  }

  /** The prices in asset order, NaN for a missing one. The array is shared, and must not change. */
  public double[] sharedPrices() {
    return prices;
  }

  public Set<String> frozen() {
    return frozen;
  }

  /** The symbols without a first price that this investor holds or could buy. */
  public List<String> missingFor(Subscription subscription) {
    if (missing.isEmpty()) {
      return List.of();
    }
    Limits limits = subscription.limits();
    Set<String> notNeeded = new HashSet<>(limits.only() == Side.SELL ? missing : limits.noBuy());
    notNeeded.addAll(limits.exclude());
    notNeeded.addAll(limits.locked());
    requireNonNull(subscription.account())
        .holdings()
        .forEach(held -> notNeeded.remove(held.symbol()));
    return missing.stream().filter(symbol -> !notNeeded.contains(symbol)).toList();
  }

  /** Why a guard stops all trading in this market, or null if none does. */
  public @Nullable String haltReason() {
    if (quotes.silent()) {
      return GuardMessages.silent(quotes, market.guards());
    }
    boolean tooMany =
        (double) frozenSymbols.size() / market.size() > market.guards().maxStaleShare();
    return tooMany ? GuardMessages.tooManyFrozen(frozenSymbols, market) : null;
  }
}
