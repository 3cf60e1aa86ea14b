package io.rebalancer.history.positions;

import io.rebalancer.history.csv.Cells;
import io.rebalancer.history.csv.Row;
import io.rebalancer.history.positions.RowValue.Quoting;
import io.rebalancer.history.positions.TableHeader.ColumnMatch;
import io.rebalancer.model.InvalidInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds what a row's shares cost in all: from a total cost, the cost of one share, or the value
 * less the gain. Each checks the others. A header such as "Cost" may mean a total or one share, and
 * the figures decide.
 */
final class CostColumns {

  /** A total may include the commission, and the cost of one share leave it out. */
  private static final double FEE_SHARE = 0.05;

  private static final double FEE = 60;

  /** No fee or dividend explains a cost that is off by this factor. */
  private static final double FAR = 5;

  /**
   * How many rows' costs are of the size of a total, and of one share's. It matters unless all have
   * one share.
   */
  private record SizeVotes(int total, int unit, boolean matters) {}

  private final TableColumns table;
  private final List<Integer> totals = new ArrayList<>();
  private final List<Integer> units = new ArrayList<>();
  private final List<ColumnMatch> gains;
  private final List<String> remarks = new ArrayList<>();

  CostColumns(TableColumns table) {
    this.table = table;
    gains =
        table.numeric(ColumnRole.GAIN).stream()
            .filter(match -> !table.isTaken(match.column()))
            .toList();
    for (ColumnRole role : List.of(ColumnRole.UNIT_COST, ColumnRole.COST)) {
      for (ColumnMatch match : table.numeric(role)) {
        if (!table.isTaken(match.column()) && !units.contains(match.column())) {
          place(role, match);
        }
      }
    }
    takePriceAsCost();
  }

  /** Lots of one security at several prices were bought at them. */
  private void takePriceAsCost() {
    if (!hasCosts()
        && table.has(ColumnRole.ACQUIRED)
        && table.has(ColumnRole.PRICE)
        && PlainDate.repeatsSecurity(table, row -> table.cell(row, ColumnRole.PRICE))) {
      units.add(table.column(ColumnRole.PRICE));
      remarks.add("the price is a cost, since it differs between the lots of one security");
    }
  }

  private void place(ColumnRole role, ColumnMatch match) {
    int column = match.column();
    Phrase header = table.header().phrase(column);
    long asTotal = confirmations(column, false);
    long asUnit = confirmations(column, true);
    if (match.rank() == ColumnMatch.CHOSEN) {
      (role == ColumnRole.COST ? totals : units).add(column);
    } else if (asTotal != asUnit) {
      (asTotal > asUnit ? totals : units).add(column);
    } else if (match.rank() < ColumnRole.LOOSE
        && header.has(Meaning.TRADE)
        && table.has(ColumnRole.PRICE)) {
      // Beside the market's price, a trade's price is what was paid.
      units.add(column);
    } else if (!match.isSure()) {
      remarks.add(
          Cells.quote(table.header().cell(column))
              + " was not read as a cost, since no other figure confirms it");
    } else if (role == ColumnRole.UNIT_COST && !header.has(Meaning.TOTAL)) {
      SizeVotes votes = sizeVotes(column);
      if (asUnit == 0 && votes.total() > 1 && votes.unit() == 0) {
        throw unclear(column);
      }
      units.add(column);
    } else if (header.has(Meaning.TOTAL, Meaning.VALUE, Meaning.AMOUNT) || asTotal > 0) {
      totals.add(column);
    } else {
      (isTotalBySize(column) ? totals : units).add(column);
    }
  }

  /** Counts the rows in which the gain, or a known cost of one share, agrees with this reading. */
  private long confirmations(int column, boolean perShare) {
    return table.sample().stream()
        .filter(
            row -> {
              double shares = table.peek(row, ColumnRole.SHARES);
              double cost = table.peek(row, column) * (perShare ? shares : 1);
              double value = peekValue(row);
              return gains.stream()
                      .anyMatch(gain -> isNear(cost, value - table.peek(row, gain.column())))
                  || units.stream().anyMatch(unit -> isNear(cost, shares * table.peek(row, unit)));
            })
        .count();
  }

  private double peekValue(Row row) {
    if (table.has(ColumnRole.VALUE)) {
      return table.peek(row, ColumnRole.VALUE);
    }
    double value = table.peek(row, ColumnRole.SHARES) * table.peek(row, ColumnRole.PRICE);
    Phrase price = table.header().phrase(table.column(ColumnRole.PRICE));
    return CurrencyMarks.PENCE.equals(price.currency()) ? value / 100 : value;
  }

  /** A total cost is of the size of the value, and the cost of one share of that of the price. */
  private SizeVotes sizeVotes(int column) {
    int total = 0;
    int unit = 0;
    boolean matters = false;
    for (Row row : table.sample()) {
      double shares = table.peek(row, ColumnRole.SHARES);
      double cost = table.peek(row, column);
      double value = peekValue(row);
      matters |= cost > 0 && shares > 0 && shares != 1;
      boolean likeValue = isWithin(cost, value, FAR);
      boolean likePrice =
          isWithin(cost, value / shares, FAR)
              || (!isBasis(column) && isWithin(cost, table.peek(row, ColumnRole.PRICE), FAR));
      total += likeValue && !likePrice ? 1 : 0;
      unit += likePrice && !likeValue ? 1 : 0;
    }
    return new SizeVotes(total, unit, matters);
  }

  private boolean isTotalBySize(int column) {
    SizeVotes votes = sizeVotes(column);
    int total = votes.total();
    int unit = votes.unit();
    String name = table.header().cell(column);
    // A basis is usually a total, and ten shares that rose tenfold look like the cost of one.
    if (!votes.matters() || total > 4 * unit || unit > 4 * total + (isBasis(column) ? 1 : 0)) {
      return total >= unit;
    }
    if (total + unit == 0 && isBasis(column) && name.contains(" ")) {
      remarks.add(
          Cells.quote(name)
              + " was read as the cost of all of a row's shares, as is usual, but no other figure confirms it");
      return true;
    }
    throw unclear(column);
  }

  private boolean isBasis(int column) {
    return table.header().phrase(column).has(Meaning.BASIS);
  }

  private InvalidInputException unclear(int column) {
    return ImportLog.fault(
        "does not show whether %1$s is the cost of one share or of all. Say which with --column unit-cost=%1$s or --column cost=%1$s."
            .formatted(Cells.quote(table.header().cell(column))));
  }

  /** Returns the cost of all the row's shares, in the account's currency if it can, or null. */
  @Nullable CellAmount read(Row row, double shares, RowValue priced, @Nullable String home) {
    CellAmount value = priced.valueOf(shares);
    CellAmount implied = impliedByGain(row, value, priced);
    CellAmount total = best(row, totals, home);
    if (total != null) {
      boolean besideValue = implied != null && isNear(total.amount(), implied.amount());
      total = total.in(besideValue && value != null ? value.currency() : priced.local());
    }
    CellAmount unit = best(row, units, home);
    CellAmount byUnit =
        unit == null
            ? null
            : timesShares(
                unit, shares, priced, total != null ? total : implied != null ? implied : value);
    CellAmount cost = agree(total, byUnit, implied, unit == null ? 0 : shares * unit.rounding());
    if (cost == null
        ? totals.isEmpty() && units.isEmpty()
        : CurrencyMarks.differ(cost.currency(), home)) {
      boolean usable =
          implied != null
              && gains.get(0).isSure()
              && (cost == null || !CurrencyMarks.differ(implied.currency(), home));
      cost = usable ? implied : cost;
    }
    if (cost != null && cost.amount() < 0) {
      throw ImportLog.fault("the cost is " + cost + ", but must be 0 or more.");
    }
    return cost;
  }

  private @Nullable CellAmount agree(
      @Nullable CellAmount total,
      @Nullable CellAmount byUnit,
      @Nullable CellAmount implied,
      double rounding) {
    CellAmount cost = total == null ? byUnit : total;
    if (total != null
        && byUnit != null
        && !CurrencyMarks.differ(total.currency(), byUnit.currency())) {
      double gap = Math.abs(Math.abs(total.amount()) - Math.abs(byUnit.amount()));
      boolean confirmed = implied != null && isNear(total.amount(), implied.amount());
      if (gap > rounding + FEE + FEE_SHARE * Math.abs(total.amount()) && !confirmed) {
        throw ImportLog.fault(
            "the cost is %s in all, but %s by the cost of one share. Correct the file, or choose with --column cost=none or --column unit-cost=none."
                .formatted(total, byUnit));
      }
      // Where the total is only the rounded product, the cost of one share has more digits.
      cost = gap <= 0.00501 ? byUnit.in(total.currency()) : total;
    }
    if (cost == null
        || implied == null
        || CurrencyMarks.differ(cost.currency(), implied.currency())) {
      return cost;
    }
    if (cost.amount() < 0 && isNear(-cost.amount(), implied.amount())) {
      // Some brokers print what was paid as a debit.
      return cost.times(-1);
    }
    if (cost.amount() == 0 && implied.amount() > 1) {
      return null;
    }
    if (gains.get(0).isSure() && !isWithin(cost.amount() + 1, implied.amount() + 1, FAR)) {
      throw ImportLog.fault(
          "the cost is %s, but the value less the gain is %s. Correct the file, or skip this check with --column gain=none."
              .formatted(cost, implied));
    }
    return cost;
  }

  /**
   * Beside a price in pence, the cost of a share may be in pence or in pounds. Its size shows
   * which.
   */
  private static CellAmount timesShares(
      CellAmount unit, double shares, RowValue priced, @Nullable CellAmount reference) {
    CellAmount cost =
        unit.times(priced.quoting() == Quoting.PERCENT_OF_FACE ? shares / 100 : shares)
            .in(priced.local());
    if (priced.quoting() == Quoting.PER_SHARE
        || reference == null
        || cost.amount() == 0
        || (unit.currency() != null && priced.quoting() == Quoting.IN_PENCE)) {
      return cost;
    }
    CellAmount other = cost.times(priced.quoting() == Quoting.IN_PENCE ? 0.01 : 100);
    if (isWithin(other.amount(), reference.amount(), FAR)) {
      return other;
    }
    if (isWithin(cost.amount(), reference.amount(), FAR)) {
      return cost;
    }
    throw ImportLog.fault(
        "the cost of one share, "
            + CellAmount.show(unit.amount())
            + ", may be in the unit of the price or of the value. Add the unit to its header, as in \"Cost (pence)\".");
  }

  private @Nullable CellAmount impliedByGain(Row row, @Nullable CellAmount value, RowValue priced) {
    if (value == null) {
      return null;
    }
    boolean converted = CurrencyMarks.differ(priced.local(), value.currency());
    for (ColumnMatch match : gains) {
      CellAmount gain =
          match.isSure() == gains.get(0).isSure() ? table.figure(row, match.column()) : null;
      if (gain == null || CurrencyMarks.differ(gain.currency(), value.currency())) {
        continue;
      }
      double cost = CellAmount.sum(DoubleStream.of(value.amount(), -gain.amount()));
      // Beside a converted value, a gain that names no currency may be in either.
      if (!converted
          || gain.currency() != null
          || totals.stream().anyMatch(column -> isNear(table.peek(row, column), cost))) {
        return new CellAmount(cost, value.currency());
      }
    }
    return null;
  }

  /** The first figure in these columns, unless a later one is stated in the account's currency. */
  private @Nullable CellAmount best(Row row, List<Integer> columns, @Nullable String home) {
    CellAmount first = null;
    for (int column : columns) {
      CellAmount figure = table.figure(row, column);
      if (figure != null && table.header().phrase(column).has(Meaning.BASE, Meaning.ACCOUNT)) {
        figure = figure.in(home);
      }
      if (figure != null && home != null && home.equals(figure.currency())) {
        return figure;
      }
      first = first == null ? figure : first;
    }
    return first;
  }

  /** The cost in a row of totals. */
  @Nullable CellAmount readTotal(Row row, @Nullable String home) {
    return best(row, totals, home);
  }

  boolean hasCosts() {
    return !totals.isEmpty() || !units.isEmpty() || (!gains.isEmpty() && gains.get(0).isSure());
  }

  List<String> remarks() {
    return remarks;
  }

  String describe() {
    if (!totals.isEmpty()) {
      return "cost " + Cells.quote(table.header().cell(totals.get(0)));
    }
    if (!units.isEmpty()) {
      return "unit-cost " + Cells.quote(table.header().cell(units.get(0)));
    }
    return hasCosts()
        ? "the cost as the value less the gain "
            + Cells.quote(table.header().cell(gains.get(0).column()))
        : "no cost";
  }

  private static boolean isNear(double one, double other) {
    return Math.abs(one - other) <= 0.02 + 0.005 * Math.abs(other);
  }

  private static boolean isWithin(double one, double other, double factor) {
    return one <= factor * other && other <= factor * one;
  }
}
