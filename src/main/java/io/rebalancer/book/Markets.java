package io.rebalancer.book;

import static java.util.Objects.requireNonNull;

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
final class Markets {
  /** What a price event changed: the boards to which it was news, and the new splits by symbol. */
  record Effect(Set<Board> boards, List<Map.Entry<String, Split>> splits) {}

  /** A price is kept for a market that has yet to come, so a feed could fill any heap. */
  static final int MOST_SYMBOLS = 50_000;

  private final BookOutput output;
  private final Map<String, Board> boards = new LinkedHashMap<>();
  private final Map<String, Listing> listings = new HashMap<>();
  private final Set<Board> watchedForSilence = new LinkedHashSet<>();
  private long revision;

  Markets(BookOutput output) {
    this.output = output;
  }

  /** The symbols must be restored before the markets that list them. */
  void restore(SymbolState state) {
    listings.put(state.symbol(), new Listing(state));
    state.tracks().forEach(track -> revision = Math.max(revision, track.revision()));
  }

  void restore(MarketState state) {
    revision = Math.max(revision, state.revision());
    install(state);
  }

  Board board(String marketId) {
    return boards.computeIfAbsent(marketId, Board::new);
  }

  @Nullable Board find(String marketId) {
    return boards.get(marketId);
  }

  List<String> ids() {
    return boards.keySet().stream().filter(id -> board(id).market() != null).toList();
  }

  Set<Board> watchedForSilence() {
    return watchedForSilence;
  }

  List<Split> splits(String symbol) {
    Listing listing = listings.get(symbol);
    return listing == null ? List.of() : listing.splits();
  }

  boolean hasPrice(String symbol) {
    Listing listing = listings.get(symbol);
    return listing != null && listing.hasPrice();
  }

  /** Replaces or deletes a market. Says false if there is newer word on it. */
  boolean replace(String marketId, @Nullable Market market, long timestamp, long now) {
    MarketState before = board(marketId).state();
    if (timestamp < before.timestamp()
        && !DatedAhead.yields(before.timestamp(), now, timestamp, now)) {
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
    Board board = board(state.marketId());
    Market market = state.market();
    List<Listing> listed = new ArrayList<>();
    watchedForSilence.remove(board);
    if (market != null) {
      for (Asset asset : market.assets()) {
        Listing listing = listings.computeIfAbsent(asset.symbol(), Listing::new);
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

  Effect take(Prices prices, Origin origin, long now) {
    Effect effect = new Effect(new LinkedHashSet<>(), new ArrayList<>());
    List<String> errors = new ArrayList<>();
    List<String> unkept = new ArrayList<>();
    for (Tick tick : prices.ticks()) {
      if (listings.size() < MOST_SYMBOLS
          || listings.containsKey(tick.symbol())
          || tick.split() != null) {
        take(tick, Track.Quote.of(tick, origin.timestamp(), now), effect, errors);
      } else {
        unkept.add(tick.symbol());
      }
    }
    if (!unkept.isEmpty()) {
      errors.add(
          0,
          "no market lists "
              + Sentences.some(unkept)
              + ", and the limit of "
              + MOST_SYMBOLS
              + " known symbols is reached, so send the market first");
    }
    if (!errors.isEmpty()) {
      output.priceRefused(origin, "price: " + Sentences.some(errors));
    }
    return effect;
  }

  private void take(Tick tick, Track.Quote quote, Effect effect, List<String> errors) {
    Listing listing = listings.computeIfAbsent(tick.symbol(), Listing::new);
    boolean wanted = checkCurrency(tick, listing, errors);
    boolean changed = false;
    revision++;
    if (tick.split() != null && wanted) {
      Split known = listing.splitAt(tick.timestamp());
      if (known == null) {
        Split split = new Split(tick.timestamp(), tick.split());
        listing.add(split, revision);
        effect.splits().add(Map.entry(tick.symbol(), split));
        changed = true;
      } else if (tick.split().compareTo(Split.meantBy(known.ratio())) != 0) {
        errors.add(conflict(tick.symbol(), tick.split(), known));
        return;
      }
    }
    changed |= listing.take(tick, quote, revision);
    if (changed) {
      store(listing);
      for (Board board : listing.boards()) {
        if (board.notice(listing)) {
          effect.boards().add(board);
        }
      }
    }
  }

  /** Says false if markets list the symbol and every one of them refuses the currency. */
  private static boolean checkCurrency(Tick tick, Listing listing, List<String> errors) {
    boolean wanted = listing.boards().isEmpty();
    for (Board board : listing.boards()) {
      Market market = requireNonNull(board.market());
      if (Track.agree(market.currency(), tick.currency())) {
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

  private static String conflict(String symbol, BigDecimal ratio, Split known) {
    return "split of "
        + symbol
        + " at "
        + Sentences.time(known.timestamp())
        + " is "
        + Sentences.number(ratio)
        + ", but one of "
        + Sentences.number(known.ratio())
        + " has been applied for that time";
  }

  private void store(Listing listing) {
    SymbolState state = listing.state();
    output.store(state.key(), state);
  }
}
