package io.rebalancer.bench.load;

import io.rebalancer.model.Account;
import io.rebalancer.model.Asset;
import io.rebalancer.model.Charge;
import io.rebalancer.model.Covariance;
import io.rebalancer.model.Holding;
import io.rebalancer.model.Limits;
import io.rebalancer.model.Market;
import io.rebalancer.model.Objective;
import io.rebalancer.model.Subscription;
import io.rebalancer.model.Tolerance;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Invested accounts of 25,000 to 2,000,000 with an objective, in single shares, that publish on a
 * change. Half track a benchmark of their own, a quarter weigh return against risk, and a quarter
 * have a target return. Each has its own risk aversion and fees, and many have limits.
 *
 * <p>Step 0 is the middle of the second day of prices. Each account was last rebalanced at a minute
 * of its own in that morning, so some are close to their next trade, and some are due for it.
 */
public final class InvestedAccounts implements Workload {
  private static final int HALF_A_DAY = PriceRows.MINUTES_A_DAY / 2;
  private static final int FIRST_ROW = PriceRows.MINUTES_A_DAY + HALF_A_DAY;
  private static final double MARKET_PREMIUM = 0.1;
  private static final Tolerance TOLERANCE = new Tolerance(0.01, 0.002);

  private final PriceRows minutes;
  private final List<String> symbols;
  private final double[][] covariance;
  private final double[] returns;
  private final Market market;

  /**
   * A week is too short to estimate returns, so each asset is given one by its beta, with some
   * noise. Assets that move against the market are left out: most are inverse funds, which would
   * hedge away all risk.
   */
  public InvestedAccounts(PriceRows minutes) {
    this.minutes = minutes;
    List<String> all = minutes.symbols();
    double[] allBetas = betas(minutes.yearlyCovariance(all));
    symbols =
        IntStream.range(0, all.size()).filter(i -> allBetas[i] > 0).mapToObj(all::get).toList();
    covariance = minutes.yearlyCovariance(symbols);
    Random random = new Random(2);
    returns =
        Arrays.stream(betas(covariance))
            .map(beta -> MARKET_PREMIUM * beta + random.nextDouble(0.04))
            .toArray();
    List<Asset> assets =
        IntStream.range(0, symbols.size())
            .mapToObj(i -> new Asset(symbols.get(i), returns[i], 1))
            .toList();
    market = new Market(minutes.name(), assets, Covariance.of(covariance));
  }

  /** Each asset's beta to the portfolio of equal weights. */
  private static double[] betas(double[][] covariance) {
    double[] sums =
        Arrays.stream(covariance).mapToDouble(row -> Arrays.stream(row).sum()).toArray();
    double mean = Arrays.stream(sums).average().orElseThrow();
    return Arrays.stream(sums).map(sum -> sum / mean).toArray();
  }

  @Override
  public Market market() {
    return market;
  }

  /** A step is a minute, and step 195 is the next day's opening. */
  @Override
  public Map<String, Double> prices(int step) {
    Map<String, Double> row = minutes.at(FIRST_ROW + step);
    return symbols.stream().collect(Collectors.toMap(symbol -> symbol, row::get));
  }

  /** Even indexes are trackers. Of the odd ones, every second has a target return. */
  @Override
  public Subscription investor(int index) {
    SplittableRandom random = new SplittableRandom(index);
    boolean tracker = index % 2 == 0;
    double capital = logUniform(random, 25_000, 2_000_000);
    double riskAversion =
        rounded(tracker ? logUniform(random, 25, 100) : logUniform(random, 1, 3), 100);
    double[] benchmark = tracker ? benchmark(random) : new double[symbols.size()];
    Limits limits = limits(random, tracker);
    // A target return has the optimum of some weight on return, so that weight is drawn first.
    boolean targeted = index % 4 == 3;
    double tilt = tracker ? 0 : 1 / (targeted ? logUniform(random, 0.7, 2) : riskAversion);

    Map<String, Double> row = minutes.at(FIRST_ROW - random.nextInt(HALF_A_DAY));
    double[] paid = symbols.stream().mapToDouble(row::get).toArray();
    double[] shares =
        search(benchmark, tilt, limits).shares(Arrays.stream(paid).map(p -> p / capital).toArray());
    List<Holding> holdings = new ArrayList<>();
    Map<String, Double> weights = new LinkedHashMap<>();
    double cash = capital;
    double expectedReturn = 0;
    for (int i = 0; i < shares.length; i++) {
      if (shares[i] > 0) {
        holdings.add(new Holding(symbols.get(i), shares[i], paid[i]));
        cash -= shares[i] * paid[i];
        expectedReturn += returns[i] * shares[i] * paid[i] / capital;
      }
      if (benchmark[i] > 0) {
        weights.put(symbols.get(i), benchmark[i]);
      }
    }
    return Subscription.builder(Integer.toString(index), market.marketId())
        .account(new Account(rounded(cash, 100), holdings, null))
        .objective(Objective.of(riskAversion))
        .benchmark(weights)
        .targetReturn(targeted ? rounded(expectedReturn, 10_000) : null)
        .fees(List.of(fee(random)))
        .limits(limits)
        .tolerance(TOLERANCE)
        .build();
  }

  private HoldingsSearch search(double[] benchmark, double tilt, Limits limits) {
    double maxWeight = limits.maxWeight() == null ? 1 : limits.maxWeight();
    return new HoldingsSearch(
        covariance,
        benchmark,
        Arrays.stream(returns).map(each -> tilt * each).toArray(),
        symbols.stream().mapToDouble(s -> limits.exclude().contains(s) ? 0 : maxWeight).toArray(),
        1 - (limits.minCash() == null ? 0 : limits.minCash()));
  }

  /** Uneven weights on half to all of the market, which leave about 1% in cash. */
  private double[] benchmark(SplittableRandom random) {
    double breadth = random.nextDouble(0.5, 1);
    double[] sizes = new double[symbols.size()];
    Arrays.setAll(sizes, i -> random.nextDouble() < breadth ? logUniform(random, 1, 4) : 0);
    double total = Arrays.stream(sizes).sum();
    return Arrays.stream(sizes).map(size -> rounded(0.99 * size / total, 10_000)).toArray();
  }

  /** Only a benchmark spreads an account by itself, so all others have a maximum weight. */
  private Limits limits(SplittableRandom random, boolean tracker) {
    Limits.Builder limits = Limits.builder();
    if (!tracker || random.nextInt(4) == 0) {
      limits.maxWeight(random.nextInt(8, 21) / 100.0);
    }
    if (random.nextInt(5) == 0) {
      limits.minCash(random.nextInt(5, 21) / 1000.0);
    }
    if (random.nextInt(10) == 0) {
      limits.exclude(List.of(symbols.get(random.nextInt(symbols.size()))));
    }
    return limits.build();
  }

  private static Charge fee(SplittableRandom random) {
    Charge.Builder fee = Charge.builder();
    return switch (random.nextInt(3)) {
      case 0 -> fee.perShare(random.nextInt(30, 71) / 1e4).min(1).maxRate(0.01).build();
      case 1 -> fee.rate(random.nextInt(20, 101) / 1e5).min(random.nextInt(1, 6)).build();
      default -> fee.perOrder(random.nextInt(100, 700) / 100.0).build();
    };
  }

  private static double logUniform(SplittableRandom random, double least, double most) {
    return least * Math.pow(most / least, random.nextDouble());
  }

  private static double rounded(double value, int parts) {
    return Math.rint(value * parts) / parts;
  }
}
