package io.rebalancer.history.prices;

import io.rebalancer.history.csv.Cells;
import io.rebalancer.history.csv.ListExcerpt;
import io.rebalancer.model.InvalidInputException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;

/** Merges the prices of all files into one table, which does not depend on their order. */
final class PriceTableBuilder {

  /** Marks a time at which a symbol has two different prices. */
  private static final double CONFLICT = -1;

  private final Map<String, Map<PriceTime, Double>> bySymbol = new TreeMap<>();
  private final Map<String, List<String>> faults = new TreeMap<>();
  private final Map<String, Map<PriceTime, Double>> negatives = new HashMap<>();
  private final ShareSeries series = new ShareSeries();
  private int repeats;

  void add(RawPrice raw) {
    if (raw.series().isEmpty()) {
      put(raw.symbol(), raw.priceTime(), raw.cell(), raw.price());
    } else {
      series.add(raw);
    }
  }

  private void put(String symbol, PriceTime priceTime, String cell, double price) {
    if (price < 0) {
      negatives.computeIfAbsent(symbol, key -> new HashMap<>()).merge(priceTime, price, Math::min);
    }
    if (Double.isNaN(price)) {
      fault(symbol + ": dropped what is not a number: ", Cells.quote(cell) + " on " + priceTime);
    } else if (price <= 0) {
      fault(
          symbol + ": dropped a price that is not above 0: ",
          Cells.quote(cell) + " on " + priceTime);
    } else {
      Map<PriceTime, Double> prices = bySymbol.computeIfAbsent(symbol, key -> new HashMap<>());
      Double before = prices.putIfAbsent(priceTime, price);
      if (before != null && before == price) {
        repeats++;
      } else if (before != null && before != CONFLICT) {
        // To keep either would make the result depend on the order of the rows.
        prices.put(priceTime, CONFLICT);
        fault(
            symbol + ": dropped a repeated date whose prices differ: ",
            priceTime + " (" + before + " and " + price + ")");
      }
    }
  }

  private void fault(String what, String where) {
    faults.computeIfAbsent(what, key -> new ArrayList<>()).add(where);
  }

  PriceTable build(boolean zoneGiven, Consumer<String> notes) {
    for (RawPrice raw : series.select(notes)) {
      put(raw.symbol(), raw.priceTime(), raw.cell(), raw.price());
    }
    faults.forEach((what, where) -> notes.accept(what + ListExcerpt.of(where) + "."));
    if (repeats > 0) {
      notes.accept("Counted once: " + repeats + " prices that are repeated on the same date.");
    }
    bySymbol.values().forEach(prices -> prices.values().removeIf(price -> price == CONFLICT));
    bySymbol.values().removeIf(Map::isEmpty);
    if (bySymbol.isEmpty()) {
      throw new InvalidInputException(
          "",
          "No usable price is left. If the rows belong to several assets, name their column with --symbol-column, or save a file for each.");
    }
    Map<String, List<Instant>> crossings = new HashMap<>();
    negatives.forEach(
        (symbol, below) ->
            crossings.put(
                symbol, ZeroCrossing.find(bySymbol.getOrDefault(symbol, Map.of()), below)));
    if (!zoneGiven) {
      TradingDays.correct(bySymbol, notes);
    }
    List<PriceTime> priceTimes =
        bySymbol.values().stream()
            .flatMap(prices -> prices.keySet().stream())
            .distinct()
            .sorted()
            .toList();
    double[][] rows = new double[priceTimes.size()][];
    Arrays.setAll(
        rows,
        row ->
            bySymbol.values().stream()
                .mapToDouble(prices -> prices.getOrDefault(priceTimes.get(row), Double.NaN))
                .toArray());
    return new PriceTable(List.copyOf(bySymbol.keySet()), priceTimes, rows, crossings);
  }
}
