package io.rebalancer.book.investor;

import io.rebalancer.book.event.StockSplit;
import java.util.Collection;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;

/** The {@link MarketChange}s that have not been applied to every investor, by number. */
final class PendingChanges {
  private final NavigableMap<Long, MarketChange> byNumber = new TreeMap<>();
  private long lastNumber;

  /** The number of the book's newest change, pending or not. */
  long lastNumber() {
    return lastNumber;
  }

  /** Makes sure that new changes are numbered above one that was restored. */
  void continueAfter(long number) {
    lastNumber = Math.max(lastNumber, number);
  }

  void add(MarketChange change) {
    byNumber.put(change.number(), change);
    continueAfter(change.number());
  }

  boolean isEmpty() {
    return byNumber.isEmpty();
  }

  MarketChange first() {
    return byNumber.firstEntry().getValue();
  }

  MarketChange removeFirst() {
    return byNumber.pollFirstEntry().getValue();
  }

  Collection<MarketChange> after(long number) {
    return byNumber.tailMap(number, false).values();
  }

  /** Leaves out those of a symbol's splits that became known after the change with this number. */
  List<StockSplit> splitsKnownAt(long number, String symbol, List<StockSplit> splits) {
    if (splits.isEmpty() || number == lastNumber) {
      return splits;
    }
    return splits.stream().filter(split -> !isAfter(number, symbol, split)).toList();
  }

  private boolean isAfter(long number, String symbol, StockSplit split) {
    return after(number).stream()
        .anyMatch(
            change ->
                change.split() != null
                    && change.split().timestamp() == split.timestamp()
                    && change.subject().equals(symbol));
  }
}
