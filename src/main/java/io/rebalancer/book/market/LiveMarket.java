package io.rebalancer.book.market;

import static java.util.Objects.requireNonNull;

import io.rebalancer.book.event.MarketPause;
import io.rebalancer.model.Guards;
import io.rebalancer.model.Market;
import io.rebalancer.model.internal.Conversion;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A market with its current prices. One also exists, empty, for a market id that a subscription
 * names before the market arrives.
 */
public final class LiveMarket {

  private MarketState state;
  private List<SymbolPrices> symbols = List.of();
  private long tickRevision;
  private long priceRevision;
  private long newestPriceAt = Long.MIN_VALUE;
  private long newestSplitAt = Long.MIN_VALUE;
  private boolean silent;
  private @Nullable MarketPause pause;
  private @Nullable PriceSnapshot snapshot;

  LiveMarket(String marketId) {
    state = new MarketState(marketId, null, Long.MIN_VALUE, 0);
  }

  MarketState state() {
    return state;
  }

  public @Nullable Market market() {
    return state.market();
  }

  /**
   * Replaces the market. The symbols are its assets in their order, and then its exchange rates.
   */
  void replace(MarketState newState, List<SymbolPrices> newSymbols) {
    symbols.forEach(symbol -> symbol.markets().remove(this));
    silent &= newState.revision() == state.revision();
    state = newState;
    symbols = newSymbols;
    tickRevision = newState.revision();
    priceRevision = tickRevision;
    newestPriceAt = Long.MIN_VALUE;
    newestSplitAt = Long.MIN_VALUE;
    for (SymbolPrices symbol : symbols) {
      symbol.markets().add(this);
      onPriceChange(symbol);
    }
  }

  /** Takes in a symbol's new price or split. Returns true if this market's quotes changed. */
  boolean onPriceChange(SymbolPrices symbol) {
    GuardedPrice guarded = symbol.priceFor(requireNonNull(market()));
    if (guarded.good() != null) {
      newestPriceAt = Math.max(newestPriceAt, guarded.good().guardTime());
    }
    if (!symbol.splits().isEmpty()) {
      newestSplitAt =
          Math.max(newestSplitAt, symbol.splits().get(symbol.splits().size() - 1).timestamp());
    }
    priceRevision = Math.max(priceRevision, guarded.priceRevision());
    boolean changed = guarded.revision() > tickRevision;
    tickRevision = Math.max(tickRevision, guarded.revision());
    return changed;
  }

  /** Returns true if the feed has fallen silent, or resumed, since the last call. */
  boolean updateSilence(long now) {
    Market market = market();
    Double limit = market == null ? null : market.guards().maxSilenceSeconds();
    boolean before = silent;
    silent = limit != null && newestPriceAt != Long.MIN_VALUE && now - newestPriceAt > limit * 1000;
    return silent != before;
  }

  /**
   * Returns false if a newer pause or resumption is known. At a tie the pause wins, in any order.
   */
  boolean updatePause(MarketPause update) {
    if (pause != null
        && (update.timestamp() < pause.timestamp()
            || (update.timestamp() == pause.timestamp() && pause.paused() && !update.paused()))) {
      return false;
    }
    pause = update;
    return true;
  }

  /** The pause in force, or null if there is none. */
  public @Nullable MarketPause pause() {
    return pause != null && pause.paused() ? pause : null;
  }

  /**
   * The time from which the guards measure the age of a priced asset: that of its price, or of its
   * exchange rate if that is older.
   */
  public long pricedAt(int asset) {
    Market market = requireNonNull(market());
    String rate =
        Conversion.of(market.asset(asset).currency(), market.currency())
            .rateInUse(requireNonNull(prices()).prices().rates()::containsKey);
    long time = guardTime(symbols.get(asset), market);
    for (int i = 0; rate != null && i < symbols.size(); i++) {
      if (symbols.get(i).symbol().equals(rate)) {
        time = Math.min(time, guardTime(symbols.get(i), market));
      }
    }
    return time;
  }

  private static long guardTime(SymbolPrices symbol, Market market) {
    return requireNonNull(symbol.priceFor(market).good()).guardTime();
  }

  /**
   * Changes when the market is replaced, a tick is accepted, or the feed falls silent or resumes.
   */
  public long revision() {
    return 2 * tickRevision + (silent ? 1 : 0);
  }

  /** The date of the newest good price, or when it was sent if it was dated ahead of the clock. */
  public long newestPriceAt() {
    return newestPriceAt;
  }

  /** The date of the newest split of any of its assets. */
  public long newestSplitAt() {
    return newestSplitAt;
  }

  /** Changes when the market is replaced or a good price moves, but not for a repeated price. */
  public long priceRevision() {
    return priceRevision;
  }

  /**
   * The current prices, or null while the market is missing. All its investors share one snapshot.
   */
  public @Nullable PriceSnapshot prices() {
    Market market = market();
    if (market == null) {
      snapshot = null;
    } else if (snapshot == null || snapshot.quotes().revision() != revision()) {
      snapshot = new PriceSnapshot(market, quotes(market), snapshot);
    }
    return snapshot;
  }

  private MarketQuotes quotes(Market market) {
    List<GuardedPrice> guardedPrices =
        symbols.stream().map(symbol -> symbol.priceFor(market)).toList();
    // Not newestPriceAt: that may be of a price that was dated ahead and has since been superseded.
    long newestDate = Long.MIN_VALUE;
    long newestTime = Long.MIN_VALUE;
    for (GuardedPrice guarded : guardedPrices) {
      if (guarded.good() != null) {
        newestDate = Math.max(newestDate, guarded.good().timestamp());
        newestTime = Math.max(newestTime, guarded.good().guardTime());
      }
    }
    List<MarketQuotes.Price> prices = new ArrayList<>(market.size());
    Map<String, MarketQuotes.Price> rates = new HashMap<>();
    for (int i = 0; i < symbols.size(); i++) {
      MarketQuotes.Price price =
          price(symbols.get(i).symbol(), guardedPrices.get(i), newestTime, market.guards());
      if (i < market.size()) {
        prices.add(price);
      }
      if (price.symbol().contains("/")) {
        rates.put(price.symbol(), price);
      }
    }
    MarketSymbols.shownRates(
            market, rate -> requireNonNull(rates.get(rate)).state() != MarketQuotes.State.MISSING)
        .forEach(rate -> prices.add(requireNonNull(rates.get(rate))));
    Instant asOf = newestDate == Long.MIN_VALUE ? null : Instant.ofEpochMilli(newestDate);
    return new MarketQuotes(market.marketId(), revision(), prices, asOf, silent);
  }

  private static MarketQuotes.Price price(
      String symbol, GuardedPrice guarded, long newestTime, Guards guards) {
    GuardedPrice.Quote good = guarded.good();
    if (good == null) {
      return new MarketQuotes.Price(symbol, MarketQuotes.State.MISSING, Double.NaN, 0, null);
    }
    if (guarded.suspect() != null) {
      return new MarketQuotes.Price(
          symbol,
          MarketQuotes.State.SUSPECT,
          good.price(),
          good.timestamp(),
          guarded.suspect().price());
    }
    boolean stale = newestTime - good.guardTime() > guards.maxPriceAgeSeconds() * 1000;
    return new MarketQuotes.Price(
        symbol,
        stale ? MarketQuotes.State.STALE : MarketQuotes.State.GOOD,
        good.price(),
        good.timestamp(),
        null);
  }
}
