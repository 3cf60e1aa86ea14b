package io.rebalancer.history.positions;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.rebalancer.history.csv.Cells;
import io.rebalancer.history.csv.DateOrder;
import io.rebalancer.history.csv.Row;
import io.rebalancer.history.csv.WrittenDate;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads a file's dates. The order of day and month comes from the column, or else from the file.
 */
final class FileDates {

  private static final String DAY = "\\d\\d?(?:st|nd|rd|th|er)?";
  private static final Pattern IN_TEXT =
      Pattern.compile(
          "(?<![\\d\\p{L}])(?:\\d{4}[-/.]\\d\\d?[-/.]\\d\\d?|\\d\\d?[-/.]\\d\\d?[-/.](?:\\d{4}|\\d\\d)"
              + "|"
              + DAY
              + "\\.?[- /](?:de )?\\p{L}{3,10}\\.?,?[- /](?:de )?(?:\\d{4}|\\d\\d(?!:))"
              + "|\\p{L}{3,10}\\.?[- /]"
              + DAY
              + ",?[- /]\\d{4}|20\\d\\d[01]\\d[0-3]\\d)(?!\\d)");
  private static final Pattern CLOCK =
      Pattern.compile(
          "(?<![\\d:+-])(\\d\\d?:\\d\\d(?::\\d\\d(?:\\.\\d+)?)?(?: ?[AaPp]\\.?[Mm]\\.?)?)(?: ?\\(?(Z\\b|(?:UTC|GMT)?[+-]\\d\\d:?\\d\\d|[A-Z]{2,4}\\b))?");
  private static final Pattern SERIAL = Pattern.compile("[2-6]\\d{4}(?:[.,]\\d+)?");
  private static final Pattern AMERICAN =
      Pattern.compile(":\\d\\d.{0,6} \\(?[ECP][SD]?T\\b(?<!CET)");
  private static final Pattern US_TAX_TERM =
      Pattern.compile("(?i)^(?:short|long)[- ]term\\b|\\bnon-?covered\\b|\\bwash sale");
  private static final Pattern DOTTED = Pattern.compile("\\d\\d?\\.\\d\\d?\\.");
  private static final int LONGEST_TEXT = 300;

  private final ImportSource source;
  private final List<Row> rows;
  private final LocalDate tomorrow;
  private final Set<String> noted = new HashSet<>();
  private @Nullable Set<DateOrder> shownByFile;

  FileDates(ImportSource source, List<Row> rows) {
    this.source = source;
    this.rows = rows;
    tomorrow = LocalDate.ofInstant(source.options().now(), ZoneOffset.UTC).plusDays(1);
  }

  /**
   * Returns true for a cell that is a whole date, perhaps with a time, or a spreadsheet's serial
   * day.
   */
  static boolean isDate(String cell) {
    return ofCell(cell) != null;
  }

  /** Returns true for a cell that starts with a date that cannot be a number. */
  static boolean isWrittenDate(String cell) {
    return cell.length() >= 6
        && AmountReader.hasDigit(cell)
        && IN_TEXT.matcher(cell).lookingAt()
        && !AmountReader.isNumber(cell)
        && lastIn(cell) != null;
  }

  static @Nullable WrittenDate ofCell(String cell) {
    return SERIAL.matcher(cell).matches() ? WrittenDate.parse(cell, true) : lastIn(cell);
  }

  /** Finds the last date in a text, which is the end of a period, with the text's time of day. */
  static @Nullable WrittenDate lastIn(String text) {
    if (text.length() > LONGEST_TEXT || !AmountReader.hasDigit(text)) {
      return null;
    }
    WrittenDate last = null;
    Matcher matcher = IN_TEXT.matcher(text);
    for (int from = 0; matcher.find(from); ) {
      WrittenDate date = WrittenDate.parse(matcher.group(), true);
      boolean valid =
          date != null
              && Arrays.stream(DateOrder.values()).anyMatch(order -> date.day(order) != null);
      last = valid ? date : last;
      from = valid ? matcher.end() : matcher.start() + 1;
    }
    Matcher clock = CLOCK.matcher(text);
    WrittenDate time =
        last != null && clock.find()
            ? WrittenDate.parse(
                "2000-01-01 " + clock.group(1) + " " + requireNonNullElse(clock.group(2), ""),
                false)
            : null;
    return last == null || time == null
        ? last
        : new WrittenDate(
            last.first(), last.second(), last.third(), last.order(), time.time(), time.zone());
  }

  /** The text without its dates and times. */
  static String withoutDates(String text) {
    return CLOCK
        .matcher(
            IN_TEXT.matcher(text).replaceAll(date -> lastIn(date.group()) == null ? "$0" : " "))
        .replaceAll(" ");
  }

  /** The orders that some of these cells need. */
  static Set<DateOrder> ordersShown(Stream<String> cells) {
    Set<DateOrder> shown = EnumSet.noneOf(DateOrder.class);
    cells.forEach(
        cell -> {
          WrittenDate date = lastIn(cell);
          if (date != null
              && (date.day(DateOrder.DMY) == null) != (date.day(DateOrder.MDY) == null)) {
            shown.add(date.day(DateOrder.DMY) == null ? DateOrder.MDY : DateOrder.DMY);
          }
        });
    return shown;
  }

  /** Reads a lot's date. Returns null for a cell such as "Various". */
  @Nullable LocalDate acquired(String cell, Set<DateOrder> shownByColumn) {
    WrittenDate date = ofCell(cell);
    if (date == null) {
      if (AmountReader.hasDigit(cell)) {
        throw ImportLog.fault(Cells.quote(cell) + " is not a date with a day, a month and a year.");
      }
      return null;
    }
    LocalDate day = day(date, cell, shownByColumn, null);
    if (day.isAfter(tomorrow)) {
      throw ImportLog.fault("the lot is dated " + day + ", which is in the future.");
    }
    return day;
  }

  /**
   * Reads the time of a statement. A date alone is the end of that day, and no time is after now.
   */
  Instant asOf(String text, @Nullable String currency) {
    WrittenDate date = requireNonNull(ofCell(text));
    boolean dayFirst =
        CurrencyMarks.isExact(currency) && !"USD".equals(currency) && !"CAD".equals(currency);
    LocalDate day = day(date, text, ordersShown(Stream.of(text)), dayFirst ? DateOrder.DMY : null);
    boolean dateAlone = date.time().equals(LocalTime.MIDNIGHT);
    ZoneId zone = dateAlone || date.zone() == null ? source.options().timeZone() : date.zone();
    if (zone == null) {
      noteOnce(
          "its " + (dateAlone ? "date" : "time") + " was read as UTC (--time-zone names another).");
    }
    noteOnce("is as of " + day + ", by " + Cells.quote(text) + ".");
    Instant time =
        day.atTime(dateAlone ? LocalTime.MAX : date.time())
            .atZone(requireNonNullElse(zone, ZoneOffset.UTC))
            .toInstant();
    if (day.isAfter(tomorrow) || (!dateAlone && time.isAfter(source.options().now()))) {
      noteOnce("its time, " + Cells.quote(text) + ", is in the future, so the present was taken.");
    }
    return (time.isAfter(source.options().now()) ? source.options().now() : time)
        .truncatedTo(ChronoUnit.MILLIS);
  }

  private LocalDate day(
      WrittenDate date, String text, Set<DateOrder> shownNearby, @Nullable DateOrder custom) {
    DateOrder order = source.options().dateOrder();
    if (order == null) {
      order = order(date, text, shownNearby, custom);
    }
    LocalDate day = date.day(order);
    if (day == null) {
      throw ImportLog.fault(
          Cells.quote(text)
              + " is not a date in the order "
              + order.name().toLowerCase(Locale.ROOT)
              + " (--date-order names another).");
    }
    return day;
  }

  private DateOrder order(
      WrittenDate date, String text, Set<DateOrder> shownNearby, @Nullable DateOrder custom) {
    LocalDate dayFirst = date.day(DateOrder.DMY);
    LocalDate monthFirst = date.day(DateOrder.MDY);
    if (Objects.equals(dayFirst, monthFirst)) {
      return DateOrder.DMY;
    }
    Set<DateOrder> shown = shownNearby.isEmpty() ? shownByFile() : shownNearby;
    if (shownNearby.isEmpty() && DOTTED.matcher(text).find()) {
      return DateOrder.DMY;
    }
    if (shown.size() == 1) {
      return shown.iterator().next();
    }
    if (shown.isEmpty() && custom != null) {
      noteOnce(
          Cells.quote(text)
              + " was read day first, as is usual with its currency (--date-order changes that).");
      return custom;
    }
    throw ImportLog.fault(
        "the date %s is ambiguous: the file shows %s. Say which comes first with --date-order dmy or --date-order mdy."
            .formatted(
                Cells.quote(text),
                shown.isEmpty()
                    ? "neither the day nor the month first"
                    : "both the day and the month first"));
  }

  private Set<DateOrder> shownByFile() {
    if (shownByFile == null) {
      shownByFile = ordersShown(cells());
      if (shownByFile.isEmpty() && isAmerican()) {
        noteOnce(
            "dates were read month first, since the file looks American (--date-order changes that).");
        shownByFile = Set.of(DateOrder.MDY);
      }
    }
    return shownByFile;
  }

  /** A US time zone shows it, as do amounts in dollars beside the terms of US tax lots. */
  private boolean isAmerican() {
    return cells().anyMatch(cell -> AMERICAN.matcher(cell).find())
        || (cells().anyMatch(cell -> cell.contains("$"))
            && cells().anyMatch(cell -> US_TAX_TERM.matcher(cell).find()));
  }

  private Stream<String> cells() {
    return rows.stream().flatMap(row -> row.cells().stream()).filter(cell -> cell.length() >= 6);
  }

  private void noteOnce(String message) {
    if (noted.add(message)) {
      source.note(message);
    }
  }
}
