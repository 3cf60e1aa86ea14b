package io.rebalancer.history.estimate;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.rebalancer.history.prices.PriceTable;
import io.rebalancer.model.InvalidInputException;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A history with one row of closing prices for each period.
 *
 * @param longestPauseDays no return is computed between rows that are further apart than this
 */
public record ClosingPrices(PriceTable table, double periodsPerYear, double longestPauseDays) {

  public static final double DAYS_PER_YEAR = 365.25;

  private static final int SECONDS_PER_DAY = 86_400;
  private static final int SHORTEST_NIGHT_SECONDS = 2 * 3_600;

  /** Infers the number of periods in a year from the prices. */
  public static ClosingPrices of(
      PriceTable prices, @Nullable Spacing wanted, Consumer<String> notes) {
    return of(prices, wanted, null, notes);
  }

  /**
   * Detects the spacing of a table, and resamples it to the last price of each period.
   *
   * @param wanted null for the spacing that most symbols have
   * @param periodsPerYear null for the convention, such as 252, or for the observed count if that
   *     is far from the convention
   */
  public static ClosingPrices of(
      PriceTable prices,
      @Nullable Spacing wanted,
      @Nullable Double periodsPerYear,
      Consumer<String> notes) {
    PriceTable daily = byDay(ZeroCrossingFilter.remove(prices, notes), notes);
    if (daily.rows() < 3) {
      throw new InvalidInputException(
          "",
          "The prices cover only "
              + daily.rows()
              + " of the 3 days that an estimate needs at least.");
    }
    Map<Spacing, List<String>> found = spacings(daily);
    Spacing usual =
        found.keySet().stream()
            .max(
                Comparator.comparingInt((Spacing s) -> requireNonNull(found.get(s)).size())
                    .thenComparing(Spacing::compareTo))
            .orElse(null);
    double years =
        ChronoUnit.DAYS.between(daily.day(0), daily.day(daily.rows() - 1)) / DAYS_PER_YEAR;
    double rowsPerYear = (daily.rows() - 1) / years;
    if (wanted != null
        && (usual == null ? rowsPerYear < wanted.periodsPerYear() : wanted.compareTo(usual) < 0)) {
      throw new InvalidInputException(
          "--spacing", "is " + wanted + ", but the prices lie further apart than that.");
    }
    Spacing spacing = wanted == null ? usual : wanted;
    if (spacing == null) {
      double pause = PeriodCount.longestPauseDays(rowsPerYear);
      double periods = requireNonNullElse(periodsPerYear, PeriodCount.of(daily, pause).perYear());
      return noteSummary(
          new ClosingPrices(daily, periods, pause), "unevenly or unusually spaced", notes);
    }
    found.forEach(
        (other, symbols) -> {
          if (other.compareTo(spacing) > 0) {
            notes.accept(
                String.join(", ", symbols)
                    + ": prices are "
                    + other
                    + ", not "
                    + spacing
                    + " (--spacing "
                    + other
                    + " puts all on one footing).");
          }
        });
    PriceTable closes = daily.lastOfEach(row -> spacing.period(daily.day(row)));
    double pause = PeriodCount.longestPauseDays(spacing.periodsPerYear());
    double periods =
        periodsPerYear == null ? periodsPerYear(closes, spacing, pause, notes) : periodsPerYear;
    return noteSummary(new ClosingPrices(closes, periods, pause), spacing.toString(), notes);
  }

  private static double periodsPerYear(
      PriceTable closes, Spacing spacing, double longestPauseDays, Consumer<String> notes) {
    PeriodCount count = PeriodCount.of(closes, longestPauseDays);
    boolean skipsNoDay = count.periods() >= 7 && count.periods() == count.days();
    boolean everyDay = spacing == Spacing.DAILY && (skipsNoDay || tradesAtWeekends(closes));
    int convention = everyDay ? 365 : spacing.periodsPerYear();
    if (!count.isFarFrom(convention)) {
      return convention;
    }
    notes.accept(
        String.format(
            Locale.ROOT,
            "Counted %.0f %s prices a year, which is far from the usual %d, so the count is used"
                + " (--periods-per-year changes that).",
            count.perYear(),
            spacing,
            convention));
    return count.perYear();
  }

  /** The rows from {@code from} up to, but not including, {@code to}. */
  public ClosingPrices slice(int from, int to) {
    return new ClosingPrices(table.slice(from, to), periodsPerYear, longestPauseDays);
  }

  private static ClosingPrices noteSummary(
      ClosingPrices closes, String spacing, Consumer<String> notes) {
    PriceTable table = closes.table();
    notes.accept(
        String.format(
            Locale.ROOT,
            "Found %d %s with %d %s prices from %s to %s, and took %.0f periods for a year.",
            table.symbols().size(),
            table.symbols().size() == 1 ? "asset" : "assets",
            table.rows(),
            spacing,
            table.day(0),
            table.day(table.rows() - 1),
            closes.periodsPerYear()));
    return closes;
  }

  private static Map<Spacing, List<String>> spacings(PriceTable daily) {
    Map<Spacing, List<String>> found = new EnumMap<>(Spacing.class);
    for (int column = 0; column < daily.symbols().size(); column++) {
      List<LocalDate> days = days(daily, column);
      Spacing spacing = days.size() < 3 ? null : Spacing.of(days);
      if (spacing != null) {
        found.computeIfAbsent(spacing, key -> new ArrayList<>()).add(daily.symbols().get(column));
      }
    }
    return found;
  }

  private static List<LocalDate> days(PriceTable table, int column) {
    return IntStream.range(0, table.rows())
        .filter(row -> !Double.isNaN(table.price(row, column)))
        .mapToObj(table::day)
        .toList();
  }

  /**
   * The threshold is a quarter of the rows: a Sunday-to-Thursday market has 1 in 5 at the weekend,
   * and a seven-day market 2 in 7.
   */
  private static boolean tradesAtWeekends(PriceTable daily) {
    return 4
            * IntStream.range(0, daily.rows())
                .filter(row -> daily.day(row).getDayOfWeek().getValue() > 5)
                .count()
        > daily.rows();
  }

  private static PriceTable byDay(PriceTable prices, Consumer<String> notes) {
    boolean intraday =
        IntStream.range(0, prices.symbols().size())
            .mapToObj(column -> days(prices, column))
            .anyMatch(days -> days.size() > 1.5 * new HashSet<>(days).size());
    if (!intraday) {
      return prices.lastOfEach(row -> prices.day(row).toEpochDay());
    }
    notes.accept("There are several prices a day, and the last of each day was taken.");
    long night = middleOfNight(prices);
    return prices.lastOfEach(
        row -> Math.floorDiv(prices.time(row).getEpochSecond() - night, SECONDS_PER_DAY));
  }

  /**
   * Returns the second of the UTC day at which to split days: the middle of the longest pause in
   * trading. The result then does not depend on the file's time zone.
   */
  private static long middleOfNight(PriceTable prices) {
    int[] times =
        IntStream.range(0, prices.rows())
            .map(row -> Math.floorMod(prices.time(row).getEpochSecond(), SECONDS_PER_DAY))
            .distinct()
            .sorted()
            .toArray();
    long middle = 0;
    int longest = SHORTEST_NIGHT_SECONDS;
    for (int i = 0; i < times.length; i++) {
      int pause = (i + 1 < times.length ? times[i + 1] : times[0] + SECONDS_PER_DAY) - times[i];
      if (pause > longest) {
        longest = pause;
        middle = times[i] + pause / 2L;
      }
    }
    return middle;
  }
}
