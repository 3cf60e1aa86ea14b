package io.rebalancer.model;

import java.time.LocalDate;
import org.jspecify.annotations.Nullable;

/** Whether shares were held for more than a year when they were sold. */
public enum Term {
  SHORT,
  LONG;

  /** The term on a date of shares held since another, which is null if unknown. */
  public static Term of(@Nullable LocalDate heldSince, LocalDate date) {
    return heldSince == null || date.isBefore(longFrom(heldSince)) ? SHORT : LONG;
  }

  /** The first long-term day: the anniversary of the day after {@code heldSince}. */
  public static LocalDate longFrom(LocalDate heldSince) {
    LocalDate first = heldSince.plusDays(1);
    LocalDate anniversary = first.plusYears(1);
    // The anniversary of 29 February is 1 March.
    return anniversary.getDayOfMonth() == first.getDayOfMonth()
        ? anniversary
        : anniversary.plusDays(1);
  }
}
