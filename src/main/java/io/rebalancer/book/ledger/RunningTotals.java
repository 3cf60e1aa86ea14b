package io.rebalancer.book.ledger;

import io.rebalancer.model.YearToDate;
import java.time.MonthDay;

/**
 * An account's {@code reserve} and {@code yearToDate}. They are kept apart from the {@link Ledger},
 * because they go on when a subscription replaces the cash and holdings.
 */
public record RunningTotals(Reserve reserve, YearTotals yearTotals, MonthDay yearStart) {
  RunningTotals after(JournalEntry entry) {
    return new RunningTotals(reserve.after(entry), yearTotals.after(entry, yearStart), yearStart);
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
