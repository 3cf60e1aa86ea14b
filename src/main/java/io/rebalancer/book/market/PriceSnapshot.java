package io.rebalancer.book.market;

import static java.util.Objects.requireNonNull;

import io.rebalancer.book.event.Messages;
import io.rebalancer.model.Market;
import io.rebalancer.model.Problem;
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
  private final List<String> warned = new ArrayList<>();
  private final List<String> warnings;
  private final List<String> missing = new ArrayList<>();
  private final long situation;

  public PriceSnapshot(Market market, MarketQuotes quotes) {
    this(market, quotes, null);
  }

  public PriceSnapshot(Market market, MarketQuotes quotes, @Nullable PriceSnapshot before) {
    this.market = market;
    this.quotes = quotes;
    prices = new double[market.size()];
    Arrays.fill(prices, Double.NaN);
    List<String> sentences = new ArrayList<>();
    for (MarketQuotes.Price price : quotes.prices()) {
      int index = market.indexOf(price.symbol());
      if (index >= 0) {
        prices[index] = price.price();
        if (price.isFrozen()) {
          warned.add(price.symbol());
          sentences.add(Messages.frozen(price, market.guards()));
        } else if (price.state() == MarketQuotes.State.MISSING) {
          missing.add(price.symbol());
        }
      }
    }
    frozen = Set.copyOf(warned);
    warnings = List.copyOf(sentences);
    situation = before != null && isAlike(before) ? before.situation : quotes.revision();
  }

  private boolean isAlike(PriceSnapshot other) {
    return market.equals(other.market)
        && quotes.silent() == other.quotes.silent()
        && Arrays.equals(prices, other.prices)
        && warned.equals(other.warned);
  }

  public Market market() {
    return market;
  }

  public MarketQuotes quotes() {
    return quotes;
  }

  /** The same for consecutive sheets that differ in nothing but timestamps. */
  public long situation() {
    return situation;
  }

  /** The good price of a symbol, if a book's own quotes have one. */
  public MarketQuotes.@Nullable Price price(String symbol) {
    int index = market.indexOf(symbol);
    return index < 0 || Double.isNaN(prices[index]) ? null : quotes.prices().get(index);
  }

  /** The symbols that a guard has frozen, in asset order. */
  public List<String> warned() {
    return warned;
  }

  public List<String> warnings() {
    return warnings;
  }

  public Problem problem(Subscription subscription) {
    return Problem.of(market, prices, subscription, frozen);
  }

  /** The symbols without a first price that this investor holds or could buy. */
  public List<String> awaited(Subscription subscription) {
    if (missing.isEmpty()) {
      return List.of();
    }
    Set<String> needless = new HashSet<>(subscription.limits().exclude());
    needless.addAll(subscription.limits().locked());
    requireNonNull(subscription.account())
        .holdings()
        .forEach(held -> needless.remove(held.symbol()));
    return missing.stream().filter(symbol -> !needless.contains(symbol)).toList();
  }

  /** Why a guard stops all trading in this market, if one does. */
  public @Nullable String halt() {
    if (quotes.silent()) {
      return Messages.silent(quotes, market.guards());
    }
    boolean tooMany = (double) warned.size() / market.size() > market.guards().maxStaleShare();
    return tooMany ? Messages.tooManyFrozen(warned, market) : null;
  }
}
