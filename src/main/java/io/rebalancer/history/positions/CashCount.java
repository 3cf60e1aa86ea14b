package io.rebalancer.history.positions;

import io.rebalancer.history.csv.Cells;
import io.rebalancer.history.positions.StatementRow.RowRole;
import io.rebalancer.model.InvalidInputException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds a statement's cash. Rows of cash add up, while a balance states all of it. */
final class CashCount {

  private static final double CENT = 0.0101;

  private CashCount() {}

  /** Turns a row of cash that only sums up the rows below it into a balance. */
  static void markSums(AccountStatement account) {
    List<StatementRow> rows = account.rows();
    int[] cash =
        IntStream.range(0, rows.size()).filter(i -> rows.get(i).kind() == RowRole.CASH).toArray();
    if (cash.length > 1) {
      StatementRow first = rows.get(cash[0]);
      double rest = Arrays.stream(cash).skip(1).mapToDouble(i -> rows.get(i).amount()).sum();
      if (Labels.isCash(Phrase.of(first.name()))
          && cash[1] == cash[0] + 1
          && Math.abs(first.amount() - rest) < CENT
          && !CurrencyMarks.differ(first.currency(), rows.get(cash[1]).currency())) {
        rows.set(cash[0], first.as(RowRole.BALANCE));
        account.note(
            first.line(),
            "left out, as the sum of the cash below it: " + ImportSource.excerpt(first.row()));
      }
    }
  }

  /** Returns null if the statement has no cash. Throws if it is unclear how much. */
  static @Nullable Double of(
      AccountStatement account, @Nullable String currency, TotalsCheck totals) {
    List<StatementRow> parts = rows(account, RowRole.CASH);
    requireDistinct(parts);
    requireCurrency(parts, currency);
    Double balance = balance(rows(account, RowRole.BALANCE), currency);
    if (parts.isEmpty()) {
      return balance != null ? balance : available(account, currency);
    }
    double sum = CellAmount.sum(parts.stream().mapToDouble(StatementRow::amount));
    if (balance == null || Math.abs(balance - sum) < CENT || totals.confirms(sum)) {
      return sum;
    }
    if (totals.confirms(balance + sum)) {
      return CellAmount.sum(DoubleStream.of(balance, sum));
    }
    if (totals.confirms(balance)) {
      return balance;
    }
    throw unclear(
        "is stated as %s, but its rows add up to %s"
            .formatted(CellAmount.show(balance), CellAmount.show(sum)));
  }

  private static @Nullable Double available(AccountStatement account, @Nullable String currency) {
    List<StatementRow> rows = rows(account, RowRole.AVAILABLE);
    Double amount = balance(rows, currency);
    if (amount != null) {
      account.note(
          rows.get(0).line(),
          Cells.quote(rows.get(0).name())
              + " was taken for the cash, since the file has no balance (--cash states it).");
    }
    return amount;
  }

  /** A balance that names no currency is that of all, beside those that name one. */
  private static @Nullable Double balance(List<StatementRow> rows, @Nullable String currency) {
    List<StatementRow> overall = rows.stream().filter(row -> row.currency() == null).toList();
    if (overall.isEmpty()) {
      requireCurrency(rows, currency);
      overall =
          rows.stream().filter(row -> !CurrencyMarks.differ(row.currency(), currency)).toList();
    }
    if (overall.isEmpty()) {
      return null;
    }
    StatementRow last = overall.get(overall.size() - 1);
    double sum = overall.stream().mapToDouble(StatementRow::amount).sum();
    for (StatementRow row : overall) {
      if (Phrase.of(row.name()).has(Meaning.TOTAL) && Math.abs(sum - 2 * row.amount()) < CENT) {
        return row.amount();
      }
    }
    for (StatementRow row : overall) {
      if (Math.abs(row.amount() - last.amount()) > CENT) {
        throw unclear(
            "is %s in line %d, but %s in line %d"
                .formatted(row.value(), row.line(), last.value(), last.line()));
      }
    }
    return last.amount();
  }

  /** The same label twice may mean two accounts that the file does not tell apart. */
  private static void requireDistinct(List<StatementRow> parts) {
    Map<String, StatementRow> seen = new HashMap<>();
    for (StatementRow row : parts) {
      StatementRow earlier =
          seen.put(
              row.row().cells().stream().filter(cell -> !AmountReader.isNumber(cell)).toList()
                  + " "
                  + row.currency(),
              row);
      if (earlier != null
          && (earlier.table().line() != row.table().line()
              || earlier.amount() == row.amount()
              || Labels.isCash(Phrase.of(row.name())))) {
        throw unclear(
            "is given twice, in lines %d and %d, as if these were two accounts"
                .formatted(earlier.line(), row.line()));
      }
    }
  }

  private static void requireCurrency(List<StatementRow> rows, @Nullable String currency) {
    for (StatementRow row : rows) {
      if (row.amount() != 0 && CurrencyMarks.differ(row.currency(), currency)) {
        throw unclear(
            "has %s in line %d, but the account is in %s"
                .formatted(row.value(), row.line(), currency));
      }
    }
  }

  private static List<StatementRow> rows(AccountStatement account, RowRole kind) {
    return account.rows().stream().filter(row -> row.kind() == kind).toList();
  }

  static InvalidInputException unclear(String how) {
    return ImportLog.fault("the cash " + how + ". State it with --cash ACCOUNT=AMOUNT.");
  }
}
