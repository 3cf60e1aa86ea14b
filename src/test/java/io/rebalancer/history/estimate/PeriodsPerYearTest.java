package io.rebalancer.history.estimate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.rebalancer.history.Histories;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PeriodsPerYearTest {
  private static final LocalDate START = LocalDate.of(2024, 1, 1);

  private final List<String> notes = new ArrayList<>();

  /** The weekdays are numbered from 1 for Monday. */
  @ParameterizedTest
  @CsvSource({
    "123457, 365, 313", // Sunday bars of a currency
    "123457, 42, 313",
    "123467, 365, 313", // closed on Fridays only
    "12367, 365, 261", // Saturday to Wednesday
    "1234, 365, 209"
  })
  void shouldCountPeriodsWhenTheWeekIsUnusual(String weekdays, int days, double expected) {
    assertThat(periods(days, on(weekdays))).isCloseTo(expected, within(3.0));
    assertThat(notes).anyMatch(note -> note.contains("--periods-per-year"));
  }

  @ParameterizedTest
  @CsvSource({"12345, 252", "12347, 252", "1234567, 365", "5, 52"})
  void shouldKeepTheConventionAtEveryLengthWhenTheWeekIsUsual(String weekdays, double expected) {
    for (int days = 21; days < 400; days++) {
      assertThat(periods(days, on(weekdays))).as("%d days", days).isEqualTo(expected);
    }
    assertThat(notes).noneMatch(note -> note.contains("--periods-per-year"));
  }

  @Test
  void shouldKeepTheConventionWhenAShortHistoryHasALongHoliday() {
    assertThat(periods(45, on("12345").and(day -> day.getDayOfYear() / 10 != 2))).isEqualTo(252);
  }

  @ParameterizedTest
  @CsvSource({"12345, 252", "123457, 313", "135, 157"})
  void shouldNotCountAGapWhoseReturnIsLeftOut(String weekdays, double expected) {
    assertThat(periods(3 * 365, on(weekdays).and(day -> day.getYear() != 2025)))
        .isCloseTo(expected, within(1.0));
  }

  @Test
  void shouldCountPeriodsWhenWeeklyPricesOftenSkipAWeek() {
    assertThat(periods(730, day -> day.toEpochDay() % 9 == 0)).isCloseTo(40.6, within(0.1));
  }

  private static Predicate<LocalDate> on(String weekdays) {
    return day -> weekdays.contains(String.valueOf(day.getDayOfWeek().getValue()));
  }

  private double periods(int length, Predicate<LocalDate> traded) {
    List<LocalDate> days = START.datesUntil(START.plusDays(length)).filter(traded).toList();
    double[][] prices = Histories.randomWalks(days.size(), 1, 1);
    return ClosingPrices.of(Histories.table(prices, days::get), null, notes::add).periodsPerYear();
  }
}
