package io.rebalancer.history.prices;

import static java.time.DayOfWeek.FRIDAY;
import static java.time.DayOfWeek.MONDAY;
import static java.time.DayOfWeek.SATURDAY;
import static java.time.DayOfWeek.SUNDAY;

import io.rebalancer.history.csv.ListExcerpt;
import java.time.DayOfWeek;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/**
 * Infers each exchange's local trading days when no time zone is given. Sydney opens on a summer
 * Monday at 23:00 UTC on Sunday, and a price that counts for Sunday lines up with no other
 * market's.
 *
 * <p>Prices move to another day only if some were on a weekend and none is afterwards. Each symbol
 * is checked separately, since one file can hold several exchanges.
 */
final class TradingDays {

  /** A fixed local time has two different hours in UTC, because of daylight saving time. */
  private static final int MAX_HOURS = 2;

  /** Before this hour in UTC, no zone has reached the next day. */
  private static final int FIRST_MIDNIGHT_HOUR = 10;

  /** A range of UTC hours whose prices may belong to the next day or the day before. */
  private enum Shift {
    /** Before 15:00 UTC, a time may be the close of a market that trades on Sundays. */
    NEXT_DAY(1, 15, 48, "evenings from Sunday to Thursday, as for a market further east"),
    DAY_BEFORE(-1, 0, 4, "nights from Tuesday to Saturday, as for a market further west");

    private final int days;
    private final int fromHour;
    private final int toHour;
    private final String pattern;

    Shift(int days, int fromHour, int toHour, String pattern) {
      this.days = days;
      this.fromHour = fromHour;
      this.toHour = toHour;
      this.pattern = pattern;
    }

    boolean covers(PriceTime priceTime) {
      return priceTime.hour() >= fromHour && priceTime.hour() < toHour;
    }

    PriceTime apply(PriceTime priceTime) {
      return covers(priceTime)
          ? new PriceTime(priceTime.time(), priceTime.day().plusDays(days))
          : priceTime;
    }

    List<PriceTime> covered(Set<PriceTime> priceTimes) {
      return priceTimes.stream().filter(this::covers).toList();
    }

    boolean clearsWeekends(Set<PriceTime> priceTimes) {
      return priceTimes.stream().map(this::apply).noneMatch(TradingDays::isWeekend);
    }

    boolean isIndicatedBy(Set<PriceTime> priceTimes) {
      List<PriceTime> covered = covered(priceTimes);
      return covered.stream().anyMatch(TradingDays::isWeekend)
          && !priceTimes.stream().allMatch(PriceTime::isDateOnly)
          && hours(covered).size() <= MAX_HOURS
          && (covered.stream().map(TradingDays::weekday).distinct().count() == 5
              || straddleMidnight(priceTimes))
          && clearsWeekends(priceTimes);
    }
  }

  private TradingDays() {}

  /** Corrects the trading day where it is clear, and names the symbols for which it is not. */
  static void correct(Map<String, Map<PriceTime, Double>> bySymbol, Consumer<String> notes) {
    Set<String> moved = new HashSet<>();
    for (Shift shift : Shift.values()) {
      List<String> symbols = symbolsFor(shift, bySymbol, moved);
      moved.addAll(symbols);
      bySymbol.replaceAll(
          (symbol, prices) -> symbols.contains(symbol) ? shifted(shift, prices) : prices);
      if (!symbols.isEmpty()) {
        notes.accept(
            "%s: times fall on the %s, so they count for the %s (--time-zone settles it)."
                .formatted(
                    ListExcerpt.of(symbols),
                    shift.pattern,
                    shift.days > 0 ? "next day" : "day before"));
      }
    }
    List<String> doubtful =
        bySymbol.entrySet().stream()
            .filter(each -> !moved.contains(each.getKey()) && isDoubtful(each.getValue().keySet()))
            .map(Map.Entry::getKey)
            .toList();
    if (!doubtful.isEmpty()) {
      notes.accept(
          ListExcerpt.of(doubtful)
              + ": times may fall on another day than at the exchange, which would spoil the"
              + " correlations. Give its zone with --time-zone, such as Australia/Sydney.");
    }
  }

  /**
   * Returns the symbols to shift. One with too few prices to indicate the shift is included if it
   * shares its timestamps with symbols that do.
   */
  private static List<String> symbolsFor(
      Shift shift, Map<String, Map<PriceTime, Double>> bySymbol, Set<String> moved) {
    Set<PriceTime> indicated = new HashSet<>();
    bySymbol.forEach(
        (symbol, prices) -> {
          if (!moved.contains(symbol) && shift.isIndicatedBy(prices.keySet())) {
            indicated.addAll(shift.covered(prices.keySet()));
          }
        });
    List<String> symbols = new ArrayList<>();
    bySymbol.forEach(
        (symbol, prices) -> {
          if (indicated.isEmpty() || moved.contains(symbol)) {
            return;
          }
          List<PriceTime> covered = shift.covered(prices.keySet());
          if (!covered.isEmpty()
              && indicated.containsAll(covered)
              && !prices.keySet().stream().allMatch(PriceTime::isDateOnly)
              && shift.clearsWeekends(prices.keySet())) {
            symbols.add(symbol);
          }
        });
    return symbols;
  }

  private static Map<PriceTime, Double> shifted(Shift shift, Map<PriceTime, Double> prices) {
    Map<PriceTime, Double> shifted = new HashMap<>();
    prices.forEach((priceTime, price) -> shifted.put(shift.apply(priceTime), price));
    return shifted;
  }

  /**
   * Returns true if the days look shifted: many late Sundays but few Fridays, many early Saturdays
   * but few Mondays, or times that alternate between 23:00 and 00:00 UTC.
   */
  private static boolean isDoubtful(Set<PriceTime> priceTimes) {
    List<PriceTime> timed =
        priceTimes.stream().filter(priceTime -> !priceTime.isDateOnly()).toList();
    List<PriceTime> late = timed.stream().filter(m -> m.hour() >= FIRST_MIDNIGHT_HOUR).toList();
    List<PriceTime> early = timed.stream().filter(m -> m.hour() < FIRST_MIDNIGHT_HOUR).toList();
    return count(late, SUNDAY) > 2 * count(late, FRIDAY)
        || count(early, SATURDAY) > 2 * count(early, MONDAY)
        || straddleMidnight(priceTimes);
  }

  private static boolean straddleMidnight(Set<PriceTime> priceTimes) {
    return hours(priceTimes).equals(Set.of(23L, 0L));
  }

  private static Set<Long> hours(Collection<PriceTime> priceTimes) {
    return priceTimes.stream().map(PriceTime::hour).collect(Collectors.toSet());
  }

  private static long count(List<PriceTime> priceTimes, DayOfWeek day) {
    return priceTimes.stream().filter(priceTime -> weekday(priceTime) == day).count();
  }

  private static boolean isWeekend(PriceTime priceTime) {
    return weekday(priceTime) == SATURDAY || weekday(priceTime) == SUNDAY;
  }

  private static DayOfWeek weekday(PriceTime priceTime) {
    return priceTime.day().getDayOfWeek();
  }
}
