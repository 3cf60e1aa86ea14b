package io.rebalancer.history.prices;

import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;

/**
 * Prices by time and symbol. Rows are oldest first, symbols are sorted, and a missing price is NaN.
 */
public final class PriceTable {

  private final List<String> symbols;
  private final List<PriceTime> priceTimes;
  private final double[][] prices;
  private final Map<String, List<Instant>> zeroCrossings;

  PriceTable(
      List<String> symbols,
      List<PriceTime> priceTimes,
      double[][] prices,
      Map<String, List<Instant>> zeroCrossings) {
    this.symbols = symbols;
    this.priceTimes = priceTimes;
    this.prices = prices;
    this.zeroCrossings = zeroCrossings;
  }

  /** Creates a table with one row of prices for each day. */
  public static PriceTable of(List<String> symbols, List<LocalDate> days, double[][] prices) {
    List<PriceTime> priceTimes =
        days.stream()
            .map(day -> new PriceTime(day.atStartOfDay(ZoneOffset.UTC).toInstant(), day))
            .toList();
    return new PriceTable(
        List.copyOf(symbols),
        priceTimes,
        Arrays.stream(prices).map(double[]::clone).toArray(double[][]::new),
        Map.of());
  }

  public List<String> symbols() {
    return symbols;
  }

  public int rows() {
    return prices.length;
  }

  /** Returns the row's timestamp, which is midnight if the file gives only a date. */
  public Instant time(int row) {
    return priceTimes.get(row).time();
  }

  /** Returns the row's trading day, which may differ from the day in UTC. */
  public LocalDate day(int row) {
    return priceTimes.get(row).day();
  }

  public double price(int row, int column) {
    return prices[row][column];
  }

  /** Returns one row's prices by symbol, without the missing ones. */
  public Map<String, Double> snapshot(int row) {
    Map<String, Double> snapshot = new LinkedHashMap<>();
    for (int column = 0; column < symbols.size(); column++) {
      if (!Double.isNaN(prices[row][column])) {
        snapshot.put(symbols.get(column), prices[row][column]);
      }
    }
    return snapshot;
  }

  /**
   * Returns the times at which the symbol's prices crossed 0, oldest first. They cover the whole
   * input, even if this table is a slice of it.
   */
  public List<Instant> zeroCrossings(String symbol) {
    return zeroCrossings.getOrDefault(symbol, List.of());
  }

  /** Returns the table without these symbols, and without the rows that are then empty. */
  public PriceTable without(List<String> unwanted) {
    int[] columns =
        IntStream.range(0, symbols.size())
            .filter(c -> !unwanted.contains(symbols.get(c)))
            .toArray();
    List<PriceTime> keptTimes = new ArrayList<>();
    List<double[]> keptRows = new ArrayList<>();
    for (int row = 0; row < prices.length; row++) {
      double[] all = prices[row];
      double[] kept = Arrays.stream(columns).mapToDouble(column -> all[column]).toArray();
      if (!Arrays.stream(kept).allMatch(Double::isNaN)) {
        keptTimes.add(priceTimes.get(row));
        keptRows.add(kept);
      }
    }
    return new PriceTable(
        Arrays.stream(columns).mapToObj(symbols::get).toList(),
        keptTimes,
        keptRows.toArray(double[][]::new),
        zeroCrossings);
  }

  /** Other columns for the same rows. */
  public PriceTable withPrices(List<String> otherSymbols, double[][] otherPrices) {
    return new PriceTable(
        List.copyOf(otherSymbols),
        priceTimes,
        Arrays.stream(otherPrices).map(double[]::clone).toArray(double[][]::new),
        zeroCrossings);
  }

  /** The rows from {@code from} up to, but not including, {@code to}. */
  public PriceTable slice(int from, int to) {
    return new PriceTable(
        symbols, priceTimes.subList(from, to), Arrays.copyOfRange(prices, from, to), zeroCrossings);
  }

  /** Resamples to one row a period, with each symbol's last price and the last row's time. */
  public PriceTable lastOfEach(IntToLongFunction periodOfRow) {
    Map<Long, PriceTime> ends = new TreeMap<>();
    Map<Long, double[]> closes = new TreeMap<>();
    for (int row = 0; row < prices.length; row++) {
      long period = periodOfRow.applyAsLong(row);
      double[] later = prices[row];
      ends.put(period, priceTimes.get(row));
      double[] close = closes.computeIfAbsent(period, key -> later.clone());
      Arrays.setAll(close, column -> Double.isNaN(later[column]) ? close[column] : later[column]);
    }
    return new PriceTable(
        symbols,
        List.copyOf(ends.values()),
        closes.values().toArray(double[][]::new),
        zeroCrossings);
  }
}
