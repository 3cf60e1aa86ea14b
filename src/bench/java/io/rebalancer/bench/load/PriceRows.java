package io.rebalancer.bench.load;

import io.rebalancer.history.prices.PriceFiles;
import io.rebalancer.history.prices.PriceTable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.apache.commons.math3.stat.correlation.Covariance;

/** Consecutive snapshots of prices, each with every symbol. */
public record PriceRows(String name, List<Map<String, Double>> rows) {
  static final Path SHARED = Path.of("..", "shared");
  static final int MINUTES_A_DAY = 390;

  private static final double MINUTES_A_YEAR = 252 * MINUTES_A_DAY;

  /** A week of minute prices of 40 US shares, or generated ones where the file is absent. */
  public static PriceRows minutes() {
    Path file = SHARED.resolve("data/prices/us40-1min.csv");
    return Files.exists(file) ? read("us40", file) : generated();
  }

  public static PriceRows generated() {
    Random random = new Random(1);
    double[] prices = random.doubles(40, 20, 400).toArray();
    List<Map<String, Double>> rows = new ArrayList<>();
    for (int minute = 0; minute < 5 * MINUTES_A_DAY; minute++) {
      double common = random.nextGaussian();
      Map<String, Double> row = new HashMap<>();
      for (int i = 0; i < prices.length; i++) {
        prices[i] *= Math.exp(5e-4 * common * (0.5 + i / 40.0) + 8e-4 * random.nextGaussian());
        row.put("S" + i, Math.rint(prices[i] * 100) / 100);
      }
      rows.add(row);
    }
    return new PriceRows("generated40", rows);
  }

  static PriceRows read(String name, Path file) {
    PriceTable table = PriceFiles.read(file);
    List<Map<String, Double>> rows = new ArrayList<>();
    Map<String, Double> latest = new HashMap<>();
    for (int row = 0; row < table.rows(); row++) {
      latest.putAll(table.snapshot(row));
      if (latest.size() == table.symbols().size()) {
        rows.add(Map.copyOf(latest));
      }
    }
    return new PriceRows(name, rows);
  }

  PriceRows last(int count) {
    return new PriceRows(name, rows.subList(rows.size() - count, rows.size()));
  }

  List<String> symbols() {
    return rows.get(0).keySet().stream().sorted().toList();
  }

  /** The rows forwards, then backwards, and so on, so that no step is a jump. */
  Map<String, Double> at(int step) {
    int phase = step % (2 * rows.size() - 2);
    return rows.get(phase < rows.size() ? phase : 2 * rows.size() - 2 - phase);
  }

  /** The covariance of a year's returns, if the rows are a minute apart. */
  double[][] yearlyCovariance(List<String> symbols) {
    double[][] returns = new double[rows.size() - 1][];
    for (int row = 0; row < returns.length; row++) {
      Map<String, Double> before = rows.get(row);
      Map<String, Double> after = rows.get(row + 1);
      returns[row] =
          symbols.stream().mapToDouble(s -> Math.log(after.get(s) / before.get(s))).toArray();
    }
    return new Covariance(returns).getCovarianceMatrix().scalarMultiply(MINUTES_A_YEAR).getData();
  }
}
