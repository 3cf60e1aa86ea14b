package io.rebalancer.history.backtest;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.rebalancer.history.study.ProblemVariants;
import io.rebalancer.model.Account;
import io.rebalancer.model.Asset;
import io.rebalancer.model.Charge;
import io.rebalancer.model.Holding;
import io.rebalancer.model.Limits;
import io.rebalancer.model.Market;
import io.rebalancer.model.Objective;
import io.rebalancer.model.Portfolio;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Status;
import io.rebalancer.model.Subscription;
import io.rebalancer.solver.Effort;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/**
 * The arithmetic of the rule-based strategies, on an account of 10,000 in lots of 1,000, 500 and
 * 100.
 */
class ModelRebalanceTest {

  private static final Market MARKET =
      new Market("m", List.of(new Asset("A"), new Asset("B"), new Asset("C")));
  private static final Map<String, Double> PRICES = Map.of("A", 1000.0, "B", 500.0, "C", 100.0);
  private static final Map<String, Double> MIX = Map.of("A", 0.6, "B", 0.3, "C", 0.1);
  private static final TargetWeights MODEL = new TargetWeights(Status.OPTIMAL, MIX);
  private static final List<Charge> FEE = List.of(Charge.builder().perOrder(10).build());

  private static Subscription.Builder account(double a, double b, double c) {
    return Subscription.builder("i", "m")
        .benchmark(MIX)
        .objective(Objective.of(1))
        .account(
            Account.of(
                10_000 - 1000 * a - 500 * b - 100 * c,
                new Holding("A", a, null),
                new Holding("B", b, null),
                new Holding("C", c, null)));
  }

  private static Portfolio rebalance(Subscription.Builder terms, TargetWeights model) {
    return ModelRebalance.of(Problem.of(MARKET, PRICES, terms.build()), model);
  }

  private static void assertShares(Portfolio portfolio, double... expected) {
    assertArrayEquals(expected, IntStream.range(0, 3).mapToDouble(portfolio::shares).toArray());
  }

  @Test
  void shouldReachTheModelWhenLotsFitAndTradingIsFree() {
    assertShares(rebalance(account(8, 2, 10), MODEL), 6, 6, 10);
  }

  @Test
  void shouldGiveUpTheCheapestLotWhenFeesWouldOverdraw() {
    Portfolio rebalanced = rebalance(account(0, 0, 0).fees(FEE), MODEL);
    assertShares(rebalanced, 6, 6, 9);
    assertEquals(70, rebalanced.figures().cash(), 1e-9);
  }

  @Test
  void shouldSpendWhatRoundingLeavesWhenPositionsAreUnderweight() {
    // 6.4, 5.4 and 8.4 lots round down, and leave 700 for 60 of cash: enough for B and for C.
    TargetWeights model =
        new TargetWeights(Status.OPTIMAL, Map.of("A", 0.64, "B", 0.27, "C", 0.084));
    assertShares(rebalance(account(0, 0, 0), model), 6, 6, 9);
  }

  @Test
  void shouldRoundDownWhenTheNearestLotPassesALimit() {
    TargetWeights model = new TargetWeights(Status.OPTIMAL, Map.of("A", 0.46));
    assertShares(rebalance(account(0, 0, 0), model), 5, 0, 0);
    assertShares(
        rebalance(account(0, 0, 0).limits(Limits.builder().maxWeight(0.46).build()), model),
        4,
        0,
        0);
  }

  @Test
  void shouldBuyOnlyWithTheCashWhenASaleIsBarred() {
    Limits noSell = Limits.builder().noSell(List.of("A")).build();
    assertShares(rebalance(account(7, 2, 10).limits(noSell), MODEL), 7, 4, 10);
  }

  @Test
  void shouldSkipATradeWhenItIsBelowTheMinimum() {
    Limits limits = Limits.builder().minTradeValue(400.0).build();
    assertShares(rebalance(account(5, 6, 8).limits(limits), MODEL), 6, 6, 8);
  }

  @Test
  void shouldRaiseTheCashWhenThereIsAReserve() {
    Portfolio rebalanced = rebalance(account(6, 6, 10).reserve(5000.0), MODEL);
    assertShares(rebalanced, 3, 3, 5);
  }

  @Test
  void shouldNeverOverdrawOrBreakATradingRuleWhenAccountsAreRandom() {
    Random random = new Random(1);
    for (int run = 0; run < 500; run++) {
      Market market = run % 2 == 0 ? MARKET : ProblemVariants.divisible(MARKET);
      Limits limits =
          Limits.builder()
              .minCash(0.02 * random.nextInt(2))
              .minTradeValue(300.0 * random.nextInt(2))
              .noSell(random.nextBoolean() ? List.of("B") : List.of())
              .noBuy(random.nextBoolean() ? List.of("C") : List.of())
              .build();
      Subscription terms =
          account(random.nextInt(6), random.nextInt(6), random.nextInt(20))
              .fees(FEE)
              .limits(limits)
              .build();
      assertEquals(
          List.of(),
          ModelRebalance.of(Problem.of(market, PRICES, terms), MODEL).violations(),
          terms.toString());
    }
  }

  @Test
  void shouldLeaveTheBandOnlyWhenAWeightIsFurtherThanItsWidth() {
    assertFalse(MODEL.mendsDrift(rebalance(account(6, 6, 6), MODEL), 0.05));
    assertTrue(MODEL.mendsDrift(rebalance(account(6, 6, 4), MODEL), 0.05));
    // Two positions within their bands leave the cash outside its own.
    assertTrue(MODEL.mendsDrift(rebalance(account(6, 5, 6), MODEL), 0.06));
  }

  @Test
  void shouldNotTradeOnADriftWhenLotsCannotMendIt() {
    TargetWeights model = new TargetWeights(Status.OPTIMAL, Map.of("A", 0.64, "C", 0.1));
    Portfolio rebalanced = rebalance(account(6, 0, 12), model);
    assertShares(rebalanced, 6, 0, 10);
    assertFalse(model.mendsDrift(rebalanced, 0.03));
  }

  @Test
  void shouldTakeTheNearestWeightsToTheBenchmarkWhenALimitCutsIt() {
    Subscription terms =
        account(0, 0, 0)
            .fees(FEE)
            .limits(Limits.builder().maxWeight(0.5).maxCash(0.0).build())
            .build();
    Problem problem = Problem.of(MARKET, PRICES, terms);
    TargetWeights model = TargetWeights.of(problem, terms, Effort.ofNodes(1000));
    assertArrayEquals(
        new double[] {0.5, 0.35, 0.15},
        IntStream.range(0, 3).mapToDouble(i -> model.weight(problem, i)).toArray(),
        1e-4);
  }
}
