package io.rebalancer.book.market;

import io.rebalancer.book.event.StockSplit;
import io.rebalancer.book.event.Tick;
import io.rebalancer.model.Guards;
import io.rebalancer.model.Market;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One symbol's splits and prices, and the markets that need it. It has one {@link GuardedPrice} for
 * each currency and {@code maxPriceJump} in use.
 */
final class SymbolPrices {
  /** Limits the memory that a feed with ever new currencies can take. */
  private static final int MAX_UNUSED_CURRENCIES = 8;

  /** Marks the price kept for ticks that name no currency, while no market lists the symbol. */
  private static final String NO_CURRENCY = "";

  private final String symbol;
  private final List<StockSplit> splits = new ArrayList<>(0);
  private final List<GuardedPrice> prices = new ArrayList<>(1);
  private final List<LiveMarket> markets = new ArrayList<>(1);

  SymbolPrices(String symbol) {
    this.symbol = symbol;
  }

  SymbolPrices(SymbolState state) {
    this(state.symbol());
    splits.addAll(state.splits());
    prices.addAll(state.prices());
  }

  SymbolState state() {
    return new SymbolState(symbol, List.copyOf(splits), List.copyOf(prices));
  }

  String symbol() {
    return symbol;
  }

  List<StockSplit> splits() {
    return splits;
  }

  List<LiveMarket> markets() {
    return markets;
  }

  boolean hasPrice() {
    return prices.stream().anyMatch(price -> price.good() != null);
  }

  /** The currencies in which it has had a price. */
  List<String> currencies() {
    return prices.stream()
        .filter(price -> price.good() != null)
        .map(GuardedPrice::currency)
        .filter(currency -> currency != null && !currency.equals(NO_CURRENCY))
        .distinct()
        .toList();
  }

  /** The price as this market sees it. It is empty before {@link #prepareFor}. */
  GuardedPrice priceFor(Market market) {
    String currency = MarketSymbols.currency(market, symbol);
    double maxJump = market.guards().maxPriceJump();
    for (GuardedPrice price : prices) {
      if (price.isFor(currency, maxJump)) {
        return price;
      }
    }
    return GuardedPrice.empty(currency, maxJump);
  }

  /** Starts to keep a price for this market. Returns true if the state must be stored again. */
  boolean prepareFor(Market market, long revision) {
    GuardedPrice price = priceFor(market);
    return !prices.contains(price) && addPrice(price, revision).good() != null;
  }

  /**
   * A new guarded price starts from the quotes that the others hold, so that none need be sent
   * again.
   */
  private GuardedPrice addPrice(GuardedPrice empty, long revision) {
    List<GuardedPrice.Quote> known =
        prices.stream()
            .flatMap(price -> Stream.of(price.good(), price.suspect()))
            .filter(Objects::nonNull)
            .sorted(Comparator.comparingLong(GuardedPrice.Quote::sentAt))
            .toList();
    GuardedPrice price = empty;
    for (GuardedPrice.Quote quote : known) {
      price = price.apply(quote, false, revision);
    }
    prices.add(price);
    return price;
  }

  @Nullable StockSplit splitAt(long timestamp) {
    return splits.stream().filter(split -> split.timestamp() == timestamp).findAny().orElse(null);
  }

  void add(StockSplit split, long revision) {
    splits.add(split);
    splits.sort(Comparator.comparingLong(StockSplit::timestamp));
    prices.replaceAll(price -> price.adjustedFor(split, revision));
  }

  /** Returns true if any guarded price accepted the tick, as good or as suspect. */
  boolean apply(Tick tick, GuardedPrice.Quote given, long revision) {
    String currency = Objects.requireNonNullElse(tick.currency(), NO_CURRENCY);
    if (!isKeptIn(currency) && prices.size() < markets.size() + MAX_UNUSED_CURRENCIES) {
      addPrice(GuardedPrice.empty(currency, Guards.DEFAULT.maxPriceJump()), revision);
    }
    GuardedPrice.Quote quote = given;
    for (StockSplit split : splits) {
      quote = quote.adjustedFor(split);
    }
    boolean accepted = false;
    for (int i = 0; i < prices.size(); i++) {
      GuardedPrice price = prices.get(i).apply(quote, tick.confirmed(), revision);
      prices.set(i, price);
      accepted |= price.revision() == revision;
    }
    return accepted;
  }

  /** Ticks in any currency are kept, since a market in that currency may arrive later. */
  private boolean isKeptIn(String currency) {
    return (currency.equals(NO_CURRENCY) && !markets.isEmpty())
        || prices.stream().anyMatch(price -> currency.equals(price.currency()));
  }
}
