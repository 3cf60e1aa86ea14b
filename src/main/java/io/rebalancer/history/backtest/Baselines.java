package io.rebalancer.history.backtest;

import io.rebalancer.model.InvalidInputException;
import java.time.LocalDate;

/**
 * When the calendar and the band strategies rebalance.
 *
 * @param calendarMonths the length of a calendar period, counted from January
 * @param band how far a weight may be from its target: 0.05 is 5 percentage points
 */
public record Baselines(int calendarMonths, double band) {

  /** Each quarter, and at 5 points. */
  public static final Baselines DEFAULT = new Baselines(3, 0.05);

  public Baselines {
    if (calendarMonths < 1 || 12 % calendarMonths != 0) {
      throw new InvalidInputException(
          "--calendar-months", "is " + calendarMonths + ", but must be 1, 2, 3, 4, 6 or 12");
    }
    if (!(band > 0 && band < 1)) {
      throw new InvalidInputException(
          "--band",
          "is " + band + ", but must be a fraction above 0 and below 1 (0.05 is 5 points)");
    }
  }

  /** The index of the calendar period that contains this day. */
  long period(LocalDate day) {
    return (12L * day.getYear() + day.getMonthValue() - 1) / calendarMonths;
  }
}
