package io.rebalancer.book.market;

import static java.util.Objects.requireNonNull;

import io.rebalancer.book.investor.Investor;
import io.rebalancer.model.Guards;
import io.rebalancer.model.Market;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One market with its prices. It also stands for a market that is named but has not come. */
public final class LiveMarket {
  /** Its investors who are not due, longest answered first. */
  public final Set<Investor> answered = new LinkedHashSet<>();

  /** Its investors with a holding whose cost basis waits for a first price. */
  public final Set<Investor> unpriced = new LinkedHashSet<>();

  /** How often its investors have been made due since this book was opened. */
  public long changes;

  private MarketState state;
  private List<SymbolPrices> listings = List.of();
  private long revision;
  private long movedRevision;
  private long newestPrice = Long.MIN_VALUE;
  private long newestSplit = Long.MIN_VALUE;
  private boolean silent;
  private @Nullable PriceSnapshot sheet;

  public LiveMarket(String marketId) {
    state = new MarketState(marketId, null, Long.MIN_VALUE, 0);
  }

  public MarketState state() {
    return state;
  }

  public @Nullable Market market() {
    return state.market();
  }

  /** Replaces the market. The listings are those of its assets, in order. */
  public void set(MarketState newState, List<SymbolPrices> newListings) {
    listings.forEach(listing -> listing.boards().remove(this));
    silent &= newState.revision() == state.revision();
    state = newState;
    listings = newListings;
    revision = newState.revision();
    movedRevision = revision;
    newestPrice = Long.MIN_VALUE;
    newestSplit = Long.MIN_VALUE;
    for (SymbolPrices listing : listings) {
      listing.boards().add(this);
      notice(listing);
    }
  }

  /** Catches up with one symbol. Says whether that was news to this market. */
  public boolean notice(SymbolPrices listing) {
    GuardedPrice track = listing.track(requireNonNull(market()));
    if (track.good() != null) {
      newestPrice = Math.max(newestPrice, track.good().guardTime());
    }
    if (!listing.splits().isEmpty()) {
      newestSplit =
          Math.max(newestSplit, listing.splits().get(listing.splits().size() - 1).timestamp());
    }
    movedRevision = Math.max(movedRevision, track.movedRevision());
    boolean news = track.revision() > revision;
    revision = Math.max(revision, track.revision());
    return news;
  }

  /** Looks at the clock. Says whether the feed has fallen silent, or come back, since last time. */
  public boolean checkSilence(long now) {
    Market market = market();
    Double limit = market == null ? null : market.guards().maxSilenceSeconds();
    boolean before = silent;
    silent = limit != null && newestPrice != Long.MIN_VALUE && now - newestPrice > limit * 1000;
    return silent != before;
  }

  /** Changes with the market, with each price that counts, and with silence. */
  public long revision() {
    return 2 * revision + (silent ? 1 : 0);
  }

  /** The date of the newest split of any of its assets. */
  public long newestSplit() {
    return newestSplit;
  }

  /** Changes with the market, and when a good price differs from the one before. */
  public long movedRevision() {
    return movedRevision;
  }

  /** The prices now, or null without a market. Made once for all the investors. */
  public @Nullable PriceSnapshot sheet() {
    Market market = market();
    if (market == null) {
      sheet = null;
    } else if (sheet == null || sheet.quotes().revision() != revision()) {
      sheet = new PriceSnapshot(market, quotes(market), sheet);
    }
    return sheet;
  }

  private MarketQuotes quotes(Market market) {
    List<GuardedPrice> tracks = listings.stream().map(listing -> listing.track(market)).toList();
    // Not the newest ever seen: a price that was dated ahead may have given way since.
    long newestDate = Long.MIN_VALUE;
    long newestTime = Long.MIN_VALUE;
    for (GuardedPrice track : tracks) {
      if (track.good() != null) {
        newestDate = Math.max(newestDate, track.good().timestamp());
        newestTime = Math.max(newestTime, track.good().guardTime());
      }
    }
    List<MarketQuotes.Price> prices = new ArrayList<>(market.size());
    for (int i = 0; i < market.size(); i++) {
      prices.add(price(market.asset(i).symbol(), tracks.get(i), newestTime, market.guards()));
    }
    Instant asOf = newestDate == Long.MIN_VALUE ? null : Instant.ofEpochMilli(newestDate);
    return new MarketQuotes(market.marketId(), revision(), prices, asOf, silent);
  }

  private static MarketQuotes.Price price(
      String symbol, GuardedPrice track, long newestTime, Guards guards) {
    GuardedPrice.Quote good = track.good();
    if (good == null) {
      return new MarketQuotes.Price(symbol, MarketQuotes.State.MISSING, Double.NaN, 0, null);
    }
    if (track.suspect() != null) {
      return new MarketQuotes.Price(
          symbol,
          MarketQuotes.State.SUSPECT,
          good.price(),
          good.timestamp(),
          track.suspect().price());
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
