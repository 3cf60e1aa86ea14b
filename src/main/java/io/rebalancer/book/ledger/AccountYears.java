package io.rebalancer.book.ledger;

import java.time.Duration;
import java.time.LocalDate;
import java.time.MonthDay;

/**
 * The years of an account. Each starts at midnight UTC on its {@code yearStart}, and has the number
 * of the calendar year in which it starts: from 04-06, 5 April 2027 is in 2026.
 */
public final class AccountYears {
  private static final long DAY_MILLIS = Duration.ofDays(1).toMillis();

  private AccountYears() {}

  /** The year of a time in epoch milliseconds. */
  public static int of(long time, MonthDay yearStart) {
    LocalDate date = LocalDate.ofEpochDay(Math.floorDiv(time, DAY_MILLIS));
    return date.getYear() - (date.isBefore(yearStart.atYear(date.getYear())) ? 1 : 0);
  }

  /** The first millisecond of a year. */
  public static long start(int year, MonthDay yearStart) {
    return Math.max(yearStart.atYear(year).toEpochDay(), Long.MIN_VALUE / DAY_MILLIS) * DAY_MILLIS;
  }
}
