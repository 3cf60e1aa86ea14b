package io.rebalancer.history.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.rebalancer.model.Account;
import io.rebalancer.model.Asset;
import io.rebalancer.model.Charge;
import io.rebalancer.model.Covariance;
import io.rebalancer.model.GainsTax;
import io.rebalancer.model.Guards;
import io.rebalancer.model.Holding;
import io.rebalancer.model.InvalidInputException;
import io.rebalancer.model.Limits;
import io.rebalancer.model.LotCovariance;
import io.rebalancer.model.Market;
import io.rebalancer.model.MarketPrices;
import io.rebalancer.model.Objective;
import io.rebalancer.model.Portfolio;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Status;
import io.rebalancer.model.Subscription;
import io.rebalancer.model.TaxLot;
import io.rebalancer.model.Unlisted;
import io.rebalancer.solver.Effort;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StudiesTest {

  private static final Effort EFFORT = Effort.ofNodes(100_000);

  /** Lots worth 300 and 10, with independent returns, so that figures can be worked by hand. */
  private static final Market MARKET =
      new Market(
          "m",
          List.of(new Asset("BIG", 0.10, 100), new Asset("SMALL", 0.05, 10)),
          Covariance.of(new double[] {0.04}, new double[] {0, 0.09}));

  private static Problem problem(UnaryOperator<Subscription.Builder> terms) {
    return Problem.of(
        MARKET,
        Map.of("BIG", 3.0, "SMALL", 1.0),
        terms.apply(Subscription.builder("i", "m").cash(1000).targetReturn(0.05)).build());
  }

  @Test
  void shouldMatchEnumerationAndTheFormulaWhenTheFrontierIsTraced() {
    Problem problem =
        problem(terms -> terms.fees(List.of(Charge.builder().perOrder(4).build()), 0.01));
    List<Frontier.Point> points =
        Frontier.trace(problem, 6, () -> EFFORT, new JobRunner(2, JobRunner.SERIAL.progress()))
            .points();
    assertEquals(points, Frontier.trace(problem, 6, () -> EFFORT, JobRunner.SERIAL).points());
    assertEquals(8, points.size());
    for (Frontier.Point point : points) {
      double least = leastVolatility(ProblemVariants.withTarget(problem, point.targetReturn()));
      assertEquals(least, point.reachable().volatility(), 1e-5);
      if (point.targetReturn() < 0.085) {
        assertEquals(
            point.targetReturn() / Math.sqrt(0.01 / 0.04 + 0.0025 / 0.09),
            point.classical().volatility(),
            1e-5);
      }
    }
    // Three big lots and nine small ones, less two per-order fees.
    Frontier.Point top = points.get(6);
    assertEquals(0.0945, top.targetReturn(), 4e-4);
    assertEquals(top.reachable().expectedReturn() - 0.008, top.reachable().netReturn(), 1e-12);
    assertEquals(Status.INFEASIBLE, points.get(7).reachable().status());
    assertEquals(0.10, points.get(7).targetReturn(), 1e-4);
  }

  @Test
  void shouldKeepTheDateRatesLotsAndMarketSettingsInEveryVariant() {
    LocalDate day = LocalDate.of(2026, 3, 16);
    Market market =
        new Market(
            "m",
            "USD",
            0,
            List.of(new Asset("BIG", 0.1, 100, null, false, "EUR"), MARKET.asset(1)),
            MARKET.risk(),
            Guards.DEFAULT,
            ZoneId.of("Asia/Tokyo"),
            true);
    Holding lots =
        Holding.of("BIG", List.of(new TaxLot(75, 1, day.minusYears(2)), new TaxLot(25, 4, day)));
    Holding ignored = new Holding("X", 5, 1.0);
    Subscription terms =
        Subscription.builder("i", "m")
            .account(Account.of(700, lots, ignored))
            .targetReturn(0.05)
            .gainsTax(GainsTax.of(0.4, 0.1, 30))
            .unlisted(Unlisted.IGNORE)
            .build();
    Problem problem =
        Problem.of(
            MarketPrices.of(market, Map.of("BIG", 2.0, "SMALL", 1.0, "EUR/USD", 1.5)).on(day),
            terms);
    Problem doubled = ProblemVariants.withCapital(problem, 2_000);

    for (Problem variant :
        List.of(
            doubled,
            ProblemVariants.divisible(problem),
            ProblemVariants.divisible(problem, "BIG"),
            ProblemVariants.withLotsTimes(problem, 2),
            ProblemVariants.classical(problem, 0.05))) {
      assertThat(
              List.of(
                  variant.asOf(),
                  variant.price(0),
                  variant.market().timeZone(),
                  variant.market().sellRemainders(),
                  variant.warnings()))
          .containsExactly(day, 3.0, market.timeZone(), true, problem.warnings());
      assertThat(variant.holding(0).taxLots()).hasSize(2);
      assertThat(SolveSummary.of(variant, EFFORT).status()).isEqualTo(Status.OPTIMAL);
    }
    assertThat(doubled.holding(0).taxLots())
        .containsExactly(new TaxLot(150, 1, day.minusYears(2)), new TaxLot(50, 4, day));
  }

  @Test
  void shouldGiveNoRatioWhenTheClassicalAnswerHasNoRisk() {
    SolveSummary exact =
        new SolveSummary(Status.OPTIMAL, 0.1, 1e-16, 0, 0, 0, Double.NaN, Map.of());
    SolveSummary inLots =
        new SolveSummary(Status.OPTIMAL, 0.1, 0.005, 0, 0, 0, Double.NaN, Map.of());
    assertEquals(Double.NaN, inLots.riskOver(exact));
    assertEquals(0, exact.riskOver(exact));
    assertEquals(-1, exact.riskOver(inLots), 1e-9);
  }

  @Test
  void shouldSaySoWhenNoTargetCanBeMet() {
    Problem problem =
        problem(terms -> terms.limits(Limits.builder().maxWeight(0.1).maxCash(0.1).build()));
    Frontier frontier = Frontier.within(problem, 5, 60_000);
    assertEquals(List.of(), frontier.points());
    assertTrue(FrontierReport.of(problem, frontier).findings().get(0).startsWith("No allocation"));
  }

  @Test
  void shouldBlameTheCoarseLotWhenItKeepsTheAccountFromItsOptimum() {
    Problem problem = problem(terms -> terms);
    LotSensitivity study =
        LotSensitivity.of(
            problem, List.of(2000.0, 200.0, 1000.0), List.of(2.0, 1.0), EFFORT, JobRunner.SERIAL);
    assertEquals(
        List.of("BIG", "SMALL"),
        study.assets().stream().map(LotSensitivity.FreedAsset::symbol).toList());
    assertEquals(leastVolatility(problem), study.actual().volatility(), 1e-5);
    List<LotSensitivity.Case> cases = study.cases();
    assertEquals(
        0.05 / Math.sqrt(0.01 / 0.04 + 0.0025 / 0.09), cases.get(0).solved().volatility(), 1e-5);
    // With 200, only the small lot is affordable, and all must go into it.
    assertEquals(0.3, cases.get(1).solved().volatility(), 1e-9);
    assertEquals(0, cases.get(1).solved().cash(), 1e-9);
    // Twice the lots in twice the account is the same problem.
    assertEquals(cases.get(4).solved().volatility(), cases.get(8).solved().volatility(), 1e-5);
  }

  @Test
  void shouldKeepTheRiskOfAShareWhenLotsOfALotCovarianceAreScaled() {
    Market perLot =
        new Market("m", MARKET.assets(), LotCovariance.of(new double[] {9}, new double[] {1, 4}));
    Problem problem =
        Problem.of(
            perLot, Map.of("BIG", 3.0, "SMALL", 1.0), problem(terms -> terms).subscription());
    double[] shares = {200, 40};
    assertEquals(
        Portfolio.of(problem, shares).variance(),
        Portfolio.of(ProblemVariants.withLotsTimes(problem, 2), shares).variance(),
        1e-9);
  }

  @Test
  void shouldKeepWholeLotsWhenAnInvestedAccountIsResized() {
    Problem resized =
        ProblemVariants.withCapital(
            problem(terms -> terms.account(Account.of(100, new Holding("BIG", 300, 2.0)))), 500);
    assertEquals(Account.of(200, new Holding("BIG", 100, 2.0)), resized.subscription().account());
  }

  @ParameterizedTest
  @CsvSource({"DOWN, 130, 50", "NEAREST, 130, 60", "GREEDY, 230, 50"})
  void shouldKeepAnOddLotWhenRounding(Rounding rounding, double big, double small) {
    Portfolio rounded =
        rounding.apply(
            problem(terms -> terms.account(Account.of(910, new Holding("BIG", 30, null)))),
            Map.of("BIG", 170.0, "SMALL", 56.0));
    assertEquals(List.of(big, small), List.of(rounded.shares(0), rounded.shares(1)));
  }

  @Test
  void shouldMatchEnumerationAndMarkItsOwnAnswerWhenTheFrontierHasAnObjective() {
    Problem problem = problem(StudiesTest::utility);
    Frontier frontier = Frontier.trace(problem, 6, () -> EFFORT, JobRunner.SERIAL);
    Portfolio own = leastLoss(problem).orElseThrow();
    assertEquals(own.expectedReturn(), frontier.ownTarget(), 1e-12);
    for (Frontier.Point point : frontier.points()) {
      double target = point.targetReturn();
      Problem targeted = problem(terms -> utility(terms).targetReturn(target));
      assertEquals(
          leastLoss(targeted).map(Portfolio::objectiveValue).orElse(Double.NaN),
          point.reachable().loss(),
          0.01);
      if (target == frontier.ownTarget()) {
        assertEquals(own.figures().volatility(), point.reachable().volatility(), 1e-12);
        assertEquals(
            target / Math.sqrt(0.01 / 0.04 + 0.0025 / 0.09), point.classical().volatility(), 1e-5);
      }
    }
    assertTrue(FrontierReport.of(problem, frontier).findings().get(1).contains("your objective"));
  }

  @Test
  void shouldRankLotsByTheLossWhenThereIsAnObjective() {
    Problem problem = problem(StudiesTest::utility);
    LotSensitivity study =
        LotSensitivity.of(problem, List.of(1000.0), List.of(1.0), EFFORT, JobRunner.SERIAL);
    assertEquals(leastLoss(problem).orElseThrow().objectiveValue(), study.actual().loss(), 0.01);
    // Divisible, BIG weighs 0.1 / (2 × 3 × 0.04), which is riskier than one lot and still better.
    LotSensitivity.FreedAsset costliest = study.assets().get(0);
    assertEquals("BIG", costliest.symbol());
    assertTrue(costliest.solved().volatility() > study.actual().volatility());
    assertEquals(
        3 * 0.04 * Math.pow(1250 / 3.0 - 300, 2) / 1000,
        study.actual().loss() - costliest.solved().loss(),
        0.02);
    assertTrue(
        LotSensitivityReport.of(problem, study)
            .findings()
            .get(2)
            .startsWith("The lot of BIG costs most"));
  }

  @Test
  void shouldStudyLotsButRefuseAFrontierWhenTheMarketHasPlainSymbols() {
    Problem problem =
        Problem.of(
            new Market("m", List.of(new Asset("A"))),
            Map.of("A", 300.0),
            Subscription.builder("i", "m")
                .cash(1000)
                .benchmark(Map.of("A", 1.0))
                .objective(Objective.of(1))
                .build());
    LotSensitivity study =
        LotSensitivity.of(problem, List.of(1000.0), List.of(1.0), EFFORT, JobRunner.SERIAL);
    assertEquals(100.0 * 100 / 1000 + 0.1, study.actual().loss(), 1e-9);
    assertFalse(ProblemVariants.divisible(problem).market().hasRiskModel());
    assertEquals(
        "expectedReturn",
        assertThrows(InvalidInputException.class, () -> Frontier.within(problem, 5, 60_000))
            .field());
  }

  @Test
  void shouldScaleTheReserveWhenAnAccountIsResized() {
    Problem resized =
        ProblemVariants.withCapital(
            problem(
                terms ->
                    terms.account(Account.of(100, new Holding("BIG", 300, 2.0))).reserve(400.0)),
            1200);
    assertEquals(Account.of(200, new Holding("BIG", 600, 2.0)), resized.subscription().account());
    assertEquals(1200, resized.capital());
  }

  @Test
  void shouldLeaveCashForTheChargesWhenGreedyRoundingHasAnObjective() {
    Map<String, Double> wanted = Map.of("BIG", 300.0, "SMALL", 92.0);
    assertEquals(100, Rounding.GREEDY.apply(problem(terms -> terms), wanted).shares(1));
    assertEquals(90, Rounding.GREEDY.apply(problem(StudiesTest::utility), wanted).shares(1));
  }

  private static Subscription.Builder utility(Subscription.Builder terms) {
    return terms
        .targetReturn(null)
        .objective(Objective.of(3))
        .fees(List.of(Charge.builder().perOrder(1).build()));
  }

  private static Optional<Portfolio> leastLoss(Problem problem) {
    return allowed(problem).min(Comparator.comparingDouble(Portfolio::objectiveValue));
  }

  private static double leastVolatility(Problem problem) {
    return allowed(problem)
        .mapToDouble(portfolio -> portfolio.figures().volatility())
        .min()
        .orElse(Double.NaN);
  }

  private static Stream<Portfolio> allowed(Problem problem) {
    return IntStream.range(0, 4 * 101)
        .mapToObj(
            k -> Portfolio.of(problem, new double[] {100.0 * (k % 4), 10.0 * Math.floorDiv(k, 4)}))
        .filter(portfolio -> portfolio.violations().isEmpty());
  }
}
