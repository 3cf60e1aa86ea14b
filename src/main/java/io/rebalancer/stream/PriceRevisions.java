package io.rebalancer.stream;

import static java.util.Objects.requireNonNull;

import io.rebalancer.book.market.LiveMarket;
import io.rebalancer.book.market.MarketListener;
import io.rebalancer.book.market.MarketQuotes;
import io.rebalancer.book.market.MarketRegistry;
import io.rebalancer.book.market.MarketState;
import io.rebalancer.book.market.SymbolState;
import io.rebalancer.book.state.StateEntry;
import io.rebalancer.book.state.StateSink;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The current price revision of each market in one book. Each book counts its own revisions, so
 * books with the same prices may number them differently. An investor's target names a revision,
 * and must stay current in another book if it was current in this one, and only then.
 */
final class PriceRevisions {
  private record Revision(long number, List<MarketQuotes.Price> prices) {}

  private final Map<String, Revision> byMarket = new HashMap<>();

  PriceRevisions(List<StateEntry> marketsAndSymbols) {
    MarketRegistry markets = new MarketRegistry(new StateSink() {}, new MarketListener() {});
    for (StateEntry entry : marketsAndSymbols) {
      if (entry instanceof SymbolState symbol) {
        markets.restore(symbol);
      }
    }
    for (StateEntry entry : marketsAndSymbols) {
      if (entry instanceof MarketState market) {
        markets.restore(market);
      }
    }
    for (String id : markets.ids()) {
      LiveMarket market = markets.get(id);
      List<MarketQuotes.Price> prices = requireNonNull(market.prices()).quotes().prices();
      byMarket.put(id, new Revision(market.priceRevision(), prices));
    }
  }

  /**
   * Maps this book's current revisions to another book's. A target does not name its market, so
   * only revisions that match one to one are mapped.
   */
  Map<Long, Long> translationTo(PriceRevisions other) {
    Map<Long, Set<Long>> theirsByOurs = new HashMap<>();
    Map<Long, Set<Long>> oursByTheirs = new HashMap<>();
    Set<Long> differing = new HashSet<>();
    byMarket.forEach(
        (id, ours) -> {
          Revision theirs = other.byMarket.get(id);
          if (theirs != null) {
            theirsByOurs.computeIfAbsent(ours.number, any -> new HashSet<>()).add(theirs.number);
            oursByTheirs.computeIfAbsent(theirs.number, any -> new HashSet<>()).add(ours.number);
            if (!theirs.prices.equals(ours.prices)) {
              differing.add(ours.number);
            }
          }
        });
    Map<Long, Long> translation = new HashMap<>();
    theirsByOurs.forEach(
        (ours, candidates) -> {
          long theirs = candidates.iterator().next();
          if (candidates.size() == 1
              && Set.of(ours).equals(oursByTheirs.get(theirs))
              && !differing.contains(ours)) {
            translation.put(ours, theirs);
          }
        });
    return translation;
  }
}
