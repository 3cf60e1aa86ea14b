package io.rebalancer.history.estimate;

import io.rebalancer.history.prices.PriceTable;
import java.time.temporal.ChronoUnit;

/**
 * The number of periods in a history, and the calendar days that they cover. Both exclude long
 * pauses, since the return over one is not used.
 */
record PeriodCount(int periods, long days) {

  /** Exchanges trade on 240 to 260 days a year, which is well within this share of 252. */
  private static final double TOLERANCE = 0.1;

  /** The count can be off by this many periods, depending on the weekdays at its start and end. */
  private static final int EDGE_PERIODS = 2;

  private static final int LONGEST_HOLIDAY_DAYS = 14;

  static PeriodCount of(PriceTable closes, double longestPauseDays) {
    int periods = 0;
    long days = 0;
    for (int row = 1; row < closes.rows(); row++) {
      long apart = ChronoUnit.DAYS.between(closes.day(row - 1), closes.day(row));
      if (apart <= longestPauseDays) {
        periods++;
        days += apart;
      }
    }
    return new PeriodCount(periods, days);
  }

  /** The most days between two rows that still make one period. */
  static double longestPauseDays(double periodsPerYear) {
    return Math.max(LONGEST_HOLIDAY_DAYS, 2.5 * ClosingPrices.DAYS_PER_YEAR / periodsPerYear);
  }

  double perYear() {
    return periods / (days / ClosingPrices.DAYS_PER_YEAR);
  }

  /**
   * Returns true if the count is further from a convention than holidays and edge effects explain.
   */
  boolean isFarFrom(double periodsPerYear) {
    double perDay = periodsPerYear / ClosingPrices.DAYS_PER_YEAR;
    return periods > (1 + TOLERANCE) * perDay * days + EDGE_PERIODS
        || periods < (1 - TOLERANCE) * perDay * (days - LONGEST_HOLIDAY_DAYS) - EDGE_PERIODS;
  }
}
