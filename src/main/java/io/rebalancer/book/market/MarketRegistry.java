package io.rebalancer.book.market;

import static java.util.Objects.requireNonNull;

import io.rebalancer.book.event.ClockSkew;
import io.rebalancer.book.event.MarketPause;
import io.rebalancer.book.event.Messages;
import io.rebalancer.book.event.PriceUpdate;
import io.rebalancer.book.event.SourceRecord;
import io.rebalancer.book.event.StockSplit;
import io.rebalancer.book.event.Tick;
import io.rebalancer.book.state.StateSink;
import io.rebalancer.model.Market;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** All the markets and prices that a book knows. */
public final class MarketRegistry {
  /** The markets whose quotes a price update changed, and its new splits by symbol. */
  public record PriceChanges(Set<LiveMarket> markets, List<Map.Entry<String, StockSplit>> splits) {}

  /**
   * Prices are kept even where no market lists the symbol yet, so without a limit a feed could fill
   * the heap.
   */
  public static final int MAX_SYMBOLS = 50_000;

  private final StateSink store;
  private final MarketListener listener;
  private final Map<String, LiveMarket> markets = new LinkedHashMap<>();
  private final Map<String, SymbolPrices> symbols = new HashMap<>();
  private final Set<LiveMarket> watchedForSilence = new LinkedHashSet<>();
  private long revision;

  public MarketRegistry(StateSink store, MarketListener listener) {
    this.store = store;
    this.listener = listener;
  }

  /** The symbols must be restored before the markets that list them. */
  public void restore(SymbolState state) {
    symbols.put(state.symbol(), new SymbolPrices(state));
    state.prices().forEach(price -> revision = Math.max(revision, price.revision()));
  }

  public void restore(MarketState state) {
    revision = Math.max(revision, state.revision());
    install(state);
  }

  public void restore(PauseState state) {
    get(state.pause().marketId()).updatePause(state.pause());
  }

  /** Pauses or resumes a market. Returns false if a newer pause or resumption is known. */
  public boolean pause(MarketPause pause) {
    if (!get(pause.marketId()).updatePause(pause)) {
      return false;
    }
    store.store(new PauseState(pause));
    listener.paused(pause);
    return true;
  }

  /** Returns the market, which is created empty if the id is new. */
  public LiveMarket get(String marketId) {
    return markets.computeIfAbsent(marketId, LiveMarket::new);
  }

  public @Nullable LiveMarket find(String marketId) {
    return markets.get(marketId);
  }

  public List<String> ids() {
    return markets.keySet().stream().filter(id -> get(id).market() != null).toList();
  }

  /**
   * Calls the action for each market whose feed has fallen silent, or resumed, since the last call.
   */
  public void updateSilence(long now, Consumer<LiveMarket> action) {
    for (LiveMarket market : watchedForSilence) {
      if (market.updateSilence(now)) {
        action.accept(market);
      }
    }
  }

  public List<StockSplit> splits(String symbol) {
    SymbolPrices known = symbols.get(symbol);
    return known == null ? List.of() : known.splits();
  }

  public boolean hasPrice(String symbol) {
    SymbolPrices known = symbols.get(symbol);
    return known != null && known.hasPrice();
  }

  /** The one currency that a symbol's prices have had, or null if there are none or several. */
  public @Nullable String currencyOf(String symbol) {
    SymbolPrices known = symbols.get(symbol);
    List<String> currencies = known == null ? List.of() : known.currencies();
    return currencies.size() == 1 ? currencies.get(0) : null;
  }

  /** Replaces a market, or with null deletes it. Returns false if the present version is newer. */
  public boolean replace(String marketId, @Nullable Market market, long timestamp, long now) {
    MarketState before = get(marketId).state();
    if (timestamp < before.timestamp()
        && !ClockSkew.isSuperseded(before.timestamp(), now, timestamp, now)) {
      return false;
    }
    // The same market again is no change, and must not end a hold.
    long next = Objects.equals(market, before.market()) ? before.revision() : ++revision;
    MarketState state = new MarketState(marketId, market, timestamp, next);
    install(state);
    store.store(state);
    listener.market(marketId, market);
    return true;
  }

  private void install(MarketState state) {
    LiveMarket live = get(state.marketId());
    Market market = state.market();
    List<SymbolPrices> listed = new ArrayList<>();
    watchedForSilence.remove(live);
    if (market != null) {
      for (String name : MarketSymbols.all(market)) {
        SymbolPrices symbol = symbols.computeIfAbsent(name, SymbolPrices::new);
        if (symbol.prepareFor(market, state.revision())) {
          store.store(symbol.state());
        }
        listed.add(symbol);
      }
      if (market.guards().maxSilenceSeconds() != null) {
        watchedForSilence.add(live);
      }
    }
    live.replace(state, listed);
  }

  public PriceChanges apply(PriceUpdate prices, SourceRecord source, long now) {
    PriceChanges changes = new PriceChanges(new LinkedHashSet<>(), new ArrayList<>());
    List<String> errors = new ArrayList<>();
    List<String> dropped = new ArrayList<>();
    for (Tick tick : prices.ticks()) {
      if (symbols.size() < MAX_SYMBOLS
          || symbols.containsKey(tick.symbol())
          || tick.split() != null) {
        apply(tick, GuardedPrice.Quote.of(tick, source.timestamp(), now), changes, errors);
      } else {
        dropped.add(tick.symbol());
      }
    }
    if (!dropped.isEmpty()) {
      errors.add(
          0,
          "no market lists "
              + Messages.list(dropped)
              + ", and the limit of "
              + MAX_SYMBOLS
              + " known symbols is reached, so send the market first");
    }
    if (!errors.isEmpty()) {
      listener.priceRefused(source, "price: " + Messages.list(errors));
    }
    return changes;
  }

  private void apply(
      Tick tick, GuardedPrice.Quote quote, PriceChanges changes, List<String> errors) {
    SymbolPrices symbol = symbols.computeIfAbsent(tick.symbol(), SymbolPrices::new);
    boolean accepted = checkCurrency(tick, symbol, errors);
    boolean changed = false;
    revision++;
    if (tick.split() != null && accepted) {
      StockSplit known = symbol.splitAt(tick.timestamp());
      if (known == null) {
        StockSplit split = new StockSplit(tick.timestamp(), tick.split());
        symbol.add(split, revision);
        changes.splits().add(Map.entry(tick.symbol(), split));
        changed = true;
      } else if (tick.split().compareTo(StockSplit.unrounded(known.ratio())) != 0) {
        errors.add(conflictingSplit(tick.symbol(), tick.split(), known));
        return;
      }
    }
    changed |= symbol.apply(tick, quote, revision);
    if (changed) {
      store.store(symbol.state());
      for (LiveMarket live : symbol.markets()) {
        if (live.onPriceChange(symbol)) {
          changes.markets().add(live);
        }
      }
    }
  }

  /** Returns false if markets list the symbol and all of them refuse the currency. */
  private static boolean checkCurrency(Tick tick, SymbolPrices symbol, List<String> errors) {
    boolean accepted = symbol.markets().isEmpty();
    for (LiveMarket live : symbol.markets()) {
      Market market = requireNonNull(live.market());
      String currency = MarketSymbols.currency(market, tick.symbol());
      if (GuardedPrice.currenciesMatch(currency, tick.currency())) {
        accepted = true;
      } else {
        errors.add(
            "currency of "
                + tick.symbol()
                + " is \""
                + tick.currency()
                + "\", but must be \""
                + currency
                + "\" to count in market "
                + market.marketId());
      }
    }
    return accepted;
  }

  private static String conflictingSplit(String symbol, BigDecimal ratio, StockSplit known) {
    return "split of "
        + symbol
        + " at "
        + Messages.time(known.timestamp())
        + " is "
        + Messages.number(ratio)
        + ", but one of "
        + Messages.number(known.ratio())
        + " has been applied for that time";
  }
}
