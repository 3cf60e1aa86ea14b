package io.rebalancer.book.ledger;

import io.rebalancer.model.YearToDate;
import java.time.MonthDay;
import java.util.Collection;
import java.util.function.Predicate;

/**
 * An account's {@code reserve}, {@code yearToDate} and {@code lossSales}. They are kept apart from
 * the {@link Ledger}, because they go on when a subscription replaces the cash and holdings.
 */
public record RunningTotals(
    Reserve reserve, YearTotals yearTotals, LossSales lossSales, MonthDay yearStart) {
  RunningTotals after(JournalEntry entry) {
    return new RunningTotals(
        reserve.after(entry),
        yearTotals.after(entry, yearStart),
        lossSales.after(entry),
        yearStart);
  }

  /** The totals after those of the entries that count. */
  public RunningTotals plus(Collection<JournalEntry> entries, Predicate<JournalEntry> counts) {
    RunningTotals totals = this;
    for (JournalEntry entry : entries) {
      totals = counts.test(entry) ? totals.after(entry) : totals;
    }
    return totals;
  }

  /** The first time at which {@link #yearAt} is after this year. */
  public long endOf(int year) {
    return yearAt(Long.MIN_VALUE) > year ? Long.MIN_VALUE : AccountYears.start(year + 1, yearStart);
  }

  /** The year at a time, or that of the totals if it is later. */
  public int yearAt(long time) {
    return AccountYears.of(Math.max(time, yearTotals.datedAt()), yearStart);
  }

  /** What has been used in a year that {@link #yearAt} gave. */
  public YearToDate usedIn(int year) {
    return yearTotals.isZero() || yearTotals.year(yearStart) < year
        ? YearToDate.ZERO
        : yearTotals.toYearToDate();
  }

  /**
   * The earliest {@code accountAsOf} to show with these totals. If they were sent back with an
   * earlier one, they would be taken for those of a past year.
   */
  public long earliestAsOf() {
    return yearTotals.isZero()
        ? Long.MIN_VALUE
        : AccountYears.start(yearTotals.year(yearStart), yearStart);
  }
}
