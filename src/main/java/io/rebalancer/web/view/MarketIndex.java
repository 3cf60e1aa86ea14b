package io.rebalancer.web.view;

import io.rebalancer.book.market.MarketQuotes;
import io.rebalancer.book.market.MarketSymbols;
import io.rebalancer.model.Market;
import io.rebalancer.model.MarketPrices;
import io.rebalancer.store.ViewCodec;
import io.rebalancer.web.http.ApiException;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import org.jspecify.annotations.Nullable;

/** The markets in force, and their prices. The two come on different topics, in either order. */
public final class MarketIndex {
  private final Map<String, CachedMarket> markets = new ConcurrentSkipListMap<>();
  private final Map<String, byte[]> quotes = new ConcurrentHashMap<>();

  void putMarket(String id, byte @Nullable [] document) {
    CachedMarket before =
        document == null ? markets.remove(id) : markets.put(id, new CachedMarket(id, document));
    if (before != null) {
      before.markReplaced();
    }
  }

  void putQuotes(String id, byte @Nullable [] value) {
    quotes.compute(id, (key, before) -> value);
  }

  void clear() {
    markets.keySet().forEach(id -> putMarket(id, null));
    quotes.clear();
  }

  /** In the order of their ids. */
  public Collection<CachedMarket> all() {
    return markets.values();
  }

  public @Nullable CachedMarket find(String id) {
    return markets.get(id);
  }

  public CachedMarket get(String id) {
    CachedMarket market = find(id);
    if (market == null) {
      throw ApiException.notFound("market", id);
    }
    return market;
  }

  public MarketQuotes quotes(String id) {
    byte[] value = quotes.get(id);
    return value == null
        ? new MarketQuotes(id, 0, List.of(), null, false)
        : ViewCodec.decodeQuotes(value);
  }

  /** A warning if the market's newest price is far from the clock, or else null. */
  public @Nullable String clockWarning(Market market) {
    return quotes(market.marketId()).clockWarning(market.guards(), System.currentTimeMillis());
  }

  /** A quote for each of the market's assets, in their order, and then its exchange rates. */
  public List<QuoteView> prices(CachedMarket cached) {
    Market market = cached.market();
    MarketQuotes current = quotes(cached.id());
    Map<String, MarketQuotes.Price> known = current.known();
    MarketPrices prices = current.in(market);
    return MarketSymbols.shown(market, known::containsKey).stream()
        .map(symbol -> QuoteView.of(prices, symbol, known.get(symbol)))
        .toList();
  }
}
