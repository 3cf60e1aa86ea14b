package io.rebalancer.history.prices;

import io.rebalancer.model.InvalidInputException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;

/** Gathers the prices of all files into one table, whatever their order. */
final class PriceTableBuilder {

  /** Marks a time at which a symbol has two different prices. */
  private static final double CONFLICT = -1;

  private final Map<String, Map<Moment, Double>> bySymbol = new TreeMap<>();
  private final Map<String, List<String>> faults = new TreeMap<>();
  private final Map<String, Map<Moment, Double>> negatives = new HashMap<>();
  private final ShareSeries series = new ShareSeries();
  private int repeats;

  void add(RawPrice quote) {
    if (quote.series().isEmpty()) {
      put(quote.symbol(), quote.moment(), quote.cell(), quote.price());
    } else {
      series.add(quote);
    }
  }

  private void put(String symbol, Moment moment, String cell, double price) {
    if (price < 0) {
      negatives.computeIfAbsent(symbol, key -> new HashMap<>()).merge(moment, price, Math::min);
    }
    if (Double.isNaN(price)) {
      fault(symbol + ": dropped what is not a number: ", Cells.quote(cell) + " on " + moment);
    } else if (price <= 0) {
      fault(
          symbol + ": dropped a price that is not above 0: ", Cells.quote(cell) + " on " + moment);
    } else {
      Map<Moment, Double> prices = bySymbol.computeIfAbsent(symbol, key -> new HashMap<>());
      Double before = prices.putIfAbsent(moment, price);
      if (before != null && before == price) {
        repeats++;
      } else if (before != null && before != CONFLICT) {
        // To keep either would make the result depend on the order of the rows.
        prices.put(moment, CONFLICT);
        fault(
            symbol + ": dropped a repeated date whose prices differ: ",
            moment + " (" + before + " and " + price + ")");
      }
    }
  }

  private void fault(String what, String where) {
    faults.computeIfAbsent(what, key -> new ArrayList<>()).add(where);
  }

  PriceTable table(boolean zoneGiven, Consumer<String> notes) {
    for (RawPrice quote : series.select(notes)) {
      put(quote.symbol(), quote.moment(), quote.cell(), quote.price());
    }
    faults.forEach((what, where) -> notes.accept(what + Examples.of(where) + "."));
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
    List<Moment> moments =
        bySymbol.values().stream()
            .flatMap(prices -> prices.keySet().stream())
            .distinct()
            .sorted()
            .toList();
    double[][] rows = new double[moments.size()][];
    Arrays.setAll(
        rows,
        row ->
            bySymbol.values().stream()
                .mapToDouble(prices -> prices.getOrDefault(moments.get(row), Double.NaN))
                .toArray());
    return new PriceTable(List.copyOf(bySymbol.keySet()), moments, rows, crossings);
  }
}
