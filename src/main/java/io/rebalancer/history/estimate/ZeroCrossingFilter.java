package io.rebalancer.history.estimate;

import io.rebalancer.history.prices.PriceTable;
import io.rebalancer.model.InvalidInputException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * Keeps price histories that cross 0 out of an estimate. Dropping the negative rows would not
 * repair one: every return is too large by the ratio of the true price to the adjusted one, and the
 * file does not give that ratio.
 */
final class ZeroCrossingFilter {

  private static final String CAUSE =
      "its prices pass through 0, last near %s. That happens when dividends are subtracted from"
          + " earlier prices, and leaves its returns overstated.";
  private static final String FIX =
      " Use prices that are adjusted by a ratio, or keep to recent ones with --from.";

  private ZeroCrossingFilter() {}

  /** Drops the assets that cross 0 within the table, and warns of those that cross outside it. */
  static PriceTable remove(PriceTable prices, Consumer<String> notes) {
    List<String> removed = new ArrayList<>();
    List<String> causes = new ArrayList<>();
    for (String symbol : prices.symbols()) {
      List<Instant> times = prices.zeroCrossings(symbol);
      if (times.isEmpty()) {
        continue;
      }
      LocalDate day = LocalDate.ofInstant(times.get(times.size() - 1), ZoneOffset.UTC);
      String cause = CAUSE.formatted(day);
      if (times.stream().anyMatch(time -> isWithin(prices, time))) {
        removed.add(symbol);
        causes.add(cause);
      } else {
        notes.accept(symbol + ": kept, though in rows that are not used " + cause);
      }
    }
    if (removed.isEmpty()) {
      return prices;
    }
    if (removed.size() == prices.symbols().size()) {
      throw new InvalidInputException("", removed.get(0) + ": " + causes.get(0) + FIX);
    }
    for (int i = 0; i < removed.size(); i++) {
      notes.accept(removed.get(i) + ": dropped, since " + causes.get(i) + FIX);
    }
    return prices.without(removed);
  }

  private static boolean isWithin(PriceTable prices, Instant time) {
    return !time.isBefore(prices.time(0)) && !time.isAfter(prices.time(prices.rows() - 1));
  }
}
