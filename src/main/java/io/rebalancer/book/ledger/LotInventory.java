package io.rebalancer.book.ledger;

import static java.math.MathContext.DECIMAL128;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.rebalancer.model.GainsTax;
import io.rebalancer.model.Term;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.PriorityQueue;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The tax lots of one symbol while a journal is booked. To add, find or take a lot costs the
 * logarithm of their number.
 *
 * <p>The {@code AVERAGE} relief gives every lot the mean basis at each sale. So that this needs no
 * pass over them, a lot gets it only when it is next read.
 */
final class LotInventory {
  /**
   * A lot with its place in the indexes.
   *
   * @param arrival orders the lots of one date
   * @param part orders the parts of a lot that was split. What is left of it comes last.
   * @param averagings how many times the lots had been averaged when its cost was set
   * @param basis the cost of one share then, or NaN if that is unknown
   */
  private record IndexedLot(
      LedgerLot lot, long day, long arrival, long part, int averagings, double basis) {}

  private static final long REMAINDER = Long.MAX_VALUE;

  private static final Comparator<IndexedLot> OLDEST_FIRST =
      Comparator.comparingLong(IndexedLot::day)
          .thenComparingLong(IndexedLot::arrival)
          .thenComparingLong(IndexedLot::part);

  private final NavigableSet<IndexedLot> byAge = new TreeSet<>(OLDEST_FIRST);
  private final NavigableMap<String, IndexedLot> byId = new TreeMap<>();

  /** The dated lots that have absorbed no loss. */
  private final NavigableSet<IndexedLot> replacements = new TreeSet<>(OLDEST_FIRST);

  /** Built when a sale first needs it. */
  private @Nullable NavigableSet<IndexedLot> dearestFirst;

  private final String symbol;
  private long datedAt;
  private BigDecimal shares = BigDecimal.ZERO;
  private BigDecimal cost = BigDecimal.ZERO;
  private int lotsWithoutCost;
  private long counter;
  private int averagings;
  private BigDecimal meanBasis = BigDecimal.ZERO;

  LotInventory(String symbol, long datedAt, List<LedgerLot> lots) {
    this.symbol = symbol;
    this.datedAt = datedAt;
    lots.forEach(this::add);
  }

  String symbol() {
    return symbol;
  }

  /** See {@link LedgerPosition#datedAt}. */
  long datedAt() {
    return datedAt;
  }

  /** Moves the date on. There must be no split in between. */
  void advanceTo(long time) {
    datedAt = Math.max(datedAt, time);
  }

  BigDecimal shares() {
    return shares;
  }

  int size() {
    return byAge.size();
  }

  LedgerPosition toPosition() {
    return LedgerPosition.ofLots(
        symbol, shares, datedAt, byAge.stream().map(this::current).toList());
  }

  @Nullable LedgerLot find(String id) {
    IndexedLot found = byId.get(id);
    return found == null ? null : current(found);
  }

  /** The lots that wash sales have split from this one. */
  Stream<LedgerLot> partsOf(String id) {
    String prefix = LotIds.prefixOfParts(id);
    return byId.subMap(prefix, prefix + Character.MAX_VALUE).values().stream()
        .sorted(OLDEST_FIRST)
        .map(this::current);
  }

  /** The lots in the order of sale. The inventory must not change while they are read. */
  Iterator<LedgerLot> inOrder(GainsTax terms, double price, LocalDate date) {
    return switch (terms.relief()) {
      case FIFO, AVERAGE -> oldestFirst();
      case LIFO -> read(byAge.descendingIterator());
      case HIFO ->
          lotsWithoutCost == 0
              ? read(dearestFirst().iterator())
              : lowestFirst(each -> -basis(each, price));
      case LEAST_TAX ->
          lowestFirst(
              each ->
                  terms.perShare(price, basis(each, price), Term.of(each.lot().heldFrom(), date)));
    };
  }

  Iterator<LedgerLot> oldestFirst() {
    return read(byAge.iterator());
  }

  private NavigableSet<IndexedLot> dearestFirst() {
    if (dearestFirst == null) {
      applyAveraging();
      dearestFirst =
          new TreeSet<>(
              Comparator.comparingDouble(IndexedLot::basis).reversed().thenComparing(OLDEST_FIRST));
      dearestFirst.addAll(byAge);
    }
    return dearestFirst;
  }

  private static double basis(IndexedLot lot, double price) {
    return Double.isNaN(lot.basis()) ? price : lot.basis();
  }

  /**
   * For an order that depends on the price. A heap is built in one pass, and sorts only the lots
   * that are read.
   */
  private Iterator<LedgerLot> lowestFirst(ToDoubleFunction<IndexedLot> key) {
    record RankedLot(double key, int age, IndexedLot lot) implements Comparable<RankedLot> {
      @Override
      public int compareTo(RankedLot other) {
        return key == other.key ? Integer.compare(age, other.age) : Double.compare(key, other.key);
      }
    }
    applyAveraging();
    List<RankedLot> ranked = new ArrayList<>(byAge.size());
    byAge.forEach(each -> ranked.add(new RankedLot(key.applyAsDouble(each), ranked.size(), each)));
    PriorityQueue<RankedLot> heap = new PriorityQueue<>(ranked);
    return Stream.generate(heap::remove)
        .limit(heap.size())
        .map(each -> each.lot().lot())
        .iterator();
  }

  private Iterator<LedgerLot> read(Iterator<IndexedLot> lots) {
    return new Iterator<>() {
      @Override
      public boolean hasNext() {
        return lots.hasNext();
      }

      @Override
      public LedgerLot next() {
        return current(lots.next());
      }
    };
  }

  /** The oldest lot of these days that has absorbed no loss, other than the one with this id. */
  @Nullable LedgerLot replacement(LocalDate from, LocalDate to, @Nullable String otherThan) {
    if (replacements.isEmpty()) {
      return null;
    }
    IndexedLot start =
        new IndexedLot(replacements.first().lot(), from.toEpochDay(), Long.MIN_VALUE, 0, 0, 0);
    for (IndexedLot each : replacements.tailSet(start)) {
      if (!each.lot().id().equals(otherThan)) {
        return each.day() <= to.toEpochDay() ? current(each) : null;
      }
    }
    return null;
  }

  /** Adds a lot as the newest of its date. Returns its id, which changes if it is taken. */
  String add(LedgerLot lot) {
    LedgerLot named = withFreeId(lot);
    put(named, ++counter, REMAINDER);
    return named.id();
  }

  private LedgerLot withFreeId(LedgerLot lot) {
    return byId.containsKey(lot.id())
        ? lot.withId(LotIds.unique(lot.id(), byId::containsKey))
        : lot;
  }

  /** Removes some or all of a lot's shares, and returns them. */
  LedgerLot take(String id, BigDecimal some) {
    IndexedLot found = requireNonNull(byId.get(id));
    LedgerLot lot = remove(found);
    LedgerLot taken = lot.part(some);
    if (some.compareTo(lot.shares()) < 0) {
      put(lot.minus(taken), found.arrival(), found.part());
    }
    return taken;
  }

  /** Changes some or all of a lot's shares, which keep their place in the order of sale. */
  void change(String id, BigDecimal some, UnaryOperator<LedgerLot> change) {
    long arrival = requireNonNull(byId.get(id)).arrival();
    put(withFreeId(change.apply(take(id, some))), arrival, ++counter);
  }

  /** Makes the lots add up to these shares, from which they differ by rounding only. */
  void roundTo(BigDecimal exact) {
    BigDecimal missing = exact.subtract(shares);
    if (missing.signum() != 0) {
      IndexedLot largest =
          Collections.max(byAge, Comparator.comparing(each -> each.lot().shares()));
      LedgerLot lot = remove(largest);
      put(lot.with(lot.shares().add(missing), lot.cost()), largest.arrival(), largest.part());
    }
  }

  /** Gives every lot the mean basis, if that is known. */
  void average() {
    if (lotsWithoutCost == 0) {
      meanBasis = cost.divide(shares, DECIMAL128);
      cost = meanBasis.multiply(shares);
      averagings++;
      dearestFirst = null;
    }
  }

  private void applyAveraging() {
    if (averagings > 0) {
      for (IndexedLot each : byAge.stream().filter(lot -> lot.averagings() < averagings).toList()) {
        put(remove(each), each.arrival(), each.part());
      }
    }
  }

  private LedgerLot current(IndexedLot indexed) {
    LedgerLot lot = indexed.lot();
    return indexed.averagings() == averagings
        ? lot
        : lot.with(lot.shares(), meanBasis.multiply(lot.shares()));
  }

  private void put(LedgerLot lot, long arrival, long part) {
    IndexedLot indexed =
        new IndexedLot(
            lot,
            lot.acquiredDay(),
            arrival,
            part,
            averagings,
            requireNonNullElse(lot.basis(), Double.NaN));
    byAge.add(indexed);
    byId.put(lot.id(), indexed);
    if (lot.acquired() != null && lot.heldSince() == null) {
      replacements.add(indexed);
    }
    if (dearestFirst != null) {
      dearestFirst.add(indexed);
    }
    shares = shares.add(lot.shares());
    if (lot.cost() == null) {
      lotsWithoutCost++;
    } else {
      cost = cost.add(lot.cost());
    }
  }

  private LedgerLot remove(IndexedLot indexed) {
    LedgerLot lot = current(indexed);
    byAge.remove(indexed);
    byId.remove(lot.id());
    replacements.remove(indexed);
    if (dearestFirst != null) {
      dearestFirst.remove(indexed);
    }
    shares = shares.subtract(lot.shares());
    if (lot.cost() == null) {
      lotsWithoutCost--;
    } else {
      cost = cost.subtract(lot.cost());
    }
    return lot;
  }
}
