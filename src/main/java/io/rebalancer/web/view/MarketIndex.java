package io.rebalancer.web.view;

import io.rebalancer.book.event.MarketPause;
import io.rebalancer.book.market.MarketQuotes;
import io.rebalancer.book.market.MarketSymbols;
import io.rebalancer.model.Market;
import io.rebalancer.model.MarketPrices;
import io.rebalancer.store.PauseView;
import io.rebalancer.store.ViewCodec;
import io.rebalancer.web.http.ApiException;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The markets in force, and their prices and pauses, which come on another topic, before or after.
 */
public final class MarketIndex {
  private final Map<String, CachedMarket> markets = new ConcurrentSkipListMap<>();
  private final Map<String, byte[]> quotes = new ConcurrentHashMap<>();
  private final Map<String, MarketPause> pauses = new ConcurrentHashMap<>();

  void putMarket(String id, byte @Nullable [] document) {
    CachedMarket before =
        document == null ? markets.remove(id) : markets.put(id, new CachedMarket(id, document));
    if (before != null) {
      before.markReplaced();
    }
  }

  void putQuotes(String id, byte @Nullable [] value) {
    if (!PauseView.isKey(id)) {
      quotes.compute(id, (key, before) -> value);
    } else if (value != null) {
      putPause(PauseView.decode(value));
    }
  }

  private synchronized void putPause(MarketPause pause) {
    pauses.put(pause.marketId(), pause);
    notifyAll();
  }

  /** The newest pause or resumption, or null if the market has had none. */
  public @Nullable MarketPause pause(String id) {
    return pauses.get(id);
  }

  public boolean isPaused(String id) {
    MarketPause pause = pause(id);
    return pause != null && pause.paused();
  }

  /** Waits for a pause or resumption of this time or later. Returns null if none comes. */
  public synchronized @Nullable MarketPause awaitPause(
      String id, long timestamp, Duration patience) {
    long deadline = System.nanoTime() + patience.toNanos();
    try {
      for (long left = patience.toNanos(); left > 0; left = deadline - System.nanoTime()) {
        MarketPause pause = pause(id);
        if (pause != null && pause.timestamp() >= timestamp) {
          return pause;
        }
        TimeUnit.NANOSECONDS.timedWait(this, left);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    return null;
  }

  void clear() {
    markets.keySet().forEach(id -> putMarket(id, null));
    quotes.clear();
    pauses.clear();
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
