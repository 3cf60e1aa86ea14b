package io.rebalancer.book.ledger;

import static java.math.MathContext.DECIMAL128;
import static java.util.Objects.requireNonNull;

import io.rebalancer.book.event.StockSplit;
import io.rebalancer.model.Holding;
import io.rebalancer.model.TaxLot;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The shares of one symbol in a ledger.
 *
 * @param basis the average cost of a share. If the subscription left it out, it is null until it is
 *     set to the first price.
 * @param datedAt the splits up to this time are in {@code shares} and {@code basis}, and later ones
 *     are not
 * @param lots oldest first, and adding up to the shares. Empty for a position that is kept at
 *     average cost, which counts as one undated lot.
 */
public record LedgerPosition(
    String symbol,
    BigDecimal shares,
    @Nullable BigDecimal basis,
    long datedAt,
    List<LedgerLot> lots) {
  public LedgerPosition {
    lots = List.copyOf(lots);
  }

  /** A position at average cost. */
  LedgerPosition(String symbol, BigDecimal shares, @Nullable BigDecimal basis, long datedAt) {
    this(symbol, shares, basis, datedAt, List.of());
  }

  static LedgerPosition of(Holding holding, long asOf) {
    BigDecimal shares = BigDecimal.valueOf(holding.shares());
    if (holding.taxLots().isEmpty()) {
      Double basis = holding.costBasis();
      return new LedgerPosition(
          holding.symbol(), shares, basis == null ? null : BigDecimal.valueOf(basis), asOf);
    }
    Set<String> ids =
        holding.taxLots().stream().map(TaxLot::id).collect(Collectors.toCollection(HashSet::new));
    List<LedgerLot> lots = new ArrayList<>();
    for (TaxLot lot : holding.taxLots()) {
      String id =
          lot.id() != null
              ? lot.id()
              : LotIds.unique(LotIds.stated(holding.symbol(), lots.size() + 1), ids::contains);
      Double basis = lot.costBasis() != null ? lot.costBasis() : holding.costBasis();
      BigDecimal lotShares = BigDecimal.valueOf(lot.shares());
      BigDecimal cost = basis == null ? null : BigDecimal.valueOf(basis).multiply(lotShares);
      lots.add(new LedgerLot(id, lotShares, cost, lot.acquired(), lot.heldSince()));
    }
    lots.sort(Comparator.comparingLong(LedgerLot::acquiredDay));
    return ofLots(holding.symbol(), shares, asOf, lots);
  }

  /**
   * The position of these lots. Where rounding has left them off the shares, the largest lot takes
   * the difference.
   */
  static LedgerPosition ofLots(
      String symbol, BigDecimal shares, long datedAt, List<LedgerLot> lots) {
    BigDecimal missing = shares;
    BigDecimal cost = BigDecimal.ZERO;
    for (LedgerLot lot : lots) {
      missing = missing.subtract(lot.shares());
      cost = cost == null || lot.cost() == null ? null : cost.add(lot.cost());
    }
    List<LedgerLot> exact = new ArrayList<>(lots);
    if (missing.signum() != 0) {
      LedgerLot largest = Collections.max(lots, Comparator.comparing(LedgerLot::shares));
      exact.set(lots.indexOf(largest), largest.with(largest.shares().add(missing), largest.cost()));
    }
    return new LedgerPosition(
        symbol, shares, cost == null ? null : cost.divide(shares, DECIMAL128), datedAt, exact);
  }

  boolean hasLots() {
    return !lots.isEmpty();
  }

  /** The lots, or the one undated lot of a position at average cost. */
  List<LedgerLot> asLots() {
    return hasLots()
        ? lots
        : List.of(
            new LedgerLot(
                LotIds.stated(symbol, 1),
                shares,
                basis == null ? null : basis.multiply(shares),
                null,
                null));
  }

  LedgerPosition atAverageCost() {
    return new LedgerPosition(symbol, shares, basis, datedAt);
  }

  /** Changes each lot. The result has lots, even if this position has none. */
  LedgerPosition mapLots(UnaryOperator<LedgerLot> change) {
    return ofLots(symbol, shares, datedAt, asLots().stream().map(change).toList());
  }

  /** The same lots under a symbol, with their shares multiplied and their costs unchanged. */
  LedgerPosition scaled(String newSymbol, StockSplit by) {
    return ofLots(
        newSymbol,
        by.shares(shares),
        by.timestamp(),
        asLots().stream().map(lot -> lot.with(by.shares(lot.shares()), lot.cost())).toList());
  }

  /** The position adjusted for the splits up to and including a time. */
  LedgerPosition adjustedTo(long time, List<StockSplit> splits) {
    LedgerPosition position = this;
    for (StockSplit split : splits) {
      if (split.isBetween(datedAt, time)) {
        position = position.after(split);
      }
    }
    return position;
  }

  private LedgerPosition after(StockSplit split) {
    return hasLots()
        ? scaled(symbol, split)
        : new LedgerPosition(
            symbol,
            split.shares(shares),
            basis == null ? null : split.price(basis),
            split.timestamp());
  }

  List<String> lotsLackingCost() {
    return lots.stream().filter(lot -> lot.cost() == null).map(LedgerLot::id).toList();
  }

  /**
   * Sets the missing basis from today's price, undoing the splits after {@code datedAt}: 25 after a
   * 4-for-1 becomes 100.
   */
  LedgerPosition withBasis(double price, List<StockSplit> splits) {
    BigDecimal adjusted =
        splits.stream()
            .filter(split -> split.timestamp() > datedAt)
            .map(StockSplit::ratio)
            .reduce(BigDecimal.valueOf(price), BigDecimal::multiply);
    return hasLots()
        ? mapLots(
            lot ->
                lot.cost() != null ? lot : lot.with(lot.shares(), adjusted.multiply(lot.shares())))
        : new LedgerPosition(symbol, shares, adjusted, datedAt);
  }

  /**
   * Corrects a basis that was taken from a price, if the split lies between that price and the
   * position's date.
   */
  LedgerPosition withBasisAcross(StockSplit split, OpeningBalance.FirstPrice price) {
    boolean priceIsAfter = split.timestamp() <= price.timestamp();
    if (basis == null || priceIsAfter == (split.timestamp() <= datedAt)) {
      return this;
    }
    UnaryOperator<BigDecimal> corrected = priceIsAfter ? split.ratio()::multiply : split::price;
    Set<String> priced = Set.copyOf(price.lotIds());
    return hasLots()
        ? mapLots(
            lot ->
                priced.contains(lot.id())
                    ? lot.with(lot.shares(), corrected.apply(requireNonNull(lot.cost())))
                    : lot)
        : new LedgerPosition(symbol, shares, corrected.apply(basis), datedAt);
  }

  /** Adds a purchase at average cost. Both must be adjusted for the same splits. */
  LedgerPosition plus(LedgerPosition bought) {
    BigDecimal total = shares.add(bought.shares);
    BigDecimal average =
        basis == null || bought.basis == null
            ? null
            : basis
                .multiply(shares)
                .add(bought.basis.multiply(bought.shares))
                .divide(total, DECIMAL128);
    return new LedgerPosition(symbol, total, average, Math.max(datedAt, bought.datedAt));
  }

  /**
   * The position in the model's terms.
   *
   * @param alwaysLots whether one at average cost lists its undated lot too, so that a sale can
   *     name it
   */
  Holding holding(boolean alwaysLots) {
    return new Holding(
        symbol,
        shares.doubleValue(),
        basis == null ? null : basis.doubleValue(),
        (alwaysLots ? asLots() : lots).stream().map(LedgerLot::toTaxLot).toList());
  }
}
