package io.rebalancer.bench.load;

import io.rebalancer.model.Account;
import io.rebalancer.model.Asset;
import io.rebalancer.model.Charge;
import io.rebalancer.model.Holding;
import io.rebalancer.model.Limits;
import io.rebalancer.model.Market;
import io.rebalancer.model.Objective;
import io.rebalancer.model.Policy;
import io.rebalancer.model.Subscription;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;

/**
 * Accounts with automatic orders that stand on benchmarks of their own, and may hold nothing of a
 * screened group. All hold one share that {@link #reclassified} moves into that group.
 */
public final class ScreenedTrackers implements Workload {
  private static final String SCREENED = "Screened";
  private static final Limits LIMITS =
      Limits.builder().groups(Map.of(SCREENED, new Limits.Band(0, 0))).build();

  /** The first asset is screened from the start, and the second is held by all. */
  private static final int HELD_BY_ALL = 1;

  private final Workload source;
  private final Market market;
  private final Map<String, Double> opening;

  /** Takes its assets and prices from another workload. */
  public ScreenedTrackers(Workload source) {
    this.source = source;
    market = screen(source.market(), 0);
    opening = source.prices(0);
  }

  private static Market screen(Market market, int index) {
    List<Asset> assets = new ArrayList<>(market.assets());
    Asset asset = assets.get(index);
    assets.set(
        index, new Asset(asset.symbol(), asset.expectedReturn(), asset.lotSize(), SCREENED, false));
    return market.withAssets(assets, market.risk());
  }

  @Override
  public Market market() {
    return market;
  }

  /** The version of the market in which every account must trade. */
  Market reclassified() {
    return screen(market, HELD_BY_ALL);
  }

  @Override
  public Map<String, Double> prices(int step) {
    return source.prices(step);
  }

  @Override
  public Subscription investor(int index) {
    SplittableRandom random = new SplittableRandom(index);
    double typicalValue = 2_500 * Math.pow(80, random.nextDouble());
    double breadth = random.nextDouble(0.15, 0.35);
    List<Holding> holdings = new ArrayList<>();
    Map<String, Double> benchmark = new LinkedHashMap<>();
    double invested = 0;
    for (int i = HELD_BY_ALL; i < market.size(); i++) {
      if (i == HELD_BY_ALL || random.nextDouble() < breadth) {
        String symbol = market.asset(i).symbol();
        double price = opening.get(symbol);
        double shares = Math.ceil(typicalValue * random.nextDouble(0.4, 1.6) / price);
        holdings.add(new Holding(symbol, shares, price));
        benchmark.put(symbol, shares * price);
        invested += shares * price;
      }
    }
    double cash = Math.rint(invested / 100);
    double capital = invested + cash;
    benchmark.replaceAll((symbol, value) -> Math.rint(1e5 * value / capital) / 1e5);
    return Subscription.builder(Integer.toString(index), market.marketId())
        .account(new Account(cash, holdings, null))
        .objective(Objective.of(random.nextInt(25, 101)))
        .benchmark(benchmark)
        .fees(List.of(Charge.builder().rate(random.nextInt(20, 101) / 1e5).min(1).build()))
        .limits(LIMITS)
        .policy(Policy.DEFAULT.withOrders(Policy.Orders.AUTO))
        .build();
  }
}
