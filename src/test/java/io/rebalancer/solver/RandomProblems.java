package io.rebalancer.solver;

import io.rebalancer.model.Account;
import io.rebalancer.model.Asset;
import io.rebalancer.model.Charge;
import io.rebalancer.model.Covariance;
import io.rebalancer.model.FactorModel;
import io.rebalancer.model.Guards;
import io.rebalancer.model.Holding;
import io.rebalancer.model.Limits;
import io.rebalancer.model.LotCovariance;
import io.rebalancer.model.Market;
import io.rebalancer.model.Problem;
import io.rebalancer.model.RiskModel;
import io.rebalancer.model.Subscription;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Seeded problems over a random mix of every rule. {@link #of} draws the paper's model with a
 * mandate, and {@link #withAccountLimits} and {@link #withObjective} add the rest to it.
 */
public final class RandomProblems {
  /** About the capital of every problem. */
  static final double CAPITAL = 10_000;

  /** Added to a seed, so that what is added to a problem does not repeat the problem's draws. */
  private static final long ACCOUNT_SEEDS = 1L << 40;

  private static final long OBJECTIVE_SEEDS = 2L << 40;
  private static final long TAX_SEEDS = 3L << 40;

  private final Dice dice;
  private final int size;
  private final double[] prices;
  private final List<Asset> assets = new ArrayList<>();

  /** The most lots of one asset that the capital may buy. */
  private final double maxLots;

  private RandomProblems(Dice dice, int size, double maxLots) {
    this.dice = dice;
    this.size = size;
    this.maxLots = maxLots;
    prices = new double[size];
  }

  /** A problem that is small enough to enumerate. */
  public static Problem of(long seed) {
    Dice dice = new Dice(seed);
    int size = dice.oneOf(1, 2, 2, 3, 3, 3, 4, 4, 5);
    return new RandomProblems(dice, size, 3 + 60.0 / size / size).problem();
  }

  /** The same rules over more assets and finer lots, so that a search has to branch. */
  public static Problem tooLargeToEnumerate(long seed) {
    Dice dice = new Dice(seed);
    return new RandomProblems(dice, 6 + dice.below(15), dice.oneOf(20, 60, 400)).problem();
  }

  /** A problem that is small enough to enumerate, with account limits and no objective. */
  public static Problem withAccountLimits(long seed) {
    Dice dice = new Dice(seed + ACCOUNT_SEEDS);
    return new RandomAccountLimits(dice, dice.oneOf(0.15, 0.35))
        .addTo(sometimesPlain(of(seed), dice));
  }

  /** A problem that is small enough to enumerate, with an objective and often account limits. */
  public static Problem withObjective(long seed) {
    Dice dice = new Dice(seed + OBJECTIVE_SEEDS);
    Problem problem = addObjective(of(seed), dice);
    return dice.chance(0.2) ? new RandomObjectives(dice).afterAdvice(problem) : problem;
  }

  /** {@link #tooLargeToEnumerate}, with an objective and often account limits. */
  public static Problem largeWithObjective(long seed) {
    return addObjective(tooLargeToEnumerate(seed), new Dice(seed + OBJECTIVE_SEEDS));
  }

  /** A problem that is small enough to enumerate, with tax lots or remainders that can be sold. */
  public static Problem withTaxLots(long seed) {
    Dice dice = new Dice(seed + TAX_SEEDS);
    return new RandomTaxLots(dice)
        .addTo(dice.chance(0.75) ? addObjective(of(seed), dice) : withAccountLimits(seed));
  }

  /** {@link #largeWithObjective}, with tax lots or remainders that can be sold. */
  public static Problem largeWithTaxLots(long seed) {
    return new RandomTaxLots(new Dice(seed + TAX_SEEDS)).addTo(largeWithObjective(seed));
  }

  private static Problem addObjective(Problem problem, Dice dice) {
    return new RandomAccountLimits(dice, dice.oneOf(0.0, 0.15, 0.15, 0.3))
        .addTo(new RandomObjectives(dice).addTo(sometimesPlain(problem, dice)));
  }

  /** Where there is a benchmark, may leave out the risk model, and the expected returns too. */
  private static Problem sometimesPlain(Problem problem, Dice dice) {
    if (problem.subscription().benchmark().isEmpty() || dice.chance(0.6)) {
      return problem;
    }
    Market full = problem.market();
    List<Asset> assets = full.assets();
    Subscription.Builder terms = problem.subscription().toBuilder();
    if (dice.chance(0.7)) {
      terms.targetReturn(null);
      assets =
          assets.stream()
              .map(a -> new Asset(a.symbol(), Double.NaN, a.lotSize(), a.group(), a.divisible()))
              .toList();
    }
    Market market =
        new Market(full.marketId(), null, full.cashReturn(), assets, null, full.guards());
    double[] prices = IntStream.range(0, problem.size()).mapToDouble(problem::price).toArray();
    return Problem.of(market, prices, terms.build(), problem.frozen());
  }

  private Problem problem() {
    addAssets();
    Market market =
        new Market(
            "random", null, dice.oneOf(0.0, 0.0, 0.02, -0.01), assets, risk(), Guards.DEFAULT);
    Subscription.Builder terms = Subscription.builder("random", "random").account(account());
    boolean tracks = dice.chance(0.25);
    if (tracks) {
      terms.benchmark(benchmark());
    }
    if (!tracks || dice.chance(0.4)) {
      double best = assets.stream().mapToDouble(Asset::expectedReturn).max().orElseThrow();
      terms.targetReturn(dice.between(-0.1 * Math.abs(best), 0.85 * Math.abs(best), 4));
    }
    RandomCharges charges = new RandomCharges(dice, assets);
    List<Charge> fees = dice.chance(0.65) ? charges.fees() : List.of();
    List<Charge> taxes = dice.chance(0.35) ? charges.taxes() : List.of();
    terms.fees(fees, cap(fees)).taxes(taxes, cap(taxes)).limits(limits());
    Set<String> frozen = dice.chance(0.08) ? Set.of(symbol()) : Set.of();
    return Problem.of(market, prices, terms.build(), frozen);
  }

  private void addAssets() {
    int divisible = dice.chance(0.3) ? dice.oneOf(1, 1, 1, 2, 2, 3) : 0;
    boolean round = dice.chance(0.15); // Round prices put answers exactly on the edge of a rule.
    for (int i = 0; i < size; i++) {
      double lot = dice.oneOf(1.0, 1.0, 10.0, 100.0, 0.5);
      double lotValue =
          round ? dice.oneOf(1000, 1250, 2000, 2500) : CAPITAL / dice.between(0.9, maxLots, 3);
      prices[i] = Math.rint(100 * lotValue / lot) / 100;
      boolean isDivisible = dice.chance((double) divisible / (size - i));
      divisible -= isDivisible ? 1 : 0;
      assets.add(
          new Asset(
              String.valueOf((char) ('A' + i)),
              dice.between(-0.03, 0.2, round ? 2 : 3),
              lot,
              i > 0 && dice.chance(0.15) ? null : dice.oneOf("X", "Y"),
              isDivisible));
    }
  }

  /** Fewer factors than assets and no specific variance make it singular. */
  private RiskModel risk() {
    boolean singular = dice.chance(0.25);
    int factors = singular ? 1 + dice.below(Math.max(1, Math.min(4, size - 1))) : 1 + dice.below(3);
    double[][] loadings = new double[size][factors];
    double[] specific = new double[size];
    for (int i = 0; i < size; i++) {
      boolean riskless = singular && dice.chance(0.15);
      for (int k = 0; k < factors && !riskless; k++) {
        loadings[i][k] = dice.between(-0.2, 0.3, 2);
      }
      if (singular && i > 0 && dice.chance(0.2)) {
        loadings[i] = loadings[i - 1];
      }
      specific[i] = singular && dice.chance(0.85) ? 0 : dice.between(0.001, 0.06, 3);
    }
    int kind = dice.below(5);
    if (kind == 0) {
      double[][] factorCovariance = new double[factors][factors];
      double correlation = dice.oneOf(0.0, 0.4, -0.3, 1.0);
      for (int k = 0; k < factors; k++) {
        for (int l = 0; l < factors; l++) {
          factorCovariance[k][l] = k == l ? 1 : correlation;
        }
      }
      return FactorModel.of(loadings, factorCovariance, specific);
    }
    double[][] matrix = new double[size][size];
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < size; j++) {
        for (int k = 0; k < factors; k++) {
          matrix[i][j] += loadings[i][k] * loadings[j][k];
        }
        matrix[i][j] = (matrix[i][j] + (i == j ? specific[i] : 0)) * (kind == 1 ? 1e6 : 1);
      }
    }
    return kind == 1 ? LotCovariance.of(matrix) : Covariance.of(matrix);
  }

  private Account account() {
    List<Holding> holdings = new ArrayList<>();
    double cash = CAPITAL;
    boolean invested = dice.chance(0.55);
    for (int i = 0; i < size && invested; i++) {
      Asset asset = assets.get(i);
      double lots = dice.between(0, 1.9 * CAPITAL / size, 0) / prices[i] / asset.lotSize();
      double shares =
          asset.lotSize() * (dice.chance(0.35) ? Math.rint(100 * lots) / 100 : Math.floor(lots));
      if (dice.chance(0.75)) {
        Double basis = dice.chance(0.2) ? null : (Double) (prices[i] * dice.between(0.5, 1.2, 2));
        holdings.add(new Holding(asset.symbol(), shares, basis));
        cash -= shares * prices[i];
      }
    }
    return new Account(dice.chance(0.005) ? cash - 2 * CAPITAL : cash, holdings, null);
  }

  private Map<String, Double> benchmark() {
    Map<String, Double> weights = new LinkedHashMap<>();
    double left = 1;
    for (Asset asset : assets) {
      if (weights.isEmpty() || dice.chance(0.8)) {
        double weight = dice.between(0, 0.7 * left, 3);
        weights.put(asset.symbol(), weight);
        left -= weight;
      }
    }
    return weights;
  }

  private double cap(List<Charge> rules) {
    return rules.isEmpty()
        ? dice.oneOf(0.0, 0.0, 0.0, 0.01)
        : dice.oneOf(0.0005, 0.001, 0.002, 0.002, 0.003, 0.003, 0.005, 0.005, 0.01, 0.05);
  }

  private Limits limits() {
    double often = dice.oneOf(0.0, 0.15, 0.15, 0.35);
    Map<String, Limits.Band> groups = new LinkedHashMap<>();
    for (Asset asset : assets) {
      if (asset.group() != null && dice.chance(often / 2)) {
        groups.put(
            asset.group(),
            new Limits.Band(dice.oneOf(0.0, 0.1, 0.25), dice.oneOf(0.25, 0.5, 0.7, 1.0)));
      }
    }
    boolean canFill = assets.stream().anyMatch(Asset::divisible);
    return Limits.builder()
        .maxWeight(dice.chance(often) ? dice.oneOf(0.3, 0.4, 0.5, 0.75) : null)
        .minWeight(dice.chance(often) ? dice.oneOf(0.05, 0.15, 0.25, 0.3) : null)
        .maxPositions(dice.chance(often) ? dice.oneOf(0, 1, 1, 1, 2, 2, 2, 3) : null)
        .maxCash(
            dice.chance(canFill ? 2 * often : often)
                ? dice.oneOf(0.0, canFill ? 0.0 : 0.3, 0.05, 0.15)
                : null)
        .maxTurnover(dice.chance(often) ? dice.oneOf(0.0, 0.2, 0.4, 0.5, 0.8, 1.2) : null)
        .minTradeValue(dice.chance(often) ? dice.oneOf(500.0, 1500.0, 2500.0) : null)
        .groups(groups)
        .exclude(dice.chance(often) ? List.of(symbol()) : List.of())
        .locked(dice.chance(often) ? List.of(symbol()) : List.of())
        .build();
  }

  private String symbol() {
    return assets.get(dice.below(size)).symbol();
  }
}
