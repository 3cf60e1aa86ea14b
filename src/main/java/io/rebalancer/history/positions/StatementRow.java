package io.rebalancer.history.positions;

import io.rebalancer.history.csv.Row;
import java.time.LocalDate;
import org.jspecify.annotations.Nullable;

/**
 * What one row says about an account.
 *
 * @param table the part of the file that the row is in
 * @param name the market's symbol of a holding, or the label of any other row
 * @param shares NaN if the row has none
 * @param cost of all the row's shares
 * @param listing tells two securities with one symbol apart, or is empty
 */
record StatementRow(
    RowRole kind,
    Row row,
    FilePart table,
    String name,
    double shares,
    @Nullable CellAmount value,
    @Nullable CellAmount cost,
    @Nullable LocalDate acquired,
    String listing) {

  /** What a row is. */
  enum RowRole {
    /** Shares of a security that the row names, with no date. */
    POSITION,
    /** A row that sums up the lots of its security. */
    PARENT,
    /** A dated lot that names its security. */
    LOT,
    /** A lot of the security above it. */
    CHILD,
    /** A security's name with no shares, which its lots must follow. */
    TITLE,
    /** A part of the cash. */
    CASH,
    /** A statement of all the cash in one currency. */
    BALANCE,
    /** Cash that is settled or free to invest, which may be less than all of it. */
    AVAILABLE,
    /** Left out of the account, but part of the file's totals. */
    OMITTED,
    TOTAL,
    /** A total that may be of several accounts. */
    SHARED_TOTAL,
    /** Starts a group of rows. */
    HEADING
  }

  static StatementRow of(
      RowRole kind, Row row, FilePart table, String label, @Nullable CellAmount value) {
    return new StatementRow(kind, row, table, label, Double.NaN, value, null, null, "");
  }

  StatementRow as(RowRole other) {
    return new StatementRow(other, row, table, name, shares, value, cost, acquired, listing);
  }

  long line() {
    return row.line();
  }

  double amount() {
    return value == null ? Double.NaN : value.amount();
  }

  double costAmount() {
    return cost == null ? Double.NaN : cost.amount();
  }

  @Nullable String currency() {
    return value == null ? null : value.currency();
  }

  /** Returns true for a row whose shares count, unlike those of a parent. */
  boolean holdsShares() {
    return kind == RowRole.POSITION || kind == RowRole.LOT || kind == RowRole.CHILD;
  }

  boolean isOfSecurity() {
    return holdsShares() || kind == RowRole.PARENT || kind == RowRole.TITLE;
  }

  boolean isTotal() {
    return kind == RowRole.TOTAL || kind == RowRole.SHARED_TOTAL;
  }

  boolean isCash() {
    return kind == RowRole.CASH || kind == RowRole.BALANCE || kind == RowRole.AVAILABLE;
  }
}
