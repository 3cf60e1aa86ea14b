package io.rebalancer.history.prices;

import static java.time.DayOfWeek.FRIDAY;
import static java.time.DayOfWeek.MONDAY;
import static java.time.DayOfWeek.SATURDAY;
import static java.time.DayOfWeek.SUNDAY;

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
 * Finds the exchange's own days where no time zone is given. Sydney opens on a summer Monday at
 * 23:00 UTC on Sunday, and a price that counts for Sunday lines up with no other market's.
 *
 * <p>Times are moved only if that takes some off the weekend and leaves none on it. Each symbol is
 * judged by itself, since one file can hold several exchanges.
 */
final class TradingDays {

  /** One local time is two hours in UTC, with daylight saving time and without. */
  private static final int MOST_HOURS = 2;

  /** Before this hour in UTC, no zone has reached the next day. */
  private static final int FIRST_MIDNIGHT_HOUR = 10;

  /** Which hours may belong to a neighbouring day. */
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

    boolean covers(Moment moment) {
      return moment.hour() >= fromHour && moment.hour() < toHour;
    }

    Moment apply(Moment moment) {
      return covers(moment) ? new Moment(moment.time(), moment.day().plusDays(days)) : moment;
    }

    List<Moment> covered(Set<Moment> moments) {
      return moments.stream().filter(this::covers).toList();
    }

    boolean clearsWeekends(Set<Moment> moments) {
      return moments.stream().map(this::apply).noneMatch(TradingDays::isWeekend);
    }

    boolean isShownBy(Set<Moment> moments) {
      List<Moment> covered = covered(moments);
      return covered.stream().anyMatch(TradingDays::isWeekend)
          && !moments.stream().allMatch(Moment::isDateOnly)
          && hours(covered).size() <= MOST_HOURS
          && (covered.stream().map(TradingDays::weekday).distinct().count() == 5
              || straddleMidnight(moments))
          && clearsWeekends(moments);
    }
  }

  private TradingDays() {}

  /** Moves the prices whose true day is plain, and names the symbols for which it is in doubt. */
  static void correct(Map<String, Map<Moment, Double>> bySymbol, Consumer<String> notes) {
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
                    Examples.of(symbols),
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
          Examples.of(doubtful)
              + ": times may fall on another day than at the exchange, which would spoil the"
              + " correlations. Give its zone with --time-zone, such as Australia/Sydney.");
    }
  }

  /** A symbol with too few prices to show a shift follows those that it shares its times with. */
  private static List<String> symbolsFor(
      Shift shift, Map<String, Map<Moment, Double>> bySymbol, Set<String> moved) {
    Set<Moment> shown = new HashSet<>();
    bySymbol.forEach(
        (symbol, prices) -> {
          if (!moved.contains(symbol) && shift.isShownBy(prices.keySet())) {
            shown.addAll(shift.covered(prices.keySet()));
          }
        });
    List<String> symbols = new ArrayList<>();
    bySymbol.forEach(
        (symbol, prices) -> {
          if (shown.isEmpty() || moved.contains(symbol)) {
            return;
          }
          List<Moment> covered = shift.covered(prices.keySet());
          if (!covered.isEmpty()
              && shown.containsAll(covered)
              && !prices.keySet().stream().allMatch(Moment::isDateOnly)
              && shift.clearsWeekends(prices.keySet())) {
            symbols.add(symbol);
          }
        });
    return symbols;
  }

  private static Map<Moment, Double> shifted(Shift shift, Map<Moment, Double> prices) {
    Map<Moment, Double> shifted = new HashMap<>();
    prices.forEach((moment, price) -> shifted.put(shift.apply(moment), price));
    return shifted;
  }

  /**
   * Late Sundays with few Fridays, early Saturdays with few Mondays, or days split by the clock.
   */
  private static boolean isDoubtful(Set<Moment> moments) {
    List<Moment> timed = moments.stream().filter(moment -> !moment.isDateOnly()).toList();
    List<Moment> late = timed.stream().filter(m -> m.hour() >= FIRST_MIDNIGHT_HOUR).toList();
    List<Moment> early = timed.stream().filter(m -> m.hour() < FIRST_MIDNIGHT_HOUR).toList();
    return count(late, SUNDAY) > 2 * count(late, FRIDAY)
        || count(early, SATURDAY) > 2 * count(early, MONDAY)
        || straddleMidnight(moments);
  }

  private static boolean straddleMidnight(Set<Moment> moments) {
    return hours(moments).equals(Set.of(23L, 0L));
  }

  private static Set<Long> hours(Collection<Moment> moments) {
    return moments.stream().map(Moment::hour).collect(Collectors.toSet());
  }

  private static long count(List<Moment> moments, DayOfWeek day) {
    return moments.stream().filter(moment -> weekday(moment) == day).count();
  }

  private static boolean isWeekend(Moment moment) {
    return weekday(moment) == SATURDAY || weekday(moment) == SUNDAY;
  }

  private static DayOfWeek weekday(Moment moment) {
    return moment.day().getDayOfWeek();
  }
}
