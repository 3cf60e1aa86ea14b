package io.rebalancer.history.estimate;

import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.apache.commons.math3.stat.descriptive.rank.Median;
import org.jspecify.annotations.Nullable;

/** The usual frequencies of closing prices, from the finest to the coarsest. */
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

  /** Classifies sorted days by their median distance. Returns null if no spacing fits. */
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

  /** Returns the index of the period that contains this day. Later periods have higher ones. */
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
