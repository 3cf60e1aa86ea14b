package io.rebalancer.history.positions;

import io.rebalancer.history.csv.Cells;
import io.rebalancer.history.positions.StatementRow.RowRole;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Checks a statement's totals against its rows. A file seldom says what a total covers, so it
 * passes if it is the sum of a group, a table, the account or the file, with or without the cash.
 */
final class TotalsCheck {

  /** How many groups back a total may reach. */
  private static final int MOST_GROUPS = 40;

  /** The sums over all of a file's accounts, for a grand total. */
  record FileSums(double securities, double cash, int rows) {
    static final FileSums NONE = new FileSums(Double.NaN, 0, 0);

    static FileSums of(List<AccountStatement> accounts) {
      double securities = 0;
      double cash = 0;
      int rows = 0;
      for (AccountStatement account : accounts) {
        RunningSum all = RunningSum.over(account.rows()).get(account.rows().size());
        boolean incomplete = all.unvalued() > 0 || account.isRefused();
        securities += incomplete ? Double.NaN : all.value();
        cash +=
            all.cash() != 0
                ? all.cash()
                : account.rows().stream()
                    .filter(row -> row.kind() == RowRole.BALANCE)
                    .mapToDouble(StatementRow::amount)
                    .findFirst()
                    .orElse(0);
        rows += all.rows();
      }
      return new FileSums(securities, cash, rows);
    }
  }

  /** The sums of the rows before some row. The difference of two gives those of any range. */
  private record RunningSum(
      double value, double cash, double shares, double cost, int rows, int unvalued, int uncosted) {

    static List<RunningSum> over(List<StatementRow> rows) {
      List<RunningSum> sums = new ArrayList<>(List.of(new RunningSum(0, 0, 0, 0, 0, 0, 0)));
      rows.forEach(row -> sums.add(sums.get(sums.size() - 1).plus(row)));
      return sums;
    }

    RunningSum plus(StatementRow row) {
      if (row.kind() == RowRole.CASH) {
        return new RunningSum(
            value, cash + row.amount(), shares, cost, rows + 1, unvalued, uncosted);
      }
      if (!row.holdsShares() && row.kind() != RowRole.OMITTED) {
        return this;
      }
      return new RunningSum(
          value + orZero(row.amount()),
          cash,
          shares + orZero(row.shares()),
          cost + orZero(row.costAmount()),
          rows + 1,
          unvalued + (row.value() == null ? 1 : 0),
          uncosted + (row.cost() == null ? 1 : 0));
    }

    RunningSum minus(RunningSum start) {
      return new RunningSum(
          value - start.value,
          cash - start.cash,
          shares - start.shares,
          cost - start.cost,
          rows - start.rows,
          unvalued - start.unvalued,
          uncosted - start.uncosted);
    }

    private static double orZero(double number) {
      return Double.isNaN(number) ? 0 : number;
    }
  }

  private final AccountStatement account;
  private final List<StatementRow> rows;
  private final List<RunningSum> sums;
  private final RunningSum all;
  private final Set<String> currencies = new HashSet<>();
  private final List<Integer> boundaries = new ArrayList<>();

  TotalsCheck(AccountStatement account) {
    this.account = account;
    rows = account.rows();
    sums = RunningSum.over(rows);
    all = sums.get(rows.size());
    for (int i = 0; i < rows.size(); i++) {
      StatementRow row = rows.get(i);
      if (i == 0
          || row.isTotal()
          || row.kind() == RowRole.HEADING
          || row.table().line() != rows.get(i - 1).table().line()
          || CurrencyMarks.differ(row.currency(), rows.get(i - 1).currency())) {
        boundaries.add(i);
      }
      if ((row.holdsShares() || row.kind() == RowRole.CASH)
          && CurrencyMarks.isExact(row.currency())) {
        currencies.add(row.currency());
      }
    }
    boundaries.add(rows.size());
  }

  /** Returns true if a total is the value of all the securities and this much cash. */
  boolean confirms(double cash) {
    return rows.stream()
        .anyMatch(row -> row.isTotal() && matches(row.amount(), all.value() + cash, all.rows()));
  }

  /**
   * Notes each total that agrees, and refuses the statement if one does not.
   *
   * @param cash amounts that a total may include in the place of the rows of cash
   */
  void check(List<Double> cash) {
    int sameSecurity = 0;
    for (int at = 0, i = 0; i < rows.size(); i++) {
      at += boundaries.get(at + 1) == i ? 1 : 0;
      if (rows.get(i).isTotal()) {
        check(rows.get(i), ranges(at, sameSecurity), cash);
      } else if (i == 0 || !rows.get(i).name().equals(rows.get(i - 1).name())) {
        sameSecurity = i;
      }
    }
  }

  private List<RunningSum> ranges(int boundary, int sameSecurity) {
    RunningSum here = sums.get(boundaries.get(boundary));
    List<RunningSum> ranges =
        new ArrayList<>(List.of(all, here, here.minus(sums.get(sameSecurity))));
    for (int other = Math.max(0, boundary - MOST_GROUPS);
        other < Math.min(boundaries.size(), boundary + MOST_GROUPS);
        other++) {
      RunningSum there = sums.get(boundaries.get(other));
      ranges.add(other < boundary ? here.minus(there) : there.minus(here));
    }
    ranges.removeIf(range -> range.rows() == 0);
    return ranges;
  }

  private void check(StatementRow total, List<RunningSum> ranges, List<Double> cash) {
    if (total.value() != null && (all.rows() == 0 || all.unvalued() < all.rows())) {
      checkValue(total, ranges, cash);
    } else if (total.shares() > 0
        && (total.kind() == RowRole.TOTAL || account.fileSums().rows() == all.rows())) {
      conclude(
          total,
          total.shares(),
          ranges.stream()
              .anyMatch(range -> Math.abs(range.shares() - total.shares()) < 0.001 * range.rows()),
          "shares",
          all.shares());
    } else if (total.cost() != null && all.uncosted() == 0 && total.kind() == RowRole.TOTAL) {
      conclude(total, total.costAmount(), matchesCost(total, ranges), "cost", all.cost());
    } else {
      account.note(
          total.line(),
          "left out, as a total that could not be checked: " + ImportSource.excerpt(total.row()));
    }
  }

  private void checkValue(StatementRow total, List<RunningSum> ranges, List<Double> cash) {
    double stated = total.amount();
    FileSums file = account.fileSums();
    boolean agrees =
        ranges.stream()
                .anyMatch(
                    range ->
                        matches(stated, range.value(), range.rows())
                            || matches(stated, range.value() + range.cash(), range.rows())
                            || cash.stream()
                                .anyMatch(
                                    amount ->
                                        matches(stated, range.value() + amount, range.rows())))
            || (all.rows() == 0
                && (stated == 0 || cash.stream().anyMatch(amount -> matches(stated, amount, 1))))
            || matches(stated, file.securities(), file.rows())
            || matches(stated, file.securities() + file.cash(), file.rows());
    boolean mixed =
        currencies.size() > 1
            || currencies.stream()
                .anyMatch(
                    currency ->
                        CurrencyMarks.differ(
                            currency,
                            CurrencyMarks.firstKnown(total.currency(), account.currency())));
    boolean ofFile = total.kind() == RowRole.SHARED_TOTAL || all.rows() == 0;
    if (!agrees && (mixed || (ofFile && Double.isNaN(file.securities())))) {
      account.note(
          total.line(),
          "the total of "
              + CellAmount.show(stated)
              + " could not be checked, since "
              + (mixed ? "the rows are in other currencies." : "some rows have no value."));
      return;
    }
    conclude(
        total,
        stated,
        agrees,
        "value",
        all.rows() == 0 ? file.securities() + file.cash() : all.value() + all.cash());
    if (agrees
        && total.cost() != null
        && all.uncosted() == 0
        && total.kind() == RowRole.TOTAL
        && !mixed
        && !matchesCost(total, ranges)) {
      account.note(
          total.line(),
          "the total cost is %s, but the rows' costs add up to %s."
              .formatted(total.cost(), CellAmount.show(all.cost())));
    }
  }

  private static boolean matchesCost(StatementRow total, List<RunningSum> ranges) {
    return ranges.stream()
        .anyMatch(
            range ->
                Stream.of(0.0, range.cash())
                    .anyMatch(
                        cash ->
                            Math.abs(range.cost() + cash - total.costAmount())
                                <= 0.01 * range.rows() + 1e-4 * range.cost()));
  }

  private void conclude(
      StatementRow total, double stated, boolean agrees, String what, double sum) {
    String subject =
        "the total "
            + what
            + (total.name().isEmpty() ? "" : " under " + Cells.quote(total.name()))
            + ", "
            + CellAmount.show(stated)
            + ", ";
    if (agrees) {
      account.note(total.line(), subject + "agrees with the rows.");
      return;
    }
    String message =
        subject + "does not agree with the rows, which add up to " + CellAmount.show(sum) + ".";
    if (account.source().options().ignoreTotals()) {
      account.note(total.line(), message);
      return;
    }
    message +=
        " A row may be missing. If the total has more than positions and cash, give --ignore-totals.";
    boolean grand =
        total.kind() == RowRole.SHARED_TOTAL || Phrase.of(total.name()).has(Meaning.GRAND);
    if (grand && account.fileSums().rows() > all.rows()) {
      account.refuseWithFile(total.line(), message);
    } else {
      account.refuse(total.line(), message);
    }
  }

  /** Each row may have been rounded to a cent or, if the sums are whole, to a unit. */
  private static boolean matches(double stated, double sum, int rows) {
    boolean whole = stated == Math.rint(stated);
    double unit = whole && Math.abs(sum - Math.rint(sum)) < 1e-6 ? 0.5 : 0.006;
    return Math.abs(stated - sum) <= unit * rows + (whole ? 0.5 : 0.006);
  }
}
