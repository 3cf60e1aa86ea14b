package io.rebalancer.bench.solver;

import io.rebalancer.model.Account;
import io.rebalancer.model.Asset;
import io.rebalancer.model.Charge;
import io.rebalancer.model.FactorModel;
import io.rebalancer.model.GainsTax;
import io.rebalancer.model.Holding;
import io.rebalancer.model.Limits;
import io.rebalancer.model.Market;
import io.rebalancer.model.MarketPrices;
import io.rebalancer.model.Objective;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Relief;
import io.rebalancer.model.SolverMethod;
import io.rebalancer.model.SolverSettings;
import io.rebalancer.model.Subscription;
import io.rebalancer.model.TaxLot;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;

/**
 * Seeded accounts that track a cap-weighted index of 1,000 shares under 100 factors, with five tax
 * lots of each. The factors are the market, 60 industries and 39 styles, and the lots' bases come
 * from a history drawn from that risk model.
 */
public final class HarvestProblems {
  static final LocalDate TODAY = LocalDate.of(2026, 3, 16);
  static final GainsTax US_TAX = GainsTax.of(0.408, 0.238, 30).withLossCredit(0.5);
  static final List<Charge> COMMISSION =
      List.of(Charge.builder().perShare(0.005).min(1).maxRate(0.01).build());

  private static final int ASSETS = 1_000;
  private static final int FACTORS = 100;
  private static final int INDUSTRIES = 60;
  private static final double CASH = 0.02;
  private static final double INVESTED_BENCHMARK = 0.99;

  /** The spread of the holdings around the benchmark, which earlier harvests have left. */
  private static final double ACTIVE_SPREAD = 0.25;

  /** The ages in days of the lots, from the newest. Two are long-term. */
  private static final int[] AGES = {45, 130, 300, 420, 800};

  /** The age of a newest lot or a loss sale that is within the wash-sale window. */
  private static final int RECENT = 10;

  private enum Trend {
    RISING(0.15),
    FLAT(0),
    FALLING(-0.15);

    private final double yearlyReturn;

    Trend(double yearlyReturn) {
      this.yearlyReturn = yearlyReturn;
    }
  }

  private final double[][] loadings = new double[ASSETS][FACTORS];
  private final double[][] factorCovariance = new double[FACTORS][FACTORS];
  private final double[] specificVariance = new double[ASSETS];
  private final double[] weights = new double[ASSETS];
  private final double[] prices = new double[ASSETS];
  private final Market market;

  private HarvestProblems() {
    Random random = new Random(ASSETS);
    for (int k = 0; k < FACTORS; k++) {
      double volatility =
          k == 0
              ? 0.16
              : k <= INDUSTRIES ? random.nextDouble(0.06, 0.16) : 0.05 / Math.sqrt(k - INDUSTRIES);
      factorCovariance[k][k] = volatility * volatility;
    }
    List<Asset> assets = new ArrayList<>();
    for (int i = 0; i < ASSETS; i++) {
      drawAsset(i, random);
      assets.add(new Asset("S" + i));
    }
    scaleTo(weights, INVESTED_BENCHMARK);
    market =
        new Market(
            "index" + ASSETS, assets, FactorModel.of(loadings, factorCovariance, specificVariance));
  }

  /** Accounts of 1, 10 and 100 million, each after a rising, a flat and a falling market. */
  public static List<Problem> suite() {
    HarvestProblems index = new HarvestProblems();
    List<Problem> problems = new ArrayList<>();
    for (int millions : new int[] {1, 10, 100}) {
      for (Trend trend : Trend.values()) {
        problems.add(index.problem(millions, trend));
      }
    }
    return problems;
  }

  /**
   * Assets are in order of size. Smaller companies have lower prices and more risk of their own.
   */
  private void drawAsset(int i, Random random) {
    double smallness = Math.log(i + 1.0) / Math.log(ASSETS);
    weights[i] = Math.pow(i + 6.0, -1.1);
    prices[i] = cents(250 * Math.exp(-1.6 * smallness + 0.6 * random.nextGaussian()));
    specificVariance[i] = Math.pow(0.12 + 0.06 * smallness + random.nextDouble(0.2), 2);
    loadings[i][0] = 1 + 0.25 * random.nextGaussian();
    loadings[i][1 + random.nextInt(INDUSTRIES)] = 1;
    for (int k = 1 + INDUSTRIES; k < FACTORS; k++) {
      loadings[i][k] = random.nextGaussian();
    }
  }

  private Problem problem(int millions, Trend trend) {
    String name = "harvest-" + millions + "m-" + trend.name().toLowerCase(Locale.ROOT);
    Random random = new Random(name.hashCode());
    double capital = 1e6 * millions;
    double[][] bases = pastPrices(trend, random);
    double[] values = new double[ASSETS];
    Arrays.setAll(values, i -> weights[i] * Math.exp(ACTIVE_SPREAD * random.nextGaussian()));
    scaleTo(values, (1 - CASH) * capital);
    List<Holding> holdings = new ArrayList<>();
    Map<String, Double> benchmark = new LinkedHashMap<>();
    Map<String, LocalDate> lossSales = new LinkedHashMap<>();
    for (int i = 0; i < ASSETS; i++) {
      String symbol = market.asset(i).symbol();
      double lately = random.nextDouble();
      double shares = Math.max(1, Math.rint(values[i] / prices[i]));
      holdings.add(new Holding(symbol, shares, null, lots(shares, bases[i], lately < 0.2)));
      benchmark.put(symbol, weights[i]);
      if (lately > 0.97) {
        lossSales.put(symbol, TODAY.minusDays(RECENT));
      }
    }
    Subscription terms =
        Subscription.builder(name, market.marketId())
            .account(new Account(CASH * capital, holdings, null))
            .benchmark(benchmark)
            .objective(Objective.of(100))
            .fees(COMMISSION)
            .limits(Limits.builder().maxWeight(0.06).build())
            .gainsTax(US_TAX.withRelief(Relief.LEAST_TAX))
            .lossSales(lossSales)
            .solver(
                new SolverSettings(
                    SolverMethod.AUTO, SolverSettings.DEFAULT.relativeGap(), null, null, 1e-4))
            .build();
    return Problem.of(MarketPrices.of(market, prices, Map.of()).on(TODAY), terms);
  }

  /** Each asset's price at each of the ages. The market factor follows the trend exactly. */
  private double[][] pastPrices(Trend trend, Random random) {
    double[][] past = new double[ASSETS][AGES.length];
    for (int j = 0; j < AGES.length; j++) {
      double years = (AGES[j] - (j == 0 ? 0 : AGES[j - 1])) / 365.0;
      double[] factorMoves = new double[FACTORS];
      Arrays.setAll(
          factorMoves, k -> Math.sqrt(years * factorCovariance[k][k]) * random.nextGaussian());
      factorMoves[0] = years * trend.yearlyReturn;
      for (int i = 0; i < ASSETS; i++) {
        double move = Math.sqrt(years * specificVariance[i]) * random.nextGaussian();
        for (int k = 0; k < FACTORS; k++) {
          move += loadings[i][k] * factorMoves[k];
        }
        past[i][j] = cents((j == 0 ? prices[i] : past[i][j - 1]) * Math.exp(-move));
      }
    }
    return past;
  }

  /** Lots are of whole shares, unless there are fewer shares than lots. */
  private static List<TaxLot> lots(double shares, double[] bases, boolean boughtLately) {
    List<TaxLot> lots = new ArrayList<>();
    for (int j = 0; j < AGES.length; j++) {
      double part =
          shares < AGES.length ? shares / AGES.length : Math.floor((shares + j) / AGES.length);
      lots.add(
          new TaxLot(part, bases[j], TODAY.minusDays(j == 0 && boughtLately ? RECENT : AGES[j])));
    }
    return lots;
  }

  private static void scaleTo(double[] values, double total) {
    double factor = total / Arrays.stream(values).sum();
    Arrays.setAll(values, i -> values[i] * factor);
  }

  private static double cents(double price) {
    return Math.rint(100 * price) / 100;
  }
}
