package io.rebalancer.history.prices;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TradingDaysTest {
  private static final List<LocalDate> WEEKDAYS = days(day -> day.getDayOfWeek().getValue() < 6);

  @TempDir Path folder;
  private final List<String> notes = new ArrayList<>();

  @ParameterizedTest
  @CsvSource({
    "Australia/Sydney, 10:00",
    "Pacific/Auckland, 10:00",
    "Europe/London, 00:00",
    "Europe/Berlin, 00:00",
    "Asia/Tokyo, 00:00",
    "America/New_York, 19:00",
    "America/New_York, 20:00"
  })
  void shouldFindTheLocalDaysWhenUtcMovesThemToAWeekend(ZoneId zone, LocalTime time)
      throws IOException {
    assertThat(daysOf("A", read(rows("A", WEEKDAYS, zone, time), null))).isEqualTo(WEEKDAYS);
    assertThat(notes).anyMatch(note -> note.startsWith("A: ") && note.contains("--time-zone"));
  }

  @ParameterizedTest
  @CsvSource({"America/New_York, 16:00", "America/New_York, 00:00", "Asia/Tokyo, 09:00"})
  void shouldAddNoNoteWhenUtcDaysAreTheLocalDays(ZoneId zone, LocalTime time) throws IOException {
    assertThat(daysOf("A", read(rows("A", WEEKDAYS, zone, time), null))).isEqualTo(WEEKDAYS);
    assertThat(notes).noneMatch(note -> note.contains("--time-zone"));
  }

  @Test
  void shouldJudgeEachSymbolWhenOneFileHoldsSeveralExchanges() throws IOException {
    ZoneId sydney = ZoneId.of("Australia/Sydney");
    List<LocalDate> few = WEEKDAYS.subList(1, 4);
    PriceTable table =
        read(
            rows("A", WEEKDAYS, sydney, LocalTime.of(10, 0))
                + rows("B", WEEKDAYS, ZoneId.of("America/New_York"), LocalTime.of(16, 0))
                + rows("C", few, sydney, LocalTime.of(10, 0)),
            null);

    assertThat(daysOf("A", table)).isEqualTo(WEEKDAYS);
    assertThat(daysOf("B", table)).isEqualTo(WEEKDAYS);
    assertThat(daysOf("C", table)).isEqualTo(few);
  }

  @Test
  void shouldFindMondaysWhenWeeklyBarsStraddleMidnight() throws IOException {
    List<LocalDate> mondays = days(day -> day.getDayOfWeek() == DayOfWeek.MONDAY);
    String rows = rows("A", mondays, ZoneId.of("Europe/London"), LocalTime.MIDNIGHT);

    assertThat(daysOf("A", read(rows, null))).isEqualTo(mondays);
  }

  @Test
  void shouldKeepSundaysWhenAMarketTradesOnThem() throws IOException {
    List<LocalDate> week = WEEKDAYS.stream().map(day -> day.minusDays(1)).toList();
    String rows = rows("A", week, ZoneId.of("Asia/Jerusalem"), LocalTime.of(17, 25));

    assertThat(daysOf("A", read(rows, null))).isEqualTo(week);
  }

  /** Sydney's midnights look like the closes of a market that trades from Sunday to Thursday. */
  @ParameterizedTest
  @CsvSource({"Australia/Sydney, 5", "Pacific/Auckland, 5", "Europe/London, 7"})
  void shouldAskForTheZoneWhenWeekdaysDoNotSettleIt(ZoneId zone, int daysAWeek) throws IOException {
    List<LocalDate> days = days(day -> day.getDayOfWeek().getValue() <= daysAWeek);
    String rows = rows("A", days, zone, LocalTime.MIDNIGHT);

    read(rows, null);
    assertThat(notes).anyMatch(note -> note.startsWith("A: ") && note.contains("--time-zone"));

    notes.clear();
    assertThat(daysOf("A", read(rows, zone))).isEqualTo(days);
    assertThat(notes).noneMatch(note -> note.contains("--time-zone"));
  }

  private static List<LocalDate> days(Predicate<LocalDate> traded) {
    return LocalDate.of(2024, 1, 1).datesUntil(LocalDate.of(2025, 1, 1)).filter(traded).toList();
  }

  private static String rows(String symbol, List<LocalDate> days, ZoneId zone, LocalTime time) {
    return days.stream()
        .map(day -> day.atTime(time).atZone(zone).toEpochSecond() + "," + symbol + ",10.5\n")
        .collect(Collectors.joining());
  }

  private PriceTable read(String rows, @Nullable ZoneId zone) throws IOException {
    Path file = Files.writeString(folder.resolve("prices.csv"), "date,symbol,close\n" + rows);
    ReadOptions options = new ReadOptions(null, null, null, zone, null, null, null, false);
    return PriceFiles.read(List.of(file), options, notes::add);
  }

  private static List<LocalDate> daysOf(String symbol, PriceTable table) {
    return IntStream.range(0, table.rows())
        .filter(row -> table.snapshot(row).containsKey(symbol))
        .mapToObj(table::day)
        .toList();
  }
}
