package io.rebalancer.history.positions;

import static java.util.Objects.requireNonNullElse;

import io.rebalancer.history.csv.Cells;
import io.rebalancer.history.csv.DateOrder;
import io.rebalancer.history.csv.Row;
import io.rebalancer.model.InvalidInputException;
import java.time.LocalDate;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the rows under one header of positions: holdings, lots, cash and totals. */
final class PositionTable {

  private final FileReading file;
  private final FileCursor cursor;
  private final TableColumns columns;
  private final RowShape shape;
  private final CostColumns costs;
  private final Set<DateOrder> dateOrders;
  private final @Nullable String reporting;

  PositionTable(FileReading file, TableColumns columns, List<Row> rows) {
    this.file = file;
    cursor = file.cursor();
    this.columns = columns;
    shape = new RowShape(columns);
    costs = new CostColumns(columns);
    dateOrders = FileDates.ordersShown(rows.stream().map(shape::dateCell));
    reporting = CurrencyMarks.firstKnown(columns.reportingCurrency(), unconvertedCurrency());
  }

  /**
   * Where values are converted, the one currency whose rows need no conversion is the account's.
   */
  private @Nullable String unconvertedCurrency() {
    Set<String> same = new HashSet<>();
    Set<String> converted = new HashSet<>();
    for (Row row : columns.sample()) {
      String currency = CurrencyMarks.ofCell(columns.cell(row, ColumnRole.CURRENCY));
      double ratio =
          columns.peek(row, ColumnRole.VALUE)
              / (columns.peek(row, ColumnRole.SHARES) * columns.peek(row, ColumnRole.PRICE));
      if (currency != null && ratio > 0) {
        boolean pence = currency.equals(CurrencyMarks.PENCE);
        (Math.abs((pence ? 100 : 1) * ratio - 1) < 0.005 ? same : converted)
            .add(pence ? CurrencyMarks.POUND : currency);
      }
    }
    return same.size() == 1 && !same.containsAll(converted) ? same.iterator().next() : null;
  }

  /** Returns true if the prices carry the signs of several currencies. */
  boolean mixesPriceSigns() {
    return columns.sample().stream()
            .map(
                row ->
                    new CellAmount(0, null)
                        .in(CurrencyMarks.find(columns.cell(row, ColumnRole.PRICE)))
                        .currency())
            .filter(Objects::nonNull)
            .distinct()
            .count()
        > 1;
  }

  String describe() {
    return Stream.concat(columns.describe(), Stream.of(costs.describe()))
            .collect(Collectors.joining(", ", "read ", ""))
        + costs.remarks().stream().map(remark -> "; " + remark).collect(Collectors.joining())
        + columns
            .unreadDates()
            .map(name -> "; " + Cells.quote(name) + " was not read as the date acquired")
            .orElse("")
        + " (--column changes that).";
  }

  /** Returns false for a row that is not part of the table, such as a title or a footnote. */
  boolean read(Row row, FilePart part) {
    SecurityRow security = new SecurityRow(columns, row, cursor.heading());
    if (!shape.belongs(row, security)) {
      return false;
    }
    String total = shape.totalLabel(row, security, requireNonNullElse(cursor.security(), ""));
    cursor.takeTitle(
        total != null
            || security.label().isEmpty()
            || FileDates.isWrittenDate(security.label())
            || security.label().equals(cursor.security()));
    String printed = columns.cell(row, ColumnRole.ACCOUNT);
    boolean namesAccount =
        !printed.isEmpty() && !(total != null && Phrase.of(printed).has(Meaning.TOTAL));
    AccountStatement account =
        cursor.account(row, namesAccount ? printed : null, columns.has(ColumnRole.ACCOUNT));
    try {
      account.reportIn(CurrencyMarks.ofCell(columns.cell(row, ColumnRole.BASE_CURRENCY)));
      account.reportIn(
          columns.hasCurrencies() || columns.columns(ColumnRole.VALUE).size() > 1
              ? reporting
              : null);
      PositionRow reader = new PositionRow(this, row, part, security, account);
      if (total != null) {
        reader.readTotal(total, columns.has(ColumnRole.ACCOUNT) && !namesAccount);
      } else {
        reader.read();
      }
    } catch (InvalidInputException e) {
      String label =
          security.label().isEmpty() || FileDates.isWrittenDate(security.label())
              ? cursor.security()
              : security.label();
      account.refuse(row.line(), (label == null ? "" : label + ": ") + e.getMessage());
    }
    return true;
  }

  FileReading file() {
    return file;
  }

  TableColumns columns() {
    return columns;
  }

  RowShape shape() {
    return shape;
  }

  CostColumns costs() {
    return costs;
  }

  /** The account's currency, as far as the file or the user has said. */
  @Nullable String home(AccountStatement account) {
    return CurrencyMarks.firstKnown(
        account.currency(),
        CurrencyMarks.firstKnown(reporting, file.source().options().currency()));
  }

  @Nullable LocalDate acquired(String cell) {
    return file.dates().acquired(cell, dateOrders);
  }
}
