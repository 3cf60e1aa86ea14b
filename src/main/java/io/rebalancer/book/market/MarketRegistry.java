package io.rebalancer.book.market;

import static java.util.Objects.requireNonNull;

import io.rebalancer.book.BookOutput;
import io.rebalancer.book.event.ClockSkew;
import io.rebalancer.book.event.Messages;
import io.rebalancer.book.event.PriceUpdate;
import io.rebalancer.book.event.SourceRecord;
import io.rebalancer.book.event.StockSplit;
import io.rebalancer.book.event.Tick;
import io.rebalancer.model.Asset;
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
import org.jspecify.annotations.Nullable;

/** All the markets and prices that a book knows. */
public final class MarketRegistry {
  /** What a price event changed: the boards to which it was news, and the new splits by symbol. */
  public record Effect(Set<LiveMarket> boards, List<Map.Entry<String, StockSplit>> splits) {}

  /** A price is kept for a market that has yet to come, so a feed could fill any heap. */
  public static final int MOST_SYMBOLS = 50_000;

  private final BookOutput output;
  private final Map<String, LiveMarket> boards = new LinkedHashMap<>();
  private final Map<String, SymbolPrices> listings = new HashMap<>();
  private final Set<LiveMarket> watchedForSilence = new LinkedHashSet<>();
  private long revision;

  public MarketRegistry(BookOutput output) {
    this.output = output;
  }

  /** The symbols must be restored before the markets that list them. */
  public void restore(SymbolState state) {
    listings.put(state.symbol(), new SymbolPrices(state));
    state.tracks().forEach(track -> revision = Math.max(revision, track.revision()));
  }

  public void restore(MarketState state) {
    revision = Math.max(revision, state.revision());
    install(state);
  }

  public LiveMarket board(String marketId) {
    return boards.computeIfAbsent(marketId, LiveMarket::new);
  }

  public @Nullable LiveMarket find(String marketId) {
    return boards.get(marketId);
  }

  public List<String> ids() {
    return boards.keySet().stream().filter(id -> board(id).market() != null).toList();
  }

  public Set<LiveMarket> watchedForSilence() {
    return watchedForSilence;
  }

  public List<StockSplit> splits(String symbol) {
    SymbolPrices listing = listings.get(symbol);
    return listing == null ? List.of() : listing.splits();
  }

  public boolean hasPrice(String symbol) {
    SymbolPrices listing = listings.get(symbol);
    return listing != null && listing.hasPrice();
  }

  /** Replaces or deletes a market. Says false if there is newer word on it. */
  public boolean replace(String marketId, @Nullable Market market, long timestamp, long now) {
    MarketState before = board(marketId).state();
    if (timestamp < before.timestamp()
        && !ClockSkew.yields(before.timestamp(), now, timestamp, now)) {
      return false;
    }
    // The same market again is no change, and must not end a hold.
    long next = Objects.equals(market, before.market()) ? before.revision() : ++revision;
    MarketState state = new MarketState(marketId, market, timestamp, next);
    install(state);
    output.store(state.key(), state);
    output.market(marketId, market);
    return true;
  }

  private void install(MarketState state) {
    LiveMarket board = board(state.marketId());
    Market market = state.market();
    List<SymbolPrices> listed = new ArrayList<>();
    watchedForSilence.remove(board);
    if (market != null) {
      for (Asset asset : market.assets()) {
        SymbolPrices listing = listings.computeIfAbsent(asset.symbol(), SymbolPrices::new);
        if (listing.open(market, state.revision())) {
          store(listing);
        }
        listed.add(listing);
      }
      if (market.guards().maxSilenceSeconds() != null) {
        watchedForSilence.add(board);
      }
    }
    board.set(state, listed);
  }

  public Effect take(PriceUpdate prices, SourceRecord origin, long now) {
    Effect effect = new Effect(new LinkedHashSet<>(), new ArrayList<>());
    List<String> errors = new ArrayList<>();
    List<String> unkept = new ArrayList<>();
    for (Tick tick : prices.ticks()) {
      if (listings.size() < MOST_SYMBOLS
          || listings.containsKey(tick.symbol())
          || tick.split() != null) {
        take(tick, GuardedPrice.Quote.of(tick, origin.timestamp(), now), effect, errors);
      } else {
        unkept.add(tick.symbol());
      }
    }
    if (!unkept.isEmpty()) {
      errors.add(
          0,
          "no market lists "
              + Messages.some(unkept)
              + ", and the limit of "
              + MOST_SYMBOLS
              + " known symbols is reached, so send the market first");
    }
    if (!errors.isEmpty()) {
      output.priceRefused(origin, "price: " + Messages.some(errors));
    }
    return effect;
  }

  private void take(Tick tick, GuardedPrice.Quote quote, Effect effect, List<String> errors) {
    SymbolPrices listing = listings.computeIfAbsent(tick.symbol(), SymbolPrices::new);
    boolean wanted = checkCurrency(tick, listing, errors);
    boolean changed = false;
    revision++;
    if (tick.split() != null && wanted) {
      StockSplit known = listing.splitAt(tick.timestamp());
      if (known == null) {
        StockSplit split = new StockSplit(tick.timestamp(), tick.split());
        listing.add(split, revision);
        effect.splits().add(Map.entry(tick.symbol(), split));
        changed = true;
      } else if (tick.split().compareTo(StockSplit.meantBy(known.ratio())) != 0) {
        errors.add(conflict(tick.symbol(), tick.split(), known));
        return;
      }
    }
    changed |= listing.take(tick, quote, revision);
    if (changed) {
      store(listing);
      for (LiveMarket board : listing.boards()) {
        if (board.notice(listing)) {
          effect.boards().add(board);
        }
      }
    }
  }

  /** Says false if markets list the symbol and every one of them refuses the currency. */
  private static boolean checkCurrency(Tick tick, SymbolPrices listing, List<String> errors) {
    boolean wanted = listing.boards().isEmpty();
    for (LiveMarket board : listing.boards()) {
      Market market = requireNonNull(board.market());
      if (GuardedPrice.agree(market.currency(), tick.currency())) {
        wanted = true;
      } else {
        errors.add(
            "currency of "
                + tick.symbol()
                + " is \""
                + tick.currency()
                + "\", but must be \""
                + market.currency()
                + "\" to count in market "
                + market.marketId());
      }
    }
    return wanted;
  }

  private static String conflict(String symbol, BigDecimal ratio, StockSplit known) {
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

  private void store(SymbolPrices listing) {
    SymbolState state = listing.state();
    output.store(state.key(), state);
  }
}
