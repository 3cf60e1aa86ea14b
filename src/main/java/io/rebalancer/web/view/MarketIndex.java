package io.rebalancer.web.view;

import io.rebalancer.book.market.MarketQuotes;
import io.rebalancer.model.Asset;
import io.rebalancer.model.Market;
import io.rebalancer.store.ViewCodec;
import io.rebalancer.web.http.ApiException;
import java.time.Instant;
import java.util.Collection;
import java.util.HashMap;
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

  /** A quote for each of the market's assets, in their order. */
  public List<QuoteView> prices(CachedMarket market) {
    Map<String, MarketQuotes.Price> bySymbol = new HashMap<>();
    quotes(market.id()).prices().forEach(price -> bySymbol.put(price.symbol(), price));
    return market.market().assets().stream()
        .map(asset -> quote(market.id(), asset, bySymbol.get(asset.symbol())))
        .toList();
  }

  private static QuoteView quote(String marketId, Asset asset, MarketQuotes.@Nullable Price price) {
    if (price == null || price.state() == MarketQuotes.State.MISSING) {
      return new QuoteView(
          marketId, asset.symbol(), asset.group(), MarketQuotes.State.MISSING, null, null, null);
    }
    return new QuoteView(
        marketId,
        asset.symbol(),
        asset.group(),
        price.state(),
        price.price(),
        Instant.ofEpochMilli(price.timestamp()),
        price.refusedPrice());
  }
}
