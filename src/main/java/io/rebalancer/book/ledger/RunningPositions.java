package io.rebalancer.book.ledger;

import io.rebalancer.book.event.StockSplit;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The positions of a {@link RunningLedger}. The lots of a symbol are indexed only once an activity
 * needs them.
 */
final class RunningPositions {
  // A symbol is in at most one of these.
  private final Map<String, LedgerPosition> positions = new HashMap<>();
  private final Map<String, LotInventory> inventories = new HashMap<>();

  private final Function<String, List<StockSplit>> splits;

  /** The lots that have been passed over since {@link #takeWork}. */
  private long work;

  RunningPositions(List<LedgerPosition> start, Function<String, List<StockSplit>> splits) {
    this.splits = splits;
    start.forEach(this::put);
  }

  boolean holds(String symbol) {
    return positions.containsKey(symbol) || inventories.containsKey(symbol);
  }

  boolean hasLots(String symbol) {
    LedgerPosition position = positions.get(symbol);
    return position == null ? inventories.containsKey(symbol) : position.hasLots();
  }

  int size() {
    return positions.size() + inventories.size();
  }

  long lotCount() {
    return positions.values().stream().mapToLong(each -> each.lots().size()).sum()
        + inventories.values().stream().mapToLong(LotInventory::size).sum();
  }

  List<LedgerPosition> toList() {
    return Stream.concat(
            positions.values().stream(),
            inventories.values().stream().map(LotInventory::toPosition))
        .toList();
  }

  /** A position after the splits up to a time, or null if there is none. */
  @Nullable LedgerPosition position(String symbol, long time) {
    LotInventory lots = inventories.get(symbol);
    LedgerPosition position = lots != null ? lots.toPosition() : positions.get(symbol);
    if (position == null) {
      return null;
    }
    addWork(position.lots().size());
    return position.adjustedTo(time, splits.apply(symbol));
  }

  /**
   * A position's lots after the splits up to a time. After a change, pass them to {@link
   * #put(LotInventory, long, boolean)}.
   */
  LotInventory lots(String symbol, long time) {
    LotInventory lots = inventories.get(symbol);
    if (lots != null
        && splits.apply(symbol).stream()
            .noneMatch(split -> split.isBetween(lots.datedAt(), time))) {
      return lots;
    }
    LedgerPosition position = position(symbol, time);
    return position == null
        ? new LotInventory(symbol, time, List.of())
        : new LotInventory(symbol, position.datedAt(), position.asLots());
  }

  /** Shares of a time, as a position of a later date counts them. */
  BigDecimal sharesAt(long datedAt, String symbol, BigDecimal shares, long time) {
    return new LedgerPosition(symbol, shares, null, time)
        .adjustedTo(datedAt, splits.apply(symbol))
        .shares();
  }

  void put(LedgerPosition position) {
    inventories.remove(position.symbol());
    positions.put(position.symbol(), position);
  }

  /**
   * Keeps the lots that an activity has changed, or merges them into a position at average cost.
   */
  void put(LotInventory lots, long time, boolean keepLots) {
    lots.advanceTo(time);
    remove(lots.symbol());
    if (lots.size() > 0 && keepLots) {
      inventories.put(lots.symbol(), lots);
    } else if (lots.size() > 0) {
      put(lots.toPosition().atAverageCost());
    }
  }

  void remove(String symbol) {
    positions.remove(symbol);
    inventories.remove(symbol);
  }

  void addWork(long lots) {
    work += lots;
  }

  long takeWork() {
    long done = work;
    work = 0;
    return done;
  }
}
