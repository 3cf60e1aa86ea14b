package io.rebalancer.history.csv;

import static java.util.Objects.requireNonNullElse;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A date as it is written in one cell. The order of its numbers may be known only from the whole
 * column.
 *
 * @param order null where the cell does not show it
 * @param zone null where the cell gives none
 */
public record WrittenDate(
    int first,
    int second,
    int third,
    @Nullable DateOrder order,
    LocalTime time,
    @Nullable ZoneId zone) {

  private static final int MAX_LENGTH = 80;
  private static final int CENTURY_PIVOT = 69;
  private static final LocalDateTime SPREADSHEET_EPOCH = LocalDateTime.of(1899, 12, 30, 0, 0);
  private static final Pattern BARE_NUMBER = Pattern.compile("\\d+([.,]\\d+)?");
  private static final Pattern COMPACT =
      Pattern.compile("((?:19|20)\\d\\d)(\\d\\d)(\\d\\d)?(?:[ T]?(\\d\\d)(\\d\\d)(\\d\\d)Z?)?");
  private static final Pattern TIME =
      Pattern.compile(
          "(?:T|[ ,_]+)(\\d\\d?):(\\d\\d)(?::(\\d\\d)(?:[.,](\\d{1,9}))?)? ?(?:([AaPp])\\.?[Mm]\\.?)? ?(.*)$");

  /** As Unix and Java print a date: {@code Fri Jan 12 16:00:00 CET 2024}. */
  private static final Pattern YEAR_LAST =
      Pattern.compile("^(\\p{L}.* \\d\\d?)( \\d\\d?:\\d\\d.*) (\\d{4})$");

  private static final Pattern EIGHT_DIGITS = Pattern.compile("^(\\d{4})(\\d\\d)(\\d\\d)$");
  private static final Pattern NUMBERS =
      Pattern.compile(
          "(\\d{1,4}) ?[-/.年년 ] ?(\\d\\d?) ?[-/.月월 ] ?(\\d{1,4})[.日일]?(?: ?\\(\\p{L}+\\))?");
  private static final Pattern YEAR_MONTH =
      Pattern.compile("((?:19|20)\\d\\d)[-/M年년] ?(\\d\\d?)[月월]?");
  private static final Pattern MONTH_YEAR = Pattern.compile("(\\d\\d?)[-/]((?:19|20)\\d\\d)");
  private static final Pattern WEEKDAY = Pattern.compile("^\\p{L}+\\.?,? (?=\\d)");
  private static final Pattern TOKEN = Pattern.compile("(\\d{1,4})(?:st|nd|rd|th|er)?|\\p{L}+");

  /**
   * Parses a cell, or returns null if it is not a date.
   *
   * @param bareNumbers whether a number alone may be a spreadsheet's serial day or a Unix time
   */
  public static @Nullable WrittenDate parse(String cell, boolean bareNumbers) {
    if (cell.length() < 5 || cell.length() > MAX_LENGTH) {
      return null;
    }
    String text = Cells.toHalfWidth(cell);
    try {
      boolean bare = BARE_NUMBER.matcher(text).matches();
      if (bare && !bareNumbers) {
        return null;
      }
      Matcher compact = COMPACT.matcher(text);
      if (compact.matches()) {
        LocalDate day =
            LocalDate.of(
                group(compact, 1),
                group(compact, 2),
                compact.group(3) == null ? 1 : group(compact, 3));
        return of(day.atTime(group(compact, 4), group(compact, 5), group(compact, 6)), null);
      }
      return bare ? fromNumber(Double.parseDouble(text.replace(',', '.'))) : fromText(text);
    } catch (DateTimeException e) {
      return null;
    }
  }

  /**
   * Returns the day, or null if it is invalid. Uses {@code fallback} if the cell shows no order.
   */
  public @Nullable LocalDate day(DateOrder fallback) {
    return switch (requireNonNullElse(order, fallback)) {
      case DMY -> day(third, second, first);
      case MDY -> day(third, first, second);
      case YMD -> day(first, second, third);
    };
  }

  private static @Nullable LocalDate day(int year, int month, int day) {
    int fullYear = fullYear(year);
    boolean exists =
        fullYear >= 1700
            && fullYear < 2300
            && month >= 1
            && month <= 12
            && YearMonth.of(fullYear, month).isValidDay(day);
    return exists ? LocalDate.of(fullYear, month, day) : null;
  }

  /** Taiwan's exchange writes 2024 as 113, and Thailand's as 2567. */
  private static int fullYear(int year) {
    if (year < 100) {
      return year + (year < CENTURY_PIVOT ? 2000 : 1900);
    }
    if (year < 200) {
      return year + 1911;
    }
    return year < 2500 ? year : year - 543;
  }

  private static @Nullable WrittenDate fromNumber(double number) {
    if (number >= 10_000 && number < 80_000) {
      return of(SPREADSHEET_EPOCH.plusSeconds(Math.round(number * 86_400)), null);
    }
    // Unix time in seconds, milliseconds, microseconds or nanoseconds.
    for (double perSecond = 1; perSecond <= 1e9; perSecond *= 1000) {
      if (number >= 1e8 * perSecond && number < 4e9 * perSecond) {
        Instant time = Instant.ofEpochMilli(Math.round(number / perSecond * 1000));
        return of(LocalDateTime.ofInstant(time, ZoneOffset.UTC), ZoneOffset.UTC);
      }
    }
    return null;
  }

  private static WrittenDate of(LocalDateTime time, @Nullable ZoneId zone) {
    return new WrittenDate(
        time.getYear(),
        time.getMonthValue(),
        time.getDayOfMonth(),
        DateOrder.YMD,
        time.toLocalTime(),
        zone);
  }

  private static @Nullable WrittenDate fromText(String cell) {
    String text = YEAR_LAST.matcher(cell).replaceFirst("$1 $3$2");
    Matcher clock = TIME.matcher(text);
    if (!clock.find()) {
      return parseDay(text, LocalTime.MIDNIGHT, null);
    }
    int hour = group(clock, 1);
    if (clock.group(5) != null) {
      hour = hour % 12 + (clock.group(5).equalsIgnoreCase("p") ? 12 : 0);
    }
    int nanos =
        clock.group(4) == null
            ? 0
            : Integer.parseInt((clock.group(4) + "00000000").substring(0, 9));
    LocalTime time = LocalTime.of(hour, group(clock, 2), group(clock, 3), nanos);
    String day = EIGHT_DIGITS.matcher(text.substring(0, clock.start())).replaceFirst("$1-$2-$3");
    return parseDay(day, time, CalendarWords.zone(clock.group(6)));
  }

  private static @Nullable WrittenDate parseDay(
      String text, LocalTime time, @Nullable ZoneId zone) {
    Matcher numbers = NUMBERS.matcher(WEEKDAY.matcher(text).replaceFirst(""));
    if (numbers.matches()) {
      DateOrder order = numbers.group(1).length() > 2 ? DateOrder.YMD : null;
      boolean hasYear = order != null || numbers.group(3).length() % 2 == 0;
      return hasYear
          ? new WrittenDate(
              group(numbers, 1), group(numbers, 2), group(numbers, 3), order, time, zone)
          : null;
    }
    Matcher yearFirst = YEAR_MONTH.matcher(text);
    if (yearFirst.matches()) {
      return new WrittenDate(
          group(yearFirst, 1), group(yearFirst, 2), 1, DateOrder.YMD, time, zone);
    }
    Matcher monthFirst = MONTH_YEAR.matcher(text);
    if (monthFirst.matches()) {
      return new WrittenDate(
          group(monthFirst, 2), group(monthFirst, 1), 1, DateOrder.YMD, time, zone);
    }
    return withMonthName(text, time, zone);
  }

  private static @Nullable WrittenDate withMonthName(
      String text, LocalTime time, @Nullable ZoneId zone) {
    List<Integer> numbers = new ArrayList<>();
    int month = 0;
    for (Matcher token = TOKEN.matcher(text); token.find(); ) {
      if (token.group(1) != null) {
        numbers.add(group(token, 1));
      } else if (CalendarWords.month(token.group()) > 0) {
        month = CalendarWords.month(token.group());
      } else if (!CalendarWords.isFiller(token.group())) {
        return null;
      }
    }
    if (month == 0 || numbers.isEmpty() || numbers.size() > 2) {
      return null;
    }
    int year = numbers.remove(numbers.get(0) > 31 ? 0 : numbers.size() - 1);
    return new WrittenDate(
        year, month, numbers.isEmpty() ? 1 : numbers.get(0), DateOrder.YMD, time, zone);
  }

  private static int group(Matcher matcher, int group) {
    return matcher.group(group) == null ? 0 : Integer.parseInt(matcher.group(group));
  }
}
