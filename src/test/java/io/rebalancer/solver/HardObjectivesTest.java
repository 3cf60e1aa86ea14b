package io.rebalancer.solver;

import static org.assertj.core.api.Assertions.assertThat;

import io.rebalancer.model.Account;
import io.rebalancer.model.Allocation;
import io.rebalancer.model.Asset;
import io.rebalancer.model.Charge;
import io.rebalancer.model.Covariance;
import io.rebalancer.model.Holding;
import io.rebalancer.model.Limits;
import io.rebalancer.model.Market;
import io.rebalancer.model.Objective;
import io.rebalancer.model.Portfolio;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Side;
import io.rebalancer.model.Subscription;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IntSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Objectives that are too large to enumerate, or whose weights are far from the usual ones. */
class HardObjectivesTest {
  private static final Effort NODES = Effort.ofNodes(20_000);

  private final Solver solver = new Solver().withoutDiagnosis();

  /** A shuffled problem takes another search path, and each answer tests the other's bound. */
  @Test
  void shouldAgreeWithItselfWhenAssetsAreReordered() {
    IntSummaryStatistics unproved = new IntSummaryStatistics();
    Seeds.forEach(
        600,
        RandomProblems::largeWithObjective,
        (problem, seed) -> {
          Problem shuffled = Restatements.shuffled(problem, seed);
          Allocation first = solver.solve(problem, NODES);
          Allocation second = solver.solve(shuffled, NODES);
          Answers.assertSound(problem, first, Answers.value(second));
          Answers.assertSound(shuffled, second, Answers.value(first));
          unproved.accept(first.status().isProved() ? 0 : 1);
        });
    assertThat(unproved.getAverage()).isLessThan(0.01);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-9, 1e-6, 1e-3, 1e4, 1e6})
  void shouldMatchEnumerationAtAnyRiskAversion(double riskAversion) {
    assertMatchesEnumeration(
        given ->
            new Objective(
                riskAversion,
                given.returnWeight(),
                given.feeWeight(),
                given.taxWeight(),
                given.minBenefit()));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-6, 1e3, 1e6})
  void shouldMatchEnumerationAtAnyWeightOfCharges(double weight) {
    assertMatchesEnumeration(given -> given.withFeeWeight(weight).withTaxWeight(weight));
  }

  private void assertMatchesEnumeration(UnaryOperator<Objective> change) {
    Seeds.forEach(
        400,
        seed -> {
          Problem given = RandomProblems.withObjective(seed);
          Subscription terms = given.subscription();
          return given.withSubscription(
              terms.toBuilder().objective(change.apply(terms.objective())).build());
        },
        (problem, seed) -> {
          Portfolio best = Enumeration.best(problem);
          Answers.assertProved(
              problem, solver.solve(problem, NODES), best == null ? null : best.objectiveValue());
        });
  }

  /** Its relaxation meets a working set with more rows than ties, whose pivot is not quite 0. */
  @Test
  void shouldProveInfeasibleWhenARowsPivotIsOnlyRounding() {
    Problem problem = Restatements.scaled(RandomProblems.withObjective(197), 0.01);

    Answers.assertProved(problem, solver.solve(problem, NODES), null);
  }

  /** Without a tuned diagonal, each of these takes over 5,000 nodes. */
  @ParameterizedTest
  @ValueSource(longs = {12, 14})
  void shouldProveSmallDepositToATrackerWithAMinimumFee(long seed) {
    Problem problem = depositToTracker(new Random(seed));
    Problem shuffled = Restatements.shuffled(problem, seed);

    Allocation first = solver.solve(problem, Effort.ofNodes(5_000));
    Allocation second = solver.solve(shuffled, Effort.ofNodes(5_000));

    Answers.assertProved(problem, first, Answers.value(second));
    Answers.assertProved(shuffled, second, Answers.value(first));
    assertThat(first.trades()).isNotEmpty().allMatch(trade -> trade.side() == Side.BUY);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void shouldComeNearTheBestWithFewNodesWhenATrackerHasFewPositions(boolean invested) {
    Problem tracker = depositToTracker(new Random(1));
    Subscription.Builder terms =
        tracker.subscription().toBuilder().limits(Limits.builder().maxPositions(20).build());
    if (!invested) {
      terms.account(new Account(tracker.capital(), List.of(), null));
    }
    Problem problem = tracker.withSubscription(terms.build());

    Allocation quick = solver.solve(problem, Effort.ofNodes(40));
    double thorough = Answers.value(solver.solve(problem, Effort.ofNodes(1_000)));

    Answers.assertSound(problem, quick, thorough);
    assertThat(Answers.value(quick)).isLessThan(1.5 * thorough);
  }

  /** 100 shares, under the covariance of 500 days in which they move with the market. */
  private static Problem depositToTracker(Random random) {
    int size = 100;
    double capital = 80_000;
    double[][] lower = new double[size][];
    Arrays.setAll(lower, i -> new double[i + 1]);
    for (int day = 0; day < 500; day++) {
      double market = random.nextGaussian(0, 0.18);
      double[] returns = new double[size];
      for (int i = 0; i < size; i++) {
        returns[i] = market + random.nextGaussian(0, 0.25);
        for (int k = 0; k <= i; k++) {
          lower[i][k] += returns[i] * returns[k] / 500;
        }
      }
    }
    double[] weights = random.doubles(size).map(u -> Math.exp(3 * u)).toArray();
    double total = Arrays.stream(weights).sum();
    List<Asset> assets = new ArrayList<>();
    List<Holding> holdings = new ArrayList<>();
    Map<String, Double> prices = new HashMap<>();
    Map<String, Double> benchmark = new LinkedHashMap<>();
    for (int i = 0; i < size; i++) {
      String symbol = "S" + i;
      double price = Math.exp(random.nextGaussian(3.5, 0.6));
      double value = 0.94 * capital * weights[i] / total * Math.exp(random.nextGaussian(0, 0.08));
      assets.add(new Asset(symbol));
      holdings.add(new Holding(symbol, Math.rint(value / price), null));
      prices.put(symbol, price);
      benchmark.put(symbol, weights[i] / total);
    }
    Subscription terms =
        Subscription.builder("tracker", "invented")
            .account(new Account(0.06 * capital, holdings, null))
            .benchmark(benchmark)
            .objective(Objective.of(25))
            .fees(List.of(Charge.builder().perShare(0.005).min(1).build()))
            .limits(Limits.builder().only(Side.BUY).build())
            .build();
    return Problem.of(new Market("invented", assets, Covariance.of(lower)), prices, terms);
  }
}
