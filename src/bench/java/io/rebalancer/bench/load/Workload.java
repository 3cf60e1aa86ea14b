package io.rebalancer.bench.load;

import io.rebalancer.history.prices.PriceFiles;
import io.rebalancer.history.prices.PriceTable;
import io.rebalancer.json.MarketJson;
import io.rebalancer.model.Account;
import io.rebalancer.model.Asset;
import io.rebalancer.model.Charge;
import io.rebalancer.model.Covariance;
import io.rebalancer.model.Holding;
import io.rebalancer.model.Market;
import io.rebalancer.model.Policy;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Subscription;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** A market, its prices row by row, and any number of investors, no two alike. */
public record Workload(Market market, List<Map<String, Double>> rows) {
  private static final Path SHARED = Path.of("..", "shared");
  private static final double MINUTES_A_YEAR = 252 * 390;
  private static final int BOARD_LOT = 100;

  /** Where the prices come from. */
  public enum Prices {
    US40,
    HK83,
    GENERATED
  }

  /** Falls back to generated prices where the real ones are absent. */
  public static Workload of(Prices prices) {
    Path file =
        SHARED.resolve(
            prices == Prices.US40 ? "data/prices/us40-1min.csv" : "data/prices/hk83-daily.csv");
    if (prices == Prices.GENERATED || !Files.exists(file)) {
      return fromMinutes("generated40", randomWalk());
    }
    List<Map<String, Double>> rows = fullRows(PriceFiles.read(file));
    return prices == Prices.US40
        ? fromMinutes("us40", rows)
        : new Workload(
            MarketJson.read(SHARED.resolve("suites/markets/hk83.json")),
            rows.subList(rows.size() - 250, rows.size()));
  }

  private static List<Map<String, Double>> fullRows(PriceTable table) {
    List<Map<String, Double>> rows = new ArrayList<>();
    Map<String, Double> latest = new HashMap<>();
    for (int row = 0; row < table.rows(); row++) {
      latest.putAll(table.snapshot(row));
      if (latest.size() == table.symbols().size()) {
        rows.add(Map.copyOf(latest));
      }
    }
    return rows;
  }

  private static List<Map<String, Double>> randomWalk() {
    Random random = new Random(1);
    double[] prices = random.doubles(40, 20, 400).toArray();
    List<Map<String, Double>> rows = new ArrayList<>();
    for (int minute = 0; minute < 2_000; minute++) {
      double common = random.nextGaussian();
      Map<String, Double> row = new HashMap<>();
      for (int i = 0; i < prices.length; i++) {
        prices[i] *= Math.exp(5e-4 * common * (0.5 + i / 40.0) + 8e-4 * random.nextGaussian());
        row.put("S" + i, Math.rint(prices[i] * 100) / 100);
      }
      rows.add(row);
    }
    return rows;
  }

  /**
   * A week of minute prices is too short to estimate returns, so each asset is given an expected
   * return that grows with its risk.
   */
  private static Workload fromMinutes(String marketId, List<Map<String, Double>> rows) {
    List<String> symbols = rows.get(0).keySet().stream().sorted().toList();
    double[][] returns = new double[rows.size() - 1][];
    for (int row = 0; row < returns.length; row++) {
      Map<String, Double> before = rows.get(row);
      Map<String, Double> after = rows.get(row + 1);
      returns[row] =
          symbols.stream().mapToDouble(s -> Math.log(after.get(s) / before.get(s))).toArray();
    }
    double[][] covariance =
        new org.apache.commons.math3.stat.correlation.Covariance(returns)
            .getCovarianceMatrix()
            .scalarMultiply(MINUTES_A_YEAR)
            .getData();
    Random random = new Random(2);
    List<Asset> assets =
        IntStream.range(0, symbols.size())
            .mapToObj(
                i ->
                    new Asset(
                        symbols.get(i),
                        Math.sqrt(covariance[i][i]) * random.nextDouble(0.15, 0.35),
                        BOARD_LOT))
            .toList();
    return new Workload(new Market(marketId, assets, Covariance.of(covariance)), rows);
  }

  /** The rows forwards, then backwards, and so on, so that no step is a jump. */
  Map<String, Double> prices(int step) {
    int phase = step % (2 * rows.size() - 2);
    return rows.get(phase < rows.size() ? phase : 2 * rows.size() - 2 - phase);
  }

  Problem problem(int investor, int step) {
    return Problem.of(market, prices(step), investor(investor));
  }

  /** Accounts of 30 to 5,000 average lots, on three kinds of fee. Two in three hold shares. */
  Subscription investor(int index) {
    SplittableRandom random = new SplittableRandom(index);
    double lot = market.assets().stream().mapToDouble(this::lotValue).average().orElseThrow();
    double capital = lot * 30 * Math.pow(5_000 / 30.0, random.nextDouble());
    double cash = capital;
    List<Holding> holdings = new ArrayList<>();
    if (index % 3 != 0) {
      for (Asset asset : market.assets()) {
        double lots = Math.floor(random.nextDouble(0.2) * capital / lotValue(asset));
        if (random.nextInt(market.size()) < 8 && lots > 0 && lots * lotValue(asset) < cash) {
          cash -= lots * lotValue(asset);
          holdings.add(new Holding(asset.symbol(), lots * asset.lotSize(), null));
        }
      }
    }
    double typicalReturn =
        market.assets().stream().mapToDouble(Asset::expectedReturn).average().orElseThrow();
    Charge.Builder fee =
        switch (random.nextInt(3)) {
          case 0 -> Charge.builder().perShare(0.005).min(1).maxRate(0.01);
          case 1 -> Charge.builder().rate(random.nextDouble(0.0003, 0.001)).min(18);
          default -> Charge.builder().perOrder(random.nextInt(2, 10));
        };
    return Subscription.builder(Integer.toString(index), market.marketId())
        .account(new Account(Math.rint(cash), holdings, null))
        .targetReturn(typicalReturn * random.nextDouble(0.6, 1.3))
        .fees(List.of(fee.build()), 0.005)
        .policy(new Policy(Policy.Publish.ALWAYS, null, 0))
        .build();
  }

  private double lotValue(Asset asset) {
    return asset.lotSize() * rows.get(0).get(asset.symbol());
  }
}
