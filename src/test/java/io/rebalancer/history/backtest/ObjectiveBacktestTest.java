package io.rebalancer.history.backtest;

import static io.rebalancer.history.backtest.BacktestTest.WINDOW;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.rebalancer.history.Histories;
import io.rebalancer.history.estimate.Estimator;
import io.rebalancer.history.estimate.MarketTerms;
import io.rebalancer.history.estimate.Spacing;
import io.rebalancer.history.study.JobRunner;
import io.rebalancer.history.study.Rounding;
import io.rebalancer.model.Charge;
import io.rebalancer.model.InvalidInputException;
import io.rebalancer.model.Limits;
import io.rebalancer.model.Objective;
import io.rebalancer.model.Subscription;
import io.rebalancer.model.Tolerance;
import io.rebalancer.model.Trade;
import io.rebalancer.model.YearToDate;
import java.time.MonthDay;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ObjectiveBacktestTest {

  private static final Map<String, Double> MIX = Map.of("A", 0.6, "B", 0.3, "C", 0.1);

  private static Subscription.Builder terms() {
    return Subscription.builder("i", "m")
        .cash(50_000)
        .objective(Objective.of(3))
        .fees(List.of(Charge.builder().rate(0.001).min(2).build()));
  }

  private static Subscription.Builder tracker() {
    return terms().benchmark(MIX).objective(Objective.of(50));
  }

  private static Backtest backtest(
      double[][] prices, Subscription.Builder terms, Estimator estimator, double cashReturn) {
    return new Backtest(
        Histories.closes(prices),
        terms.build(),
        estimator,
        new MarketTerms("m", null, cashReturn, 1, Map.of()),
        WINDOW,
        Spacing.DAILY,
        Spacing.MONTHLY,
        Rounding.NEAREST,
        Baselines.DEFAULT,
        NetLosses.CARRY,
        BacktestTest.NODES);
  }

  private static List<StrategyResult> run(double[][] prices, Subscription.Builder terms) {
    return backtest(prices, terms, Estimator.DEFAULT, 0).run(JobRunner.SERIAL);
  }

  private static StrategyResult run(
      Strategy strategy, double[][] prices, Subscription.Builder terms) {
    return backtest(prices, terms, Estimator.DEFAULT, 0)
        .run(List.of(strategy), JobRunner.SERIAL)
        .get(0);
  }

  private static List<String> daysWithFills(StrategyResult result) {
    return result.days.stream()
        .filter(day -> !day.fills().isEmpty())
        .map(day -> day.day().toString())
        .toList();
  }

  /** Three shares at 100, of which A steps to 120 at row 50 (2024-03-11) and to 160 at row 100. */
  private static double[][] steps() {
    double[][] prices = new double[140][];
    Arrays.setAll(prices, row -> new double[] {row < 50 ? 100 : row < 100 ? 120 : 160, 100, 100});
    return prices;
  }

  private static StrategyResult followSteps(Strategy strategy) {
    Subscription.Builder terms = tracker().objective(Objective.of(1)).fees(List.of());
    return backtest(steps(), terms, Estimator.DEFAULT.withoutRiskModel(), 0)
        .run(List.of(strategy), JobRunner.SERIAL)
        .get(0);
  }

  @Test
  void shouldTradeAtTheStartOfEachQuarterWhenTheStrategyIsTheCalendar() {
    StrategyResult calendar = followSteps(Strategy.CALENDAR);
    assertEquals(List.of("2024-02-13", "2024-04-02", "2024-07-02"), daysWithFills(calendar));
    // 56,000 at 60/30/10 is 280, 168 and 56 shares, from 300, 150 and 50.
    assertEquals(
        List.of("SELL 20.0 A", "BUY 18.0 B", "BUY 6.0 C"),
        BacktestTest.orders(calendar.days.get(66 - WINDOW).fills()));
  }

  @Test
  void shouldTradeOnlyPastFivePointsWhenTheStrategyIsBands() {
    // A weighs 64.3% at 120, and 70.6% at 160, where 68,000 is 255, 204 and 68 shares.
    StrategyResult bands = followSteps(Strategy.BANDS);
    assertEquals(List.of("2024-02-13", "2024-05-21"), daysWithFills(bands));
    assertEquals(
        List.of("SELL 45.0 A", "BUY 54.0 B", "BUY 18.0 C"),
        BacktestTest.orders(bands.days.get(101 - WINDOW).fills()));
  }

  @Test
  void shouldMeasureTheTrackingErrorWhenAWeightHasDrifted() {
    // Of 108 periods, only the second step differs: by a third of the 4.3 points of drift.
    double active = (36.0 / 56 - 0.6) / 3;
    assertEquals(
        active * Math.sqrt(252.0 / 108), followSteps(Strategy.BANDS).trackingError(), 1e-9);
    assertEquals(0, followSteps(Strategy.REBALANCER).trackingError(), 1e-9);
  }

  @ParameterizedTest
  @ValueSource(ints = {31, 44, 45, 66})
  void shouldChangeNoEarlierDecisionOfAnyStrategyWhenLaterPricesChange(int firstChanged) {
    for (Subscription.Builder terms : List.of(terms(), tracker())) {
      double[][] prices = Histories.randomWalks(75, 4, 1);
      List<StrategyResult> before = run(prices, terms);
      for (int row = firstChanged; row < prices.length; row++) {
        prices[row][0] *= 1.3;
        prices[row][1] *= 0.6;
      }
      List<StrategyResult> after = run(prices, terms);
      int same = firstChanged - WINDOW;
      assertEquals(Strategy.values().length, before.size());
      for (int i = 0; i < before.size(); i++) {
        assertEquals(before.get(i).days.subList(0, same), after.get(i).days.subList(0, same));
        assertNotEquals(before.get(i).days, after.get(i).days);
      }
    }
  }

  @Test
  void shouldPayFarLessThanThePapersModelWhenItFollowsTheObjective() {
    double[][] prices = Histories.randomWalks(200, 3, 2);
    StrategyResult objective = run(Strategy.REBALANCER, prices, tracker()).afterFirstFills();
    StrategyResult paper = run(Strategy.PAPER, prices, tracker()).afterFirstFills();
    assertTrue(
        objective.yearlyOrders() > 0 && 10 * objective.yearlyOrders() < paper.yearlyOrders());
    assertTrue(5 * objective.yearlyCosts() < paper.yearlyCosts());
    assertTrue(objective.trackingError() < 0.005);
  }

  @Test
  void shouldGiveThePapersModelTheSameAimWhenTheObjectiveWeighsTheReturn() {
    // Least variance alone would hold nothing but cash.
    double[][] prices = Histories.randomWalks(60, 4, 3);
    double cash = run(Strategy.REBALANCER, prices, terms()).averageCash();
    assertTrue(cash < 0.5);
    assertEquals(cash, run(Strategy.PAPER, prices, terms()).averageCash(), 0.02);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.03, -0.03})
  void shouldLeaveTheReserveOutWhenAnyStrategyTradesOrEarnsInterest(double cashReturn) {
    double[][] prices = Histories.randomWalks(70, 3, 4);
    Subscription.Builder plain = tracker().limits(Limits.builder().minCash(0.1).build());
    List<StrategyResult> without =
        backtest(prices, plain, Estimator.DEFAULT, cashReturn).run(JobRunner.SERIAL);
    List<StrategyResult> with =
        backtest(prices, plain.cash(70_000).reserve(20_000.0), Estimator.DEFAULT, cashReturn)
            .run(JobRunner.SERIAL);
    for (int i = 0; i < with.size(); i++) {
      assertEquals(
          without.get(i).finalValue(), with.get(i).finalValue(), 1e-4, with.get(i).label());
      assertTrue(with.get(i).days.stream().allMatch(day -> day.cash() >= 0));
    }
  }

  @Test
  void shouldKeepTheYearsTotalsUntilItEndsWhenTheMarketGainsAnAsset() {
    double[][] prices = Histories.randomWalks(110, 4, 5);
    Histories.blank(prices, 3, 0, 25);
    Limits limits =
        Limits.builder()
            .assets(Map.of("D", new Limits.AssetBand(0, 0.1)))
            .perYear(new Limits.PerYear(null, null, 20_000.0))
            .build();
    Subscription.Builder terms =
        tracker()
            .limits(limits)
            .yearToDate(new YearToDate(0, 0, 15_000))
            .yearStart(MonthDay.of(5, 1));
    StrategyResult result = run(Strategy.REBALANCER, prices, terms);
    Map<Boolean, Double> turnover =
        result.days.stream()
            .collect(
                Collectors.partitioningBy(
                    day -> day.day().getMonthValue() >= 5,
                    Collectors.summingDouble(day -> day.total(Trade::value))));
    // Orders fill a day after they are sized.
    assertEquals(5_000, turnover.get(false), 200);
    assertEquals(20_000, turnover.get(true), 800);
  }

  @Test
  void shouldTradeNoBarredSideWhenLimitsNameAssetsThatJoinLater() {
    double[][] prices = Histories.randomWalks(110, 5, 6);
    Histories.blank(prices, 3, 0, 25);
    Histories.blank(prices, 4, 0, 25);
    Limits limits =
        Limits.builder()
            .noBuy(List.of("B", "D"))
            .noSell(List.of("A", "E"))
            .assets(Map.of("E", new Limits.AssetBand(0.05, null)))
            .build();
    List<StrategyResult> results = run(prices, tracker().limits(limits));
    for (StrategyResult result : results) {
      Set<String> traded =
          result.days.stream()
              .flatMap(day -> day.fills().stream())
              .map(fill -> fill.side() + " " + fill.symbol())
              .collect(Collectors.toSet());
      assertTrue(
          Collections.disjoint(traded, Set.of("BUY B", "BUY D", "SELL A", "SELL E")),
          result.label() + traded);
      assertEquals(
          result.strategy != Strategy.BUY_AND_HOLD, traded.contains("BUY E"), result.label());
    }
  }

  @Test
  void shouldHoldCashWhenNoAssetOfTheBenchmarkIsListedYet() {
    double[][] prices = Histories.randomWalks(40, 2, 7);
    Histories.blank(prices, 1, 0, 30);
    assertEquals(
        1, run(Strategy.REBALANCER, prices, tracker().benchmark(Map.of("B", 1.0))).averageCash());
  }

  @Test
  void shouldForceFewerTradesWhenThereIsATolerance() {
    double[][] prices = Histories.randomWalks(90, 3, 8);
    Subscription.Builder terms = tracker().limits(Limits.builder().maxWeight(0.5).build());
    double strict = run(Strategy.REBALANCER, prices, terms).yearlyOrders();
    double tolerant =
        run(Strategy.REBALANCER, prices, terms.tolerance(new Tolerance(0.02, 0))).yearlyOrders();
    assertTrue(tolerant < strict, tolerant + " against " + strict);
  }

  @Test
  void shouldNameTheCovarianceWhenAWholePortfolioHasNoRiskModel() {
    String message =
        assertThrows(
                InvalidInputException.class,
                () -> backtest(steps(), terms(), Estimator.DEFAULT.withoutRiskModel(), 0))
            .getMessage();
    assertTrue(message.contains("covariance"), message);
  }
}
