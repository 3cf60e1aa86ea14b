package io.rebalancer.solver.cuttingplane;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.rebalancer.json.ProblemJson;
import io.rebalancer.model.Account;
import io.rebalancer.model.Asset;
import io.rebalancer.model.Covariance;
import io.rebalancer.model.Holding;
import io.rebalancer.model.InvalidInputException;
import io.rebalancer.model.Market;
import io.rebalancer.model.Portfolio;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Status;
import io.rebalancer.model.Subscription;
import io.rebalancer.solver.Enumeration;
import io.rebalancer.solver.RandomProblems;
import io.rebalancer.solver.Seeds;
import io.rebalancer.solver.SmallProblems;
import io.rebalancer.solver.search.SearchResult;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CuttingPlaneTest {
  /** Pseudoconvex and not convex: a bowl whose sides flatten out. */
  private static final SmoothFunction BOWL =
      new Function(
          x -> Math.log(2 + squaredDistance(x)),
          x -> each(x, i -> 2 * (i + 1) * (x[i] - 1.3) / (2 + squaredDistance(x))),
          false);

  /** Convex and not quadratic. */
  private static final SmoothFunction EXPONENTIAL =
      new Function(
          x -> Arrays.stream(each(x, i -> Math.exp(0.2 * x[i]) - 0.1 * (i + 2) * x[i])).sum(),
          x -> each(x, i -> 0.2 * Math.exp(0.2 * x[i]) - 0.1 * (i + 2)),
          true);

  private record Function(
      ToDoubleFunction<double[]> values, UnaryOperator<double[]> gradients, boolean isConvex)
      implements SmoothFunction {
    @Override
    public double value(double[] lots) {
      return values.applyAsDouble(lots);
    }

    @Override
    public double[] gradient(double[] lots) {
      return gradients.apply(lots);
    }
  }

  @Test
  void shouldStartAndEndAsThePaperDoes() {
    List<String> trace = new ArrayList<>();

    CuttingPlane.Result result =
        new CuttingPlane().tracing(trace::add).solve(ProblemJson.read(SmallProblems.PAPER));

    assertThat(result.status()).isEqualTo(Status.OPTIMAL);
    assertThat(lots(result.portfolio())).containsExactly(1, 9);
    assertThat(trace)
        .containsSubsequence(
            "iterate 0: lots (0, 10), objective 100, the best so far",
            "  cut on the objective: -10 A + 20 B < 200",
            "iterate 1: lots (1, 9), objective 72.6, the best so far",
            "  cut on the objective: -7.8 A + 17 B < 145.2");
  }

  @Test
  void shouldCoverTheToleranceWhenAnAssetIsDivisible() {
    CuttingPlane.Result roomy = new CuttingPlane().solve(oneAsset(1, true, 0, 0.05));
    CuttingPlane.Result barely = new CuttingPlane().solve(oneAsset(1, true, 0, 0.1 + 5e-10));

    assertThat(roomy.portfolio().shares(0)).isCloseTo(50, within(1e-9));
    assertThat(roomy.lowerBound()).isLessThan(roomy.value() * (1 - 3e-8));
    assertThat(barely.status()).isEqualTo(Status.OPTIMAL);
  }

  @Test
  void shouldSellDownToARemainderWhenLotsAreTiny() {
    CuttingPlane.Result result = new CuttingPlane().solve(oneAsset(1e-8, false, 1.05e-8, 0));

    assertThat(result.portfolio().shares(0)).isCloseTo(5e-10, within(1e-20));
  }

  @Test
  void shouldProveWhenTheFirstSearchEndsJustBeyondTheTolerance() {
    assertMatches(
        RandomProblems.withTaxLots(1_007_638), new CuttingPlane(), Portfolio::objectiveValue);
  }

  /** Whole lots put ACME above its maximum by the model's tolerance, to within a rounding error. */
  @Test
  void shouldMatchEnumerationWhenAPositionUsesAllOfTheTolerance() {
    for (int lots = 1; lots < 30; lots++) {
      Problem problem =
          SmallProblems.acmeAndBolt(
              """
              'cash': 9799.99999, 'holdings': [{'symbol': 'ACME', 'shares': 10.0000005}],
              'objective': {'riskAversion': 0.1}, 'limits': {'maxWeight': %s}"""
                  .formatted(lots / 50.0));

      assertMatches(problem, new CuttingPlane(), Portfolio::objectiveValue);
    }
  }

  /** The largest-pivot rule alone cycles here, among bases whose duals are all 0. */
  @Test
  void shouldProveWhenEveryPivotOfALinearProgramTies() {
    String json =
        """
        {'market': {'marketId': 'm', 'cashReturn': -0.01, 'assets': [
            {'symbol': 'A', 'group': 'X', 'divisible': true},
            {'symbol': 'B', 'group': 'X', 'divisible': true},
            {'symbol': 'C', 'group': 'X', 'divisible': true},
            {'symbol': 'D', 'group': 'X', 'divisible': true}],
          'covariance': [[0.0353], [0.0083, 0.0845], [-0.0216, -0.0164, 0.088], [0, -0.0085, -0.023, 0.072]]},
         'asOf': '2026-03-16', 'prices': {'A': 1743.98, 'B': 1613.16, 'C': 4033.88, 'D': 4402.38},
         'subscription': {'investorId': 'ann', 'marketId': 'm', 'cash': 3264.462, 'holdings': [
            {'symbol': 'A', 'shares': 2.6, 'taxLots': [
              {'shares': 0.377, 'costBasis': 1743.98, 'acquired': '2025-03-17'},
              {'shares': 2.223, 'costBasis': 924.3094, 'acquired': '2025-03-14'}]},
            {'symbol': 'D', 'shares': 0.5, 'taxLots': [
              {'shares': 0.155, 'costBasis': 5414.9274, 'acquired': '2025-03-15'},
              {'shares': 0.2277, 'costBasis': 6383.451, 'acquired': '2025-03-15'},
              {'shares': 0.1173, 'costBasis': 5502.975, 'acquired': '2026-02-14'}]}],
          'objective': {'riskAversion': 0.05}, 'benchmark': {'A': 0.083, 'B': 0.199, 'C': 0.017, 'D': 0.046},
          'gainsTax': {'shortTermRate': 0.25, 'longTermRate': 0.2, 'washSaleDays': 0},
          'limits': {'maxCash': 0.15, 'groups': {'X': {'min': 0.6948325}}, 'perYear': {'realisedGain': 0}},
          'tolerance': {'weight': 0.0213}, 'solver': {'nodeLimit': 500}}}""";
    Problem problem = ProblemJson.read(json.replace('\'', '"').getBytes(StandardCharsets.UTF_8));

    assertMatches(problem, new CuttingPlane(), Portfolio::objectiveValue);
  }

  /** Under FIFO the first lot is taxed 30, and only the second earns the credit of 100. */
  @Test
  void shouldSellThroughAGainWhenALargerLossLiesBehindIt() {
    Problem problem =
        SmallProblems.datedAcmeAndBolt(
            """
            'cash': 0, 'objective': {'riskAversion': 1}, 'limits': {'perYear': {'realisedGain': 0}},
            'gainsTax': {'shortTermRate': 0.25, 'washSaleDays': 30}, 'lossSales': {'BOLT': '2026-03-01'},
            'holdings': [{'symbol': 'ACME', 'shares': 20, 'taxLots': [
              {'shares': 10, 'costBasis': 8, 'acquired': '2025-06-01'},
              {'shares': 10, 'costBasis': 60, 'acquired': '2025-07-01'}]}]""");

    CuttingPlane.Result result = new CuttingPlane().solve(problem);

    assertThat(result.status()).isEqualTo(Status.OPTIMAL);
    assertThat(lots(result.portfolio())).containsExactly(0, 0);
    assertThat(result.value()).isCloseTo(30 - 100 + 0.04, within(1e-9));
  }

  @ParameterizedTest
  @ValueSource(doubles = {2e-9, 4, 10.0000001, 14, 19.9999999})
  void shouldSellAnExcludedHoldingToNothingWhenRemaindersMayBeSold(double held) {
    Problem problem =
        SmallProblems.acmeAndBoltWithRemainders(
            "'cash': 1000, 'targetReturn': 0.05, 'limits': {'exclude': ['ACME']},"
                + " 'holdings': [{'symbol': 'ACME', 'shares': %s}]".formatted(held));

    CuttingPlane.Result result = new CuttingPlane().solve(problem);

    assertThat(result.status()).isEqualTo(Status.OPTIMAL);
    assertThat(result.portfolio().shares(0)).isZero();
  }

  /** A lot costs 10 and returns 10%, and there is 1,000 in cash. */
  private static Problem oneAsset(double lotSize, boolean divisible, double held, double target) {
    Market market =
        new Market(
            "m",
            List.of(new Asset("A", 0.1, lotSize, null, divisible)),
            Covariance.of(new double[] {0.04}));
    Subscription terms =
        Subscription.builder("i", "m")
            .account(Account.of(1000, new Holding("A", held, null)))
            .targetReturn(target)
            .build();
    return Problem.of(market, Map.of("A", 10 / lotSize), terms);
  }

  @Test
  void shouldSolveKnapsackWhenNoSingleAssetReachesTheTarget() {
    // Of 1,000, only ACME returns 80 and only BOLT 70, but 1 lot and 2 lots return 86.
    assertThat(traceOf(0.085))
        .anyMatch(line -> line.contains("knapsack"))
        .anyMatch(line -> line.contains("(1, 2)"));
    assertThat(traceOf(0.087))
        .noneMatch(line -> line.contains("stage 2"))
        .anyMatch(line -> line.contains("no allocation"));
  }

  @Test
  void shouldMatchEnumerationWhenObjectiveIsOnlyPseudoconvex() {
    forEachWithoutObjective(
        (problem, seed) -> {
          if (Enumeration.isExact(problem)) {
            assertMatches(
                problem, new CuttingPlane().minimising(BOWL), tried -> BOWL.value(lots(tried)));
          }
        });
  }

  @Test
  void shouldMatchEnumerationWhenObjectiveIsConvexAndAssetsMayBeDivisible() {
    forEachWithoutObjective(
        (problem, seed) ->
            assertMatches(
                problem,
                new CuttingPlane().minimising(EXPONENTIAL),
                tried -> EXPONENTIAL.value(lots(tried))));
  }

  @Test
  void shouldMatchEnumerationWhenCostsAreTheCallers() {
    Seeds.forEachKind(
        500,
        (problem, seed) -> {
          SmoothFunction cost = Enumeration.isExact(problem) && seed % 2 == 0 ? BOWL : EXPONENTIAL;
          double cap = 0.9 * problem.size() + 0.31;
          assertMatches(
              problem,
              new CuttingPlane().withCost(cost, cap),
              tried ->
                  cost.value(lots(tried)) > cap
                      ? Double.POSITIVE_INFINITY
                      : tried.objectiveValue());
        });
  }

  @Test
  void shouldBranchWhenGradientIsInfinite() {
    SmoothFunction entropy =
        new Function(
            x -> Arrays.stream(x).map(lots -> lots == 0 ? 0 : lots * Math.log(lots / 9)).sum(),
            x -> each(x, i -> Math.log(x[i] / 9) + 1),
            true);

    assertMatches(
        SmallProblems.acmeAndBolt("'cash': 3000, 'targetReturn': 0.07"),
        new CuttingPlane().minimising(entropy),
        tried -> entropy.value(lots(tried)));
  }

  @Test
  void shouldRefusePseudoconvexObjectiveWhenAnAssetIsDivisible() {
    String json =
        SmallProblems.acmeAndBoltJson("'cash': 1000, 'targetReturn': 0.05")
            .replace("\"lotSize\": 10", "\"divisible\": true");
    Problem problem = ProblemJson.read(json.getBytes(StandardCharsets.UTF_8));

    assertThatThrownBy(() -> new CuttingPlane().minimising(BOWL).solve(problem))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("divisible");
  }

  @Test
  void shouldRefuseAFunctionWhenTheSubscriptionHasAnObjective() {
    Problem problem = SmallProblems.acmeAndBolt("'cash': 1000, 'objective': {'riskAversion': 1}");

    assertThatThrownBy(() -> new CuttingPlane().minimising(EXPONENTIAL).solve(problem))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("objective is in the subscription");
  }

  @Test
  void shouldHoldUnlessTheHoldingsExceedTheCallersCost() {
    Problem problem =
        SmallProblems.acmeAndBolt(
            "'cash': 0, 'holdings': [{'symbol': 'ACME', 'shares': 50}], 'objective': {'riskAversion': 1, 'minBenefit': 0.02}");
    SmoothFunction lotsOfAcme = new Function(x -> x[0], x -> new double[] {1, 0}, true);

    CuttingPlane.Result free = new CuttingPlane().withCost(lotsOfAcme, 5).solve(problem);
    CuttingPlane.Result forced = new CuttingPlane().withCost(lotsOfAcme, 4).solve(problem);

    // Five lots of ACME have a risk of 40 and a return of 80. Three and one of BOLT have 29.625
    // and 83, which gains less than the 20 that trades must.
    assertThat(free.portfolio().hasTrades()).isFalse();
    assertThat(free.value()).isCloseTo(-40, within(1e-9));
    assertThat(lots(forced.portfolio())).containsExactly(3, 1);
    assertThat(forced.value()).isCloseTo(29.625 - 83 + 20, within(1e-9));
  }

  @Test
  void shouldTraceCutsOnALossInMoney() {
    List<String> trace = new ArrayList<>();

    new CuttingPlane()
        .tracing(trace::add)
        .solve(
            SmallProblems.acmeAndBolt(
                "'cash': 1000, 'objective': {'riskAversion': 1}, 'fees': [{'rate': 0.01}]"));

    // A lot of ACME returns 16 and one of BOLT 35, and minBenefit is 0.1.
    assertThat(trace)
        .startsWith(
            "stage 1: the holdings keep the linear rules",
            "stage 2: gradient cuts",
            "iterate 0: lots (0, 0), objective 0, the best so far",
            "  cut on the objective: -16 ACME - 35 BOLT <= loss - 0.1");
  }

  private static void forEachWithoutObjective(Seeds.Property property) {
    Seeds.forEach(500, property);
    Seeds.forEach(500, RandomProblems::withAccountLimits, property);
    Seeds.forEach(
        1000,
        RandomProblems::withTaxLots,
        (problem, seed) -> {
          if (problem.subscription().objective() == null) {
            property.check(problem, seed);
          }
        });
  }

  private static void assertMatches(
      Problem problem, CuttingPlane method, ToDoubleFunction<Portfolio> objective) {
    Portfolio known = Enumeration.best(problem, objective);
    CuttingPlane.Result result = method.solve(problem);
    assertTrue(result.status().isProved(), result::toString);
    if (result.portfolio() != null) {
      assertEquals(List.of(), result.portfolio().violations());
    }
    if (known != null || Enumeration.isExact(problem)) {
      assertEquals(known != null, result.portfolio() != null);
    }
    if (known != null) {
      double least = objective.applyAsDouble(known);
      double noise = 1e-6 * Math.abs(least) + 1e-6;
      assertTrue(result.lowerBound() <= least + noise, result + " against " + least);
      double gap =
          problem.subscription().objective() == null
              ? 1e-4 * Math.abs(result.value())
              : SearchResult.allowedGap(problem, least);
      assertTrue(result.value() <= least + gap + noise, result + " against " + least);
    }
  }

  private static List<String> traceOf(double target) {
    List<String> trace = new ArrayList<>();
    new CuttingPlane()
        .tracing(trace::add)
        .solve(SmallProblems.acmeAndBolt("'cash': 1000, 'targetReturn': " + target));
    return trace;
  }

  private static double[] lots(Portfolio portfolio) {
    return IntStream.range(0, portfolio.problem().size())
        .mapToDouble(i -> portfolio.shares(i) / portfolio.problem().market().asset(i).lotSize())
        .toArray();
  }

  private static double squaredDistance(double[] x) {
    return Arrays.stream(each(x, i -> (i + 1) * (x[i] - 1.3) * (x[i] - 1.3))).sum();
  }

  private static double[] each(double[] x, IntToDoubleFunction entry) {
    return IntStream.range(0, x.length).mapToDouble(entry).toArray();
  }
}
