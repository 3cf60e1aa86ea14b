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

/** One symbol: its prices, its splits, and the markets that list it. */
public final class SymbolPrices {
  /** Bounds what a feed of ever new currencies can make a book keep. */
  private static final int MOST_UNASKED_TRACKS = 8;

  /**
   * The currency of a track that no market has asked for, and that takes prices which name none.
   */
  private static final String UNNAMED = "";

  private final String symbol;
  private final List<StockSplit> splits = new ArrayList<>(0);
  private final List<GuardedPrice> tracks = new ArrayList<>(1);
  private final List<LiveMarket> boards = new ArrayList<>(1);

  public SymbolPrices(String symbol) {
    this.symbol = symbol;
  }

  public SymbolPrices(SymbolState state) {
    this(state.symbol());
    splits.addAll(state.splits());
    tracks.addAll(state.tracks());
  }

  public SymbolState state() {
    return new SymbolState(symbol, List.copyOf(splits), List.copyOf(tracks));
  }

  public List<StockSplit> splits() {
    return splits;
  }

  public List<LiveMarket> boards() {
    return boards;
  }

  public boolean hasPrice() {
    return tracks.stream().anyMatch(track -> track.good() != null);
  }

  /** The prices as this market sees them, if it has been {@linkplain #open opened} for it. */
  public GuardedPrice track(Market market) {
    for (GuardedPrice track : tracks) {
      if (track.serves(market)) {
        return track;
      }
    }
    return GuardedPrice.empty(market.currency(), market.guards().maxPriceJump());
  }

  /** Starts to follow the prices for a market. Says whether there is now more to store. */
  public boolean open(Market market, long revision) {
    if (tracks.stream().anyMatch(track -> track.serves(market))) {
      return false;
    }
    return start(track(market), revision).good() != null;
  }

  /** A new track judges for itself the prices that the others hold, so none need be sent again. */
  private GuardedPrice start(GuardedPrice empty, long revision) {
    List<GuardedPrice.Quote> known =
        tracks.stream()
            .flatMap(track -> Stream.of(track.good(), track.suspect()))
            .filter(Objects::nonNull)
            .sorted(Comparator.comparingLong(GuardedPrice.Quote::sentAt))
            .toList();
    GuardedPrice track = empty;
    for (GuardedPrice.Quote quote : known) {
      track = track.take(quote, false, revision);
    }
    tracks.add(track);
    return track;
  }

  public @Nullable StockSplit splitAt(long timestamp) {
    return splits.stream().filter(split -> split.timestamp() == timestamp).findAny().orElse(null);
  }

  public void add(StockSplit split, long revision) {
    splits.add(split);
    splits.sort(Comparator.comparingLong(StockSplit::timestamp));
    tracks.replaceAll(track -> track.after(split, revision));
  }

  /** Says whether any track took the price. */
  public boolean take(Tick tick, GuardedPrice.Quote given, long revision) {
    String currency = Objects.requireNonNullElse(tick.currency(), UNNAMED);
    if (!isFollowedIn(currency) && tracks.size() < boards.size() + MOST_UNASKED_TRACKS) {
      start(GuardedPrice.empty(currency, Guards.DEFAULT.maxPriceJump()), revision);
    }
    GuardedPrice.Quote quote = given;
    for (StockSplit split : splits) {
      quote = quote.after(split);
    }
    boolean taken = false;
    for (int i = 0; i < tracks.size(); i++) {
      GuardedPrice track = tracks.get(i).take(quote, tick.confirmed(), revision);
      tracks.set(i, track);
      taken |= track.revision() == revision;
    }
    return taken;
  }

  /** A price is kept for a market that has yet to come, in whichever currency that may be. */
  private boolean isFollowedIn(String currency) {
    return (currency.equals(UNNAMED) && !boards.isEmpty())
        || tracks.stream().anyMatch(track -> currency.equals(track.currency()));
  }
}
