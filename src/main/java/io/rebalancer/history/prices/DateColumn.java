package io.rebalancer.history.prices;

import static java.util.Objects.requireNonNullElse;

import io.rebalancer.history.csv.DateOrder;
import io.rebalancer.history.csv.Row;
import io.rebalancer.history.csv.WrittenDate;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Parses a column of dates. One cell such as 01/02/2024 is ambiguous, so the order of day and month
 * is inferred from the whole column.
 */
final class DateColumn {

  private static final Pattern MONTH_AND_NUMBER =
      Pattern.compile("\\p{L}+\\W*\\d\\d?|\\d\\d?\\W*\\p{L}+\\.?");

  private final SourceFile source;
  private final List<Row> rows;
  private final int column;
  private final List<@Nullable WrittenDate> written = new ArrayList<>();

  private DateColumn(SourceFile source, List<Row> rows, int column, int timeColumn) {
    this.source = source;
    this.rows = rows;
    this.column = column;
    for (Row row : rows) {
      String time = row.cell(timeColumn).replaceFirst("^(\\d\\d?)(\\d\\d)(\\d\\d)$", "$1:$2:$3");
      WrittenDate date = WrittenDate.parse(row.cell(column), true);
      if (date != null && time.contains(":")) {
        WrittenDate clock = WrittenDate.parse("2000-01-01 " + time, false);
        if (clock != null) {
          date =
              new WrittenDate(
                  date.first(),
                  date.second(),
                  date.third(),
                  date.order(),
                  clock.time(),
                  clock.zone());
        }
      }
      written.add(date);
    }
  }

  /**
   * Returns the time of each row, or null for a row without a date.
   *
   * @param timeColumn a separate column with the time of day, or -1
   */
  static List<@Nullable PriceTime> read(
      SourceFile source, List<Row> rows, int column, int timeColumn) {
    return new DateColumn(source, rows, column, timeColumn).priceTimes();
  }

  private List<@Nullable PriceTime> priceTimes() {
    requireYears();
    DateOrder order = source.options().dateOrder() == null ? order() : source.options().dateOrder();
    ZoneId given = source.options().timeZone();
    List<@Nullable PriceTime> priceTimes = new ArrayList<>();
    boolean zoneAssumed = false;
    for (WrittenDate date : written) {
      LocalDate day = date == null ? null : date.day(order);
      if (date == null || day == null) {
        priceTimes.add(null);
        continue;
      }
      ZoneId zone = requireNonNullElse(date.zone(), requireNonNullElse(given, ZoneOffset.UTC));
      Instant time = ZonedDateTime.of(day, date.time(), zone).toInstant();
      priceTimes.add(new PriceTime(time, given == null ? day : LocalDate.ofInstant(time, given)));
      zoneAssumed |=
          date.zone() == null && given == null && !date.time().equals(LocalTime.MIDNIGHT);
    }
    if (zoneAssumed) {
      source.note("times without an offset were read as UTC (--time-zone names another).");
    }
    return priceTimes;
  }

  /**
   * Refuses dates without a year. "Jan 22" is read as January 2022, unless the number changes more
   * often than the month, which shows that it is a day.
   */
  private void requireYears() {
    WrittenDate before = null;
    int extraNumberChanges = 0;
    for (int i = 0; i < rows.size(); i++) {
      WrittenDate date = written.get(i);
      if (date != null && MONTH_AND_NUMBER.matcher(rows.get(i).cell(column)).matches()) {
        if (before != null) {
          extraNumberChanges += date.first() == before.first() ? 0 : 1;
          extraNumberChanges -= date.second() == before.second() ? 0 : 1;
        }
        before = date;
      }
    }
    if (extraNumberChanges > 0) {
      throw source.refuse(
          "dates such as "
              + rows.get(0).show(column)
              + " have no year. Save them with a year of four digits.");
    }
  }

  private DateOrder order() {
    Row example = firstRow(date -> true);
    if (example == null) {
      return DateOrder.YMD;
    }
    if (fitsYearFirst()) {
      return assume(DateOrder.YMD, "year first, since they then lie closest together", example);
    }
    Row dayFirst =
        firstRow(date -> date.day(DateOrder.DMY) != null && date.day(DateOrder.MDY) == null);
    Row monthFirst =
        firstRow(date -> date.day(DateOrder.MDY) != null && date.day(DateOrder.DMY) == null);
    if (dayFirst != null && monthFirst != null) {
      throw source.refuse(
          "%s has the day first, but %s has the month first. Correct the file, or choose with --date-order dmy or mdy."
              .formatted(dayFirst.show(column), monthFirst.show(column)));
    }
    if (dayFirst != null) {
      return assume(DateOrder.DMY, "day first", dayFirst);
    }
    if (monthFirst != null) {
      return assume(DateOrder.MDY, "month first", monthFirst);
    }
    if (example.cell(column).matches("\\d+\\. ?\\d+\\..*")) {
      return assume(DateOrder.DMY, "day first, as is usual with dots", example);
    }
    throw source.refuse(
        "the date %s is ambiguous: no row shows whether the day or the month comes first. Say which with --date-order dmy or --date-order mdy."
            .formatted(example.show(column)));
  }

  /**
   * A date such as 24/01/12 is valid in several orders. Reading the days as years spreads the dates
   * over decades, so year-first is chosen if it gives the shortest span.
   */
  private boolean fitsYearFirst() {
    return span(DateOrder.YMD) < Math.min(span(DateOrder.DMY), span(DateOrder.MDY));
  }

  private double span(DateOrder order) {
    DoubleSummaryStatistics days = new DoubleSummaryStatistics();
    int invalid = 0;
    for (WrittenDate date : written) {
      LocalDate day = date == null ? null : date.day(order);
      if (day != null) {
        days.accept((double) day.toEpochDay());
      } else if (date != null) {
        invalid++;
      }
    }
    return invalid > days.getCount() / 20
        ? Double.POSITIVE_INFINITY
        : days.getMax() - days.getMin();
  }

  private DateOrder assume(DateOrder order, String how, Row evidence) {
    source.note(
        "dates such as "
            + evidence.show(column)
            + " were read "
            + how
            + " (--date-order changes that).");
    return order;
  }

  /** Returns the first matching row among those whose date does not show its own order. */
  private @Nullable Row firstRow(Predicate<WrittenDate> test) {
    for (int i = 0; i < rows.size(); i++) {
      WrittenDate date = written.get(i);
      if (date != null && date.order() == null && test.test(date)) {
        return rows.get(i);
      }
    }
    return null;
  }
}
