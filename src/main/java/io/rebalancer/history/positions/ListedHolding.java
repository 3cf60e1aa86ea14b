package io.rebalancer.history.positions;

import io.rebalancer.history.positions.StatementRow.RowRole;
import io.rebalancer.model.Holding;
import io.rebalancer.model.InvalidInputException;
import io.rebalancer.model.TaxLot;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * A holding as one table lists it.
 *
 * @param line of its first row
 */
record ListedHolding(Holding holding, AccountStatement statement, long line) {

  /** Returns a statement's holdings, one for each table and symbol. Refuses it for a bad one. */
  static List<ListedHolding> of(AccountStatement statement, @Nullable String currency) {
    Map<List<Object>, List<StatementRow>> groups = new LinkedHashMap<>();
    for (StatementRow row : statement.rows()) {
      if (row.isOfSecurity()) {
        groups
            .computeIfAbsent(List.of(row.table().outer(), row.name()), key -> new ArrayList<>())
            .add(row);
      }
    }
    List<ListedHolding> holdings = new ArrayList<>();
    for (List<StatementRow> rows : groups.values()) {
      StatementRow first = rows.get(0);
      try {
        holdings.add(
            new ListedHolding(holding(rows, statement, currency), statement, first.line()));
      } catch (InvalidInputException e) {
        statement.refuse(first.line(), first.name() + ": " + e.getMessage());
      }
    }
    return holdings;
  }

  private static Holding holding(
      List<StatementRow> rows, AccountStatement statement, @Nullable String currency) {
    StatementRow first = rows.get(0);
    List<StatementRow> parents = rows.stream().filter(row -> row.kind() == RowRole.PARENT).toList();
    List<StatementRow> lots = rows.stream().filter(StatementRow::holdsShares).toList();
    if (lots.isEmpty()
        || (rows.stream().anyMatch(row -> row.kind() == RowRole.TITLE)
            && lots.stream().anyMatch(lot -> lot.kind() == RowRole.POSITION))) {
      throw ImportLog.fault(
          "the row has no number of shares. Correct the file, or give --leave-out or --cash-symbol: "
              + ImportSource.excerpt(first.row()));
    }
    requireDistinct(rows);
    requireOnePrice(lots);
    double shares = LotNesting.shares(parents.isEmpty() ? lots : parents);
    if (!LotNesting.addUp(lots, shares)) {
      throw ImportLog.fault(
          "the position has %s shares, but its lots add up to %s."
              .formatted(CellAmount.show(shares), CellAmount.show(LotNesting.shares(lots))));
    }
    rows.stream()
        .map(StatementRow::cost)
        .filter(cost -> cost != null && CurrencyMarks.differ(cost.currency(), currency))
        .findFirst()
        .ifPresent(
            cost ->
                statement.note(
                    first.line(),
                    "%s: the cost is in %s, not in %s, and was left out, since the file does not give the rate at which it was bought."
                        .formatted(first.name(), cost.currency(), currency)));
    Double basis = basis(lots, currency);

    Double stated = parents.isEmpty() ? null : basis(parents, currency);
    if (stated != null && basis != null && Math.abs(stated - basis) > 0.01 * basis) {
      statement.note(
          first.line(),
          "%s: a share cost %s by this row, but %s by its lots, which were taken."
              .formatted(first.name(), CellAmount.show(stated), CellAmount.show(basis)));
    }
    basis = lots.stream().allMatch(lot -> lot.cost() == null) ? stated : basis;
    if (lots.size() == 1 && lots.get(0).acquired() == null) {
      return new Holding(first.name(), shares, basis);
    }
    long undated = lots.stream().filter(lot -> lot.acquired() == null).count();
    if (undated > 0) {
      statement.note(
          first.line(),
          "%s: %d rows were added up, and %d of them became %s of unknown date."
              .formatted(first.name(), lots.size(), undated, undated == 1 ? "a lot" : "lots"));
    }
    List<TaxLot> taxLots =
        lots.stream()
            .map(
                lot ->
                    new TaxLot(
                        null, lot.shares(), basis(List.of(lot), currency), lot.acquired(), null))
            .toList();
    boolean informative =
        taxLots.stream().anyMatch(lot -> lot.acquired() != null || lot.costBasis() != null);
    return new Holding(
        first.name(), shares, basis, informative ? fitted(taxLots, shares) : List.of());
  }

  /** Two lots may be alike, but two positions or two securities under one symbol are a mistake. */
  private static void requireDistinct(List<StatementRow> rows) {
    Map<List<String>, StatementRow> seen = new HashMap<>();
    StatementRow listed = null;
    for (StatementRow row : rows) {
      StatementRow same = row.kind() == RowRole.PARENT ? null : seen.put(row.row().cells(), row);
      if (same != null
          && (row.kind() == RowRole.POSITION || same.table().line() != row.table().line())) {
        throw ImportLog.fault(
            "lines %d and %d are the same, so it is unclear whether they add up. Remove one, or merge them."
                .formatted(same.line(), row.line()));
      }
      if (listed != null && !row.listing().isEmpty() && !listed.listing().equals(row.listing())) {
        throw ImportLog.fault(
            "it is %s in line %d, but %s in line %d. If they are one security, map it with --symbols."
                .formatted(listed.listing(), listed.line(), row.listing(), row.line()));
      }
      listed = row.listing().isEmpty() ? listed : row;
    }
  }

  /**
   * Rows with one name and far apart prices are two securities, or their price is what they cost.
   */
  private static void requireOnePrice(List<StatementRow> rows) {
    List<StatementRow> priced =
        rows.stream()
            .filter(
                row -> row.amount() > 20 && !(Math.abs(row.costAmount() / row.amount() - 1) < 0.05))
            .sorted(Comparator.comparingDouble(row -> row.amount() / row.shares()))
            .toList();
    if (priced.size() > 1) {
      StatementRow low = priced.get(0);
      StatementRow high = priced.get(priced.size() - 1);
      if (high.amount() / high.shares() > 1.1 * low.amount() / low.shares()
          && !CurrencyMarks.differ(low.currency(), high.currency())) {
        throw ImportLog.fault(
            "lines %d and %d have different prices, so they may not be one security. Name the right columns with --column symbol=HEADER or --column unit-cost=HEADER."
                .formatted(low.line(), high.line()));
      }
    }
  }

  /** The mean cost of a share, or null unless every row has a cost in the account's currency. */
  private static @Nullable Double basis(List<StatementRow> rows, @Nullable String currency) {
    if (rows.stream()
        .map(StatementRow::cost)
        .anyMatch(cost -> cost == null || CurrencyMarks.differ(cost.currency(), currency))) {
      return null;
    }
    return CellAmount.tidy(
        rows.stream().mapToDouble(StatementRow::costAmount).sum() / LotNesting.shares(rows));
  }

  /** Gives the largest lot whatever fraction of a share the rounding of the lots has lost. */
  private static List<TaxLot> fitted(List<TaxLot> lots, double shares) {
    TaxLot largest = lots.stream().max(Comparator.comparingDouble(TaxLot::shares)).orElseThrow();
    double size =
        CellAmount.sum(
            DoubleStream.concat(
                DoubleStream.of(shares, largest.shares()),
                lots.stream().mapToDouble(lot -> -lot.shares())));
    List<TaxLot> fitted = new ArrayList<>(lots);
    fitted.set(
        lots.indexOf(largest),
        new TaxLot(null, size, largest.costBasis(), largest.acquired(), null));
    return fitted;
  }

  /** Joins two listings of one holding, such as its position and its lots. They must agree. */
  ListedHolding join(ListedHolding later) {
    Holding other = later.holding;
    String here = statement.source().file().name() + ", line " + line;
    if (Math.abs(holding.shares() - other.shares())
        > (holding.taxLots().isEmpty() == other.taxLots().isEmpty() ? 1e-9 : 0.002)) {
      later.statement.refuse(
          later.line,
          "%s has %s shares here, but %s in %s."
              .formatted(
                  other.symbol(),
                  CellAmount.show(other.shares()),
                  CellAmount.show(holding.shares()),
                  here));
      return this;
    }
    later.statement.note(later.line, other.symbol() + " is also in " + here + ", and counts once.");
    boolean laterWins =
        holding.taxLots().isEmpty() && (!other.taxLots().isEmpty() || holding.costBasis() == null);
    Holding detailed = laterWins ? other : holding;
    Holding brief = laterWins ? holding : other;
    double shares = brief.taxLots().isEmpty() ? brief.shares() : detailed.shares();
    boolean costed =
        detailed.costBasis() != null
            || detailed.taxLots().stream().anyMatch(lot -> lot.costBasis() != null);
    List<TaxLot> lots =
        detailed.taxLots().isEmpty() ? List.of() : fitted(detailed.taxLots(), shares);
    return new ListedHolding(
        new Holding(
            holding.symbol(), shares, costed ? detailed.costBasis() : brief.costBasis(), lots),
        statement,
        line);
  }
}
