package io.rebalancer.solver;

import static org.assertj.core.api.Assertions.assertThat;

import io.rebalancer.model.Account;
import io.rebalancer.model.Allocation;
import io.rebalancer.model.Asset;
import io.rebalancer.model.Charge;
import io.rebalancer.model.FactorModel;
import io.rebalancer.model.Holding;
import io.rebalancer.model.Limits;
import io.rebalancer.model.Market;
import io.rebalancer.model.MarketPrices;
import io.rebalancer.model.Objective;
import io.rebalancer.model.Problem;
import io.rebalancer.model.SolverMethod;
import io.rebalancer.model.SolverSettings;
import io.rebalancer.model.Status;
import io.rebalancer.model.Subscription;
import io.rebalancer.solver.branch.AutoSearch;
import io.rebalancer.solver.relaxation.LagrangianBound;
import io.rebalancer.solver.search.SearchBudget;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IntSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Taxable trackers of many assets under a factor model, which Newton's method solves. */
class LargeFactorModelTest {
  private static final int ASSETS = 250;
  private static final int FACTORS = 12;
  private static final double CAPITAL = 2_000_000;

  private final Solver solver = new Solver().withoutDiagnosis();

  /** Only Newton's method can end a search with a single bound and no node. */
  @Test
  void shouldUsuallyProveABasisPointWithOneValidBound() {
    IntSummaryStatistics provedAtOnce = new IntSummaryStatistics();
    for (long seed = 0; seed < 30; seed++) {
      Problem problem = tracker(seed, 1e-4);
      List<Double> excesses = new ArrayList<>();
      SearchBudget budget = new SearchBudget(Double.POSITIVE_INFINITY, 0);
      AutoSearch.solve(
          problem,
          0,
          budget,
          (scaled, point, low, high, bound) ->
              excesses.add(bound - LagrangianBound.of(scaled, point, low, high)));

      assertThat(excesses).as("seed %d", seed).allMatch(excess -> excess < 1e-12);
      provedAtOnce.accept(excesses.size() == 1 && budget.nodes() == 0 ? 1 : 0);
    }
    assertThat(provedAtOnce.getAverage()).isGreaterThanOrEqualTo(0.8);
  }

  @Test
  void shouldAgreeWithASearchToAFinerGapWhenAssetsAreReordered() {
    for (long seed = 0; seed < 12; seed++) {
      Problem problem = tracker(seed, 1e-4);
      Problem finer = Restatements.shuffled(tracker(seed, 0), seed);

      Allocation quick = solver.solve(problem, Effort.ofNodes(2_000));
      Allocation thorough = solver.solve(finer, Effort.ofNodes(300));

      assertThat(quick.status()).as("seed %d", seed).isEqualTo(Status.OPTIMAL);
      Answers.assertSound(problem, quick, Answers.value(thorough));
      Answers.assertSound(finer, thorough, Answers.value(quick));
    }
  }

  @Test
  void shouldProveInfeasibleWhenTheTurnoverCannotRaiseAWithdrawal() {
    Problem problem = tracker(1, 1e-4);
    Subscription terms =
        problem.subscription().toBuilder()
            .reserve(0.3 * CAPITAL)
            .limits(Limits.builder().maxTurnover(0.05).build())
            .build();

    assertThat(solver.solve(problem.withSubscription(terms), Effort.ofNodes(100)).status())
        .isEqualTo(Status.INFEASIBLE);
  }

  private static Problem tracker(long seed, double gap) {
    Dice dice = new Dice(seed);
    RandomTaxLots lots = new RandomTaxLots(dice);
    double[] sizes =
        IntStream.range(0, ASSETS).mapToDouble(i -> Math.exp(dice.between(0, 2.5, 3))).toArray();
    double total = Arrays.stream(sizes).sum();
    List<Asset> assets = new ArrayList<>();
    List<Holding> holdings = new ArrayList<>();
    Map<String, Double> prices = new HashMap<>();
    Map<String, Double> benchmark = new LinkedHashMap<>();
    for (int i = 0; i < ASSETS; i++) {
      String symbol = "S" + i;
      double price = dice.between(10, 300, 2);
      double shares = Math.ceil(CAPITAL * sizes[i] / total * dice.between(0.7, 1.3, 2) / price);
      assets.add(new Asset(symbol, Double.NaN, 1, i % 2 == 0 ? "even" : "odd", false));
      holdings.add(lots.holding(symbol, shares, price, 5));
      prices.put(symbol, price);
      benchmark.put(symbol, sizes[i] / total);
    }
    Subscription terms =
        Subscription.builder("tracker", "index")
            .account(new Account(dice.oneOf(0.0, 0.02, 0.2) * CAPITAL, holdings, null))
            .benchmark(benchmark)
            .objective(Objective.of(dice.oneOf(25, 100)))
            .fees(List.of(Charge.builder().perShare(0.005).min(1).build()))
            .gainsTax(lots.gainsTax())
            .limits(limits(dice))
            .solver(
                new SolverSettings(
                    SolverMethod.AUTO, SolverSettings.DEFAULT.relativeGap(), null, null, gap))
            .build();
    Market market = new Market("index", assets, factorModel(dice));
    return Problem.of(MarketPrices.of(market, prices).on(RandomTaxLots.TODAY), terms);
  }

  private static Limits limits(Dice dice) {
    return dice.oneOf(
            Limits.builder(),
            Limits.builder().maxTurnover(0.05),
            Limits.builder().groups(Map.of("even", new Limits.Band(0, 0.45))),
            Limits.builder().perYear(new Limits.PerYear(null, null, null, 0.0)))
        .build();
  }

  private static FactorModel factorModel(Dice dice) {
    double[][] loadings = new double[ASSETS][FACTORS];
    double[] specific = new double[ASSETS];
    for (int i = 0; i < ASSETS; i++) {
      for (int k = 0; k < FACTORS; k++) {
        loadings[i][k] = k == 0 ? dice.between(0.1, 0.25, 3) : dice.between(-0.06, 0.06, 3);
      }
      specific[i] = dice.between(0.03, 0.12, 3);
    }
    double[][] covariance = new double[FACTORS][FACTORS];
    for (int k = 0; k < FACTORS; k++) {
      for (int l = 0; l < FACTORS; l++) {
        covariance[k][l] = k == l ? 1 : 0.2;
      }
    }
    return FactorModel.of(loadings, covariance, specific);
  }
}
