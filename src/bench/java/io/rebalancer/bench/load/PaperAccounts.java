package io.rebalancer.bench.load;

import io.rebalancer.json.MarketJson;
import io.rebalancer.model.Account;
import io.rebalancer.model.Asset;
import io.rebalancer.model.Charge;
import io.rebalancer.model.Covariance;
import io.rebalancer.model.Holding;
import io.rebalancer.model.Market;
import io.rebalancer.model.Policy;
import io.rebalancer.model.Subscription;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Accounts under the paper's model, in board lots, that publish every answer. */
public record PaperAccounts(Market market, PriceRows rows) implements Workload {
  private static final int BOARD_LOT = 100;

  /**
   * A week of minute prices is too short to estimate returns, so each asset is given an expected
   * return that grows with its risk.
   */
  public static PaperAccounts on(PriceRows minutes) {
    List<String> symbols = minutes.symbols();
    double[][] covariance = minutes.yearlyCovariance(symbols);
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

    return new PaperAccounts(
        new Market(minutes.name(), assets, Covariance.of(covariance)), minutes);
  }

  /** A year of daily prices of 83 Hong Kong shares. */
  public static PaperAccounts inHongKong() {
    return new PaperAccounts(
        MarketJson.read(PriceRows.SHARED.resolve("suites/markets/hk83.json")),
        PriceRows.read("hk83", PriceRows.SHARED.resolve("data/prices/hk83-daily.csv")).last(250));
  }

  @Override
  public Map<String, Double> prices(int step) {
    return rows.at(step);
  }

  /** Accounts of 30 to 5,000 average lots, on three kinds of fee. Two in three hold shares. */
  @Override
  public Subscription investor(int index) {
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
    return asset.lotSize() * rows.at(0).get(asset.symbol());
  }
}
