package io.rebalancer.book.market;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.rebalancer.model.Asset;
import io.rebalancer.model.Holding;
import io.rebalancer.model.Limits;
import io.rebalancer.model.Market;
import io.rebalancer.model.MarketPrices;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Side;
import io.rebalancer.model.Subscription;
import io.rebalancer.model.TaxLot;
import io.rebalancer.model.WashableLoss;
import io.rebalancer.model.internal.Conversion;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A market's prices at one moment, in the form that solves and warnings need. */
public final class PriceSnapshot {
  private final Market market;
  private final MarketQuotes quotes;
  private final LocalDate date;
  private final MarketPrices prices;
  private final Set<String> frozen;
  private final List<String> frozenSymbols = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();

  /** For each asset that cannot be valued, its own symbol or its rate's, or both. */
  private final Map<String, List<String>> missing = new LinkedHashMap<>();

  private final long epoch;

  PriceSnapshot(Market market, MarketQuotes quotes) {
    this(market, quotes, null);
  }

  PriceSnapshot(Market market, MarketQuotes quotes, @Nullable PriceSnapshot before) {
    this.market = market;
    this.quotes = quotes;

    // Before the first price nothing can be traded, so any date will do.
    date = LocalDate.ofInstant(requireNonNullElse(quotes.asOf(), Instant.EPOCH), market.timeZone());
    MarketQuotes.@Nullable Price[] ofAssets = quotes.ofAssets(market);
    Map<String, MarketQuotes.Price> rates = quotes.rates();
    prices = MarketQuotes.converted(market, ofAssets, rates).on(date);
    findUntrusted(ofAssets, rates);
    frozen = Set.copyOf(frozenSymbols);
    epoch = before != null && hasSamePrices(before) ? before.epoch : quotes.revision();
  }

  /** An asset is missing or frozen if its own price is, or the rate that converts it. */
  private void findUntrusted(
      MarketQuotes.@Nullable Price[] ofAssets, Map<String, MarketQuotes.Price> rates) {
    Map<MarketQuotes.Price, List<String>> frozenByRate = new LinkedHashMap<>();
    for (int i = 0; i < ofAssets.length; i++) {
      Asset asset = market.asset(i);
      String symbol = asset.symbol();
      String pair =
          Conversion.of(asset.currency(), market.currency()).rateInUse(rates::containsKey);
      MarketQuotes.Price own = ofAssets[i];
      MarketQuotes.Price rate = pair == null ? null : rates.get(pair);
      if (own == null || (pair != null && rate == null)) {
        missing.put(
            symbol,
            Stream.of(own == null ? symbol : null, rate == null ? pair : null)
                .filter(Objects::nonNull)
                .toList());
        continue;
      }
      if (own.isFrozen()) {
        warnings.add(GuardMessages.frozen(own, market.guards()));
      }
      if (rate != null && rate.isFrozen()) {
        frozenByRate.computeIfAbsent(rate, key -> new ArrayList<>()).add(symbol);
      }
      if (own.isFrozen() || (rate != null && rate.isFrozen())) {
        frozenSymbols.add(symbol);
      }
    }
    frozenByRate.forEach(
        (rate, symbols) -> warnings.add(GuardMessages.frozenRate(rate, symbols, market.guards())));
  }

  private boolean hasSamePrices(PriceSnapshot other) {
    return market.equals(other.market)
        && quotes.silent() == other.quotes.silent()
        && IntStream.range(0, market.size())
            .allMatch(i -> Double.compare(prices.localPrice(i), other.prices.localPrice(i)) == 0)
        && prices.rates().equals(other.prices.rates())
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

  /**
   * An asset's last good price in the market's currency, or null if that or its rate is missing. It
   * needs quotes in asset order, as a book makes them.
   */
  public MarketQuotes.@Nullable Price price(String symbol) {
    int index = market.indexOf(symbol);
    if (index < 0 || Double.isNaN(prices.price(index))) {
      return null;
    }
    MarketQuotes.Price local = quotes.prices().get(index);
    return new MarketQuotes.Price(
        symbol, local.state(), prices.price(index), local.timestamp(), null);
  }

  /** The symbols that a stale or suspect price or rate keeps from being traded, in asset order. */
  public List<String> frozenSymbols() {
    return frozenSymbols;
  }

  public List<String> warnings() {
    return Collections.unmodifiableList(warnings);
  }

  /** The date of the newest price, in the market's time zone. */
  public LocalDate date() {
    return date;
  }

  /**
   * The date of an account's problem. It is later than the market's where a lot or a loss sale is,
   * as after a fill that came before the day's first price. But with a gains tax it is never later
   * than the account's own date, since a mistaken date would close every wash window early.
   */
  public LocalDate dateFor(Subscription subscription) {
    LocalDate latest = date;
    for (Holding holding : requireNonNull(subscription.account()).holdings()) {
      for (TaxLot lot : holding.taxLots()) {
        latest = later(later(latest, lot.acquired()), lot.heldSince());
      }
    }
    for (LocalDate sold :
        requireNonNullElse(subscription.lossSales(), Map.<String, LocalDate>of()).values()) {
      latest = later(latest, sold);
    }
    for (WashableLoss loss :
        requireNonNullElse(subscription.washableLosses(), List.<WashableLoss>of())) {
      latest = later(latest, loss.sold().toLocalDate());
    }
    Instant accountAsOf = subscription.account().asOf();
    if (subscription.gainsTax() == null || accountAsOf == null) {
      return latest;
    }
    LocalDate limit = later(date, LocalDate.ofInstant(accountAsOf, market.timeZone()));
    return latest.isAfter(limit) ? limit : latest;
  }

  private static LocalDate later(LocalDate day, @Nullable LocalDate other) {
    return other != null && other.isAfter(day) ? other : day;
  }

  public Problem problem(Subscription subscription) {
    LocalDate day = subscription.account() == null ? date : dateFor(subscription);
    return Problem.of(day.equals(date) ? prices : prices.on(day), subscription, frozen);
  }

  /** The prices and rates, on the market's date. */
  public MarketPrices prices() {
    return prices;
  }

  public Set<String> frozen() {
    return frozen;
  }

  /** The prices and rates that have not come yet, for what this investor holds or could buy. */
  public List<String> missingFor(Subscription subscription) {
    if (missing.isEmpty()) {
      return List.of();
    }
    Limits limits = subscription.limits();
    Set<String> notNeeded =
        new HashSet<>(limits.only() == Side.SELL ? missing.keySet() : limits.noBuy());
    notNeeded.addAll(limits.exclude());
    notNeeded.addAll(limits.locked());
    requireNonNull(subscription.account())
        .holdings()
        .forEach(held -> notNeeded.remove(held.symbol()));
    return missing.entrySet().stream()
        .filter(asset -> !notNeeded.contains(asset.getKey()))
        .flatMap(asset -> asset.getValue().stream())
        .distinct()
        .toList();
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
