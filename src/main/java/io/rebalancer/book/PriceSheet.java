package io.rebalancer.book;

import static java.util.Objects.requireNonNull;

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
final class PriceSheet {
  private final Market market;
  private final Quotes quotes;
  private final double[] prices;
  private final Set<String> frozen;
  private final List<String> warned = new ArrayList<>();
  private final List<String> warnings;
  private final List<String> missing = new ArrayList<>();
  private final long situation;

  PriceSheet(Market market, Quotes quotes) {
    this(market, quotes, null);
  }

  PriceSheet(Market market, Quotes quotes, @Nullable PriceSheet before) {
    this.market = market;
    this.quotes = quotes;
    prices = new double[market.size()];
    Arrays.fill(prices, Double.NaN);
    List<String> sentences = new ArrayList<>();
    for (Quotes.Price price : quotes.prices()) {
      int index = market.indexOf(price.symbol());
      if (index >= 0) {
        prices[index] = price.price();
        if (price.isFrozen()) {
          warned.add(price.symbol());
          sentences.add(Sentences.frozen(price, market.guards()));
        } else if (price.state() == Quotes.State.MISSING) {
          missing.add(price.symbol());
        }
      }
    }
    frozen = Set.copyOf(warned);
    warnings = List.copyOf(sentences);
    situation = before != null && isAlike(before) ? before.situation : quotes.revision();
  }

  private boolean isAlike(PriceSheet other) {
    return market.equals(other.market)
        && quotes.silent() == other.quotes.silent()
        && Arrays.equals(prices, other.prices)
        && warned.equals(other.warned);
  }

  Market market() {
    return market;
  }

  Quotes quotes() {
    return quotes;
  }

  /** The same for consecutive sheets that differ in nothing but timestamps. */
  long situation() {
    return situation;
  }

  /** The good price of a symbol, if a book's own quotes have one. */
  Quotes.@Nullable Price price(String symbol) {
    int index = market.indexOf(symbol);
    return index < 0 || Double.isNaN(prices[index]) ? null : quotes.prices().get(index);
  }

  /** The symbols that a guard has frozen, in asset order. */
  List<String> warned() {
    return warned;
  }

  List<String> warnings() {
    return warnings;
  }

  Problem problem(Subscription subscription) {
    return Problem.of(market, prices, subscription, frozen);
  }

  /** The symbols without a first price that this investor holds or could buy. */
  List<String> awaited(Subscription subscription) {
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
  @Nullable String halt() {
    if (quotes.silent()) {
      return Sentences.silent(quotes, market.guards());
    }
    boolean tooMany = (double) warned.size() / market.size() > market.guards().maxStaleShare();
    return tooMany ? Sentences.tooManyFrozen(warned, market) : null;
  }
}
