package io.rebalancer.history.positions;

import io.rebalancer.history.csv.Cells;
import io.rebalancer.history.csv.DateOrder;
import io.rebalancer.history.csv.Row;
import io.rebalancer.history.csv.WrittenDate;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** A column headed just "Date" may date the statement, the prices or the lots. */
final class PlainDate {

  private PlainDate() {}

  /**
   * Returns the column's role, or none for the dates of prices. Throws if the table does not show
   * it.
   */
  static Optional<ColumnRole> role(TableColumns table, int column) {
    TableHeader header = table.header();
    long dates =
        table.sample().stream()
            .map(row -> row.cell(column))
            .filter(FileDates::isDate)
            .distinct()
            .count();
    boolean costed = header.has(ColumnRole.COST, ColumnRole.UNIT_COST);
    boolean priced = table.has(ColumnRole.PRICE) || table.has(ColumnRole.VALUE);
    boolean dated = table.has(ColumnRole.ACQUIRED) || header.chosen().contains(ColumnRole.ACQUIRED);
    if (dates == 1 && (dated || priced || !costed)) {
      return Optional.of(ColumnRole.AS_OF);
    }
    boolean besideTime = header.phrase(column + 1).is(Meaning.DATE);
    int afterPrice = column - table.column(ColumnRole.PRICE);
    boolean besidePrice =
        table.has(ColumnRole.PRICE)
            && (afterPrice == 1
                || (afterPrice == 2 && header.phrase(column - 1).has(Meaning.CURRENCY)));
    if (dated
        || (priced
            && (besideTime || besidePrice || isOneWeek(table, column))
            && !repeatsSecurity(table, row -> String.valueOf(row.line())))) {
      return Optional.empty();
    }
    if (costed && !repeatsSecurity(table, row -> table.cell(row, ColumnRole.PRICE))) {
      return Optional.of(ColumnRole.ACQUIRED);
    }
    throw ImportLog.fault(
        "does not say what the dates under %1$s are. If they are those of tax lots, give --column acquired=%1$s, and otherwise --column as-of=none."
            .formatted(Cells.quote(header.cell(column))));
  }

  /** Prices are at most a few days apart, while a whole account is seldom bought in a week. */
  private static boolean isOneWeek(TableColumns table, int column) {
    List<WrittenDate> dates =
        table.sample().stream()
            .map(row -> FileDates.ofCell(row.cell(column)))
            .filter(Objects::nonNull)
            .toList();
    for (DateOrder order : List.of(DateOrder.DMY, DateOrder.MDY)) {
      LongSummaryStatistics days =
          dates.stream()
              .map(date -> date.day(order))
              .filter(Objects::nonNull)
              .mapToLong(LocalDate::toEpochDay)
              .summaryStatistics();
      if (days.getCount() == dates.size() && days.getMax() - days.getMin() < 7) {
        return true;
      }
    }
    return false;
  }

  /** Returns true if an account has a security in two rows that differ in this detail. */
  static boolean repeatsSecurity(TableColumns table, Function<Row, String> detail) {
    Map<List<String>, String> seen = new HashMap<>();
    for (Row row : table.sample()) {
      List<String> key =
          Stream.of(ColumnRole.ACCOUNT, ColumnRole.SYMBOL, ColumnRole.ISIN, ColumnRole.NAME)
              .map(role -> table.cell(row, role))
              .toList();
      if (AmountReader.isNumber(table.cell(row, ColumnRole.SHARES))
          && !seen.computeIfAbsent(key, first -> detail.apply(row)).equals(detail.apply(row))) {
        return true;
      }
    }
    return false;
  }
}
