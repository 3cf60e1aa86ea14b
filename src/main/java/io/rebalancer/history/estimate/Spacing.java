package io.rebalancer.history.estimate;

import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.apache.commons.math3.stat.descriptive.rank.Median;
import org.jspecify.annotations.Nullable;

/** The usual distances between closing prices, from the finest to the coarsest. */
public enum Spacing {
  DAILY(252),
  WEEKLY(52),
  MONTHLY(12);

  private final int periodsPerYear;

  Spacing(int periodsPerYear) {
    this.periodsPerYear = periodsPerYear;
  }

  int periodsPerYear() {
    return periodsPerYear;
  }

  /** The median distance between rising days, or null where it is none of the usual ones. */
  static @Nullable Spacing of(List<LocalDate> days) {
    double[] gaps = new double[days.size() - 1];
    Arrays.setAll(gaps, i -> gap(days.get(i), days.get(i + 1)));
    double median = new Median().evaluate(gaps);
    if (median < 2) {
      return DAILY;
    }
    if (median >= 5 && median <= 9) {
      return WEEKLY;
    }
    return median >= 26 && median <= 35 ? MONTHLY : null;
  }

  private static double gap(LocalDate from, LocalDate to) {
    long days = ChronoUnit.DAYS.between(from, to);
    return days == 3 && from.getDayOfWeek() == DayOfWeek.FRIDAY ? 1 : (double) days;
  }

  /** A number that the days of one period share, and that rises with time. */
  public long period(LocalDate day) {
    return switch (this) {
      case DAILY -> day.toEpochDay();
      // The epoch was a Thursday, and weeks start on Monday.
      case WEEKLY -> Math.floorDiv(day.toEpochDay() + 3, 7);
      case MONTHLY -> 12L * day.getYear() + day.getMonthValue();
    };
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
