package io.rebalancer.history.backtest;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.rebalancer.history.Histories;
import io.rebalancer.history.estimate.Estimator;
import io.rebalancer.history.estimate.MarketTerms;
import io.rebalancer.history.estimate.Spacing;
import io.rebalancer.history.prices.AssetFile;
import io.rebalancer.history.study.JobRunner;
import io.rebalancer.history.study.Rounding;
import io.rebalancer.model.Account;
import io.rebalancer.model.Charge;
import io.rebalancer.model.Holding;
import io.rebalancer.model.InvalidInputException;
import io.rebalancer.model.Limits;
import io.rebalancer.model.Objective;
import io.rebalancer.model.Policy;
import io.rebalancer.model.Side;
import io.rebalancer.model.Status;
import io.rebalancer.model.Subscription;
import io.rebalancer.model.Trade;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class BacktestTest {

  static final int WINDOW = 30;
  static final long NODES = 20_000;

  static Subscription.Builder terms() {
    return Subscription.builder("i", "m")
        .cash(50_000)
        .targetReturn(0.15)
        .fees(List.of(Charge.builder().rate(0.001).min(2).build()), 0.01)
        .taxes(List.of(Charge.builder().side(Side.SELL).rate(0.002).build()), 0.01);
  }

  static Backtest backtest(double[][] prices, Subscription.Builder terms, double cashReturn) {
    return new Backtest(
        Histories.closes(prices),
        terms.build(),
        Estimator.DEFAULT,
        new MarketTerms("m", null, cashReturn, 20, Map.of()),
        WINDOW,
        Spacing.DAILY,
        Spacing.WEEKLY,
        Rounding.NEAREST,
        Baselines.DEFAULT,
        NetLosses.CARRY,
        NODES);
  }

  private static List<StrategyResult> run(double[][] prices, Subscription.Builder terms) {
    return backtest(prices, terms, 0).run(JobRunner.SERIAL);
  }

  @ParameterizedTest
  @ValueSource(ints = {31, 35, 44, 53})
  void shouldChangeNoEarlierDecisionWhenLaterPricesChange(int firstChanged) {
    double[][] prices = Histories.randomWalks(70, 5, 1);
    List<StrategyResult> before = run(prices, terms());
    for (int row = firstChanged; row < prices.length; row++) {
      prices[row][0] *= 1.3;
      prices[row][1] *= 50;
      prices[row][2] = Double.NaN;
    }
    List<StrategyResult> after = run(prices, terms());
    int same = firstChanged - WINDOW;
    for (int i = 0; i < before.size(); i++) {
      assertEquals(before.get(i).days.subList(0, same), after.get(i).days.subList(0, same));
      assertNotEquals(before.get(i).days, after.get(i).days);
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"AUTO", "APPROVE"})
  void shouldGiveTheSameResultsAsWithOrdersOff(Policy.Orders mode) {
    double[][] prices = Histories.randomWalks(45, 5, 3);
    Subscription.Builder terms = terms().objective(Objective.of(2));
    List<StrategyResult> off = run(prices, terms);

    List<StrategyResult> on = run(prices, terms.policy(Policy.DEFAULT.withOrders(mode)));

    assertTrue(off.get(0).days.stream().anyMatch(day -> !day.fills().isEmpty()));
    for (int i = 0; i < off.size(); i++) {
      assertEquals(off.get(i).days, on.get(i).days);
    }
  }

  @Test
  void shouldFillAtTheNextPriceAndPayTheChargesWhenOrdersAreOpen() {
    double[][] prices = Histories.randomWalks(60, 5, 2);
    List<StrategyResult> results = run(prices, terms());
    for (StrategyResult result : results) {
      double cash = 50_000;
      double[] held = new double[5];
      for (int t = 0; t < result.days.size(); t++) {
        double[] quotes = prices[WINDOW + t];
        StrategyResult.Day day = result.days.get(t);
        for (Trade fill : day.fills()) {
          int asset = fill.symbol().charAt(0) - 'A';
          double traded = fill.side() == Side.BUY ? fill.shares() : -fill.shares();
          double value = fill.shares() * quotes[asset];
          assertEquals(0, traded % 20, 0.0);
          held[asset] += traded;
          cash -=
              traded * quotes[asset]
                  + Math.max(2, 0.001 * value)
                  + (traded < 0 ? 0.002 * value : 0);
        }
        assertTrue(cash >= 0);
        assertEquals(
            cash + IntStream.range(0, 5).mapToDouble(i -> held[i] * quotes[i]).sum(),
            day.value(),
            1e-4);
      }
      assertEquals(List.of(), result.days.get(0).fills());
      assertFalse(result.days.get(1).fills().isEmpty());
    }
    StrategyResult ours = results.get(0);
    assertEquals(orders(ours.days.get(0).decision().trades()), orders(ours.days.get(1).fills()));
    assertEquals(0, ours.rulesBroken());
    assertTrue(results.get(1).rulesBroken() > 0);
    assertEquals(5, results.get(3).total(fill -> 1));
  }

  @Test
  void shouldGiveTheSameResultsWhenThreadsDiffer() {
    Backtest backtest = backtest(Histories.randomWalks(140, 4, 3), terms(), 0.02);
    assertEquals(
        BacktestReport.of(backtest, backtest.run(JobRunner.SERIAL)),
        BacktestReport.of(backtest, backtest.run(new JobRunner(3, JobRunner.SERIAL.progress()))));
  }

  @Test
  void shouldCutPurchasesToTheCashWhenPricesRiseOvernight() {
    double[][] prices = Histories.randomWalks(33, 3, 4);
    Arrays.setAll(prices[31], i -> 1.5 * prices[30][i]);
    StrategyResult.Day day = run(prices, terms()).get(3).days.get(1);
    assertTrue(day.cash() >= 0 && day.cash() < 20 * prices[31][2] * 1.001, "cash " + day.cash());
  }

  @Test
  void shouldEarnInterestAndNothingElseWhenTheTargetIsOutOfReach() {
    StrategyResult ours =
        backtest(Histories.randomWalks(60, 3, 5), terms().targetReturn(50.0), 0.03)
            .run(JobRunner.SERIAL)
            .get(0);
    assertEquals(30, ours.decisions(decision -> decision.status() == Status.INFEASIBLE));
    assertEquals(0.03, ours.yearlyReturn(), 1e-9);
  }

  @Test
  void shouldGoOnWhenAssetsAreListedAndDelisted() {
    double[][] prices = Histories.randomWalks(130, 14, 6);
    Histories.blank(prices, 0, 50, 130);
    Histories.blank(prices, 1, 0, 60);
    Histories.blank(prices, 2, 0, 60);
    Subscription.Builder terms =
        terms()
            .cash(500_000)
            .limits(Limits.builder().exclude(List.of("B")).build())
            .fees(List.of(Charge.builder().symbols(List.of("A", "C")).perOrder(1).build()), 0.01);
    List<StrategyResult> results = run(prices, terms);
    StrategyResult equal = results.get(2);
    assertTrue(equal.warnings.get(0).startsWith("A had too few prices"), equal.warnings.toString());
    assertEquals(
        0,
        equal.total(
            fill ->
                !fill.symbol().equals("A")
                    ? 0
                    : fill.side() == Side.BUY ? fill.shares() : -fill.shares()));
    assertEquals(0, equal.total(fill -> fill.symbol().equals("B") ? 1 : 0));
    assertTrue(equal.total(fill -> fill.symbol().equals("C") ? 1 : 0) > 0);
    assertEquals(0, results.get(0).decisions(decision -> decision.status() == Status.WAITING));
  }

  @Test
  void shouldSayWhyItHeldWhenTooManyPricesAreMissing() {
    double[][] prices = Histories.randomWalks(90, 4, 6);
    Histories.blank(prices, 0, 80, 83);
    StrategyResult result = run(prices, terms()).get(0);
    assertEquals(3, result.decisions(decision -> decision.status() == Status.HOLD));
    assertTrue(
        result.warnings.get(0).startsWith("At 3 of the decisions"), result.warnings.toString());
  }

  @Test
  void shouldNotChurnEqualWeightsWhenPricesWobbleWithinALot() {
    double[][] prices = new double[90][4];
    for (int row = 0; row < prices.length; row++) {
      for (int asset = 0; asset < 4; asset++) {
        prices[row][asset] = 100 + 0.1 * ((row + asset) % 4);
      }
    }
    List<StrategyResult> results = run(prices, terms().cash(21_000));
    assertEquals(4, results.get(2).total(fill -> 1));
  }

  @Test
  void shouldRefuseAnAccountWhenItIsWorthNothing() {
    double[][] prices = Histories.randomWalks(40, 2, 1);
    String message =
        assertThrows(InvalidInputException.class, () -> run(prices, terms().cash(0))).getMessage();
    assertTrue(message.contains("capital above 0"), message);
  }

  @Test
  void shouldSaySoWhenPartOfTheBenchmarkIsNotListedYet() {
    double[][] prices = Histories.randomWalks(40, 2, 1);
    Histories.blank(prices, 1, 0, 30);
    StrategyResult result = run(prices, terms().benchmark(Map.of("A", 0.5, "B", 0.5))).get(0);
    assertEquals(
        List.of("While B had too few prices, its benchmark weight counted as cash."),
        result.warnings);
  }

  @Test
  void shouldSellOutCleanlyWhenAssetsAreDivisible() {
    AssetFile.Terms divisible = new AssetFile.Terms(null, null, null, true);
    MarketTerms fractions =
        new MarketTerms("m", null, 0, 1, Map.of("A", divisible, "B", divisible, "C", divisible));
    Subscription terms =
        terms().account(Account.of(1_000, new Holding("A", 1000 / 3.0, null))).build();
    Backtest backtest =
        new Backtest(
            Histories.closes(Histories.randomWalks(90, 4, 7)),
            terms,
            Estimator.DEFAULT,
            fractions,
            WINDOW,
            Spacing.DAILY,
            Spacing.DAILY,
            Rounding.GREEDY,
            Baselines.DEFAULT,
            NetLosses.CARRY,
            NODES);
    List<StrategyResult> results = backtest.run(JobRunner.SERIAL);
    results.forEach(result -> result.days.forEach(day -> assertTrue(day.cash() >= -1e-6)));
    assertTrue(results.get(0).total(fill -> fill.side() == Side.SELL ? 1 : 0) > 0);
    assertEquals(0, results.get(3).total(fill -> 1));
  }

  @Test
  void shouldWorkOutTheFiguresWhenValuesAreKnown() {
    Trade fill = new Trade("A", Side.BUY, 1, 1, 60, 0.9, 0.3);
    LocalDate start = LocalDate.of(2020, 1, 1);
    List<StrategyResult.Day> days =
        List.of(
            new StrategyResult.Day(start, 100, 100, 0, 0, List.of(), null),
            new StrategyResult.Day(start.plusYears(2), 120, 60, 0, 0, List.of(fill), null),
            new StrategyResult.Day(start.plusYears(4), 90, 0, 0, 0, List.of(), null));
    StrategyResult result = new StrategyResult(Strategy.REBALANCER, days, List.of(), 0.5, null);
    assertArrayEquals(
        new double[] {Math.pow(0.9, 0.25) - 1, 0.225, 0.25, 0.125, 0.0025, 0.5},
        new double[] {
          result.yearlyReturn(),
          result.volatility(),
          result.maxDrawdown(),
          result.turnover(),
          result.yearlyCosts(),
          result.averageCash()
        },
        1e-12);
    assertEquals(0.25, result.yearlyOrders(), 1e-12);
    assertEquals(0, result.afterFirstFills().turnover());
    List<StrategyResult.Day> idle =
        days.stream()
            .map(day -> new StrategyResult.Day(day.day(), 100, 100, 0, 0, List.of(), null))
            .toList();
    assertEquals(
        0.225 / 2,
        result.standardErrorAgainst(new StrategyResult(Strategy.BANDS, idle, List.of(), 0.5, null)),
        1e-12);
  }

  @Test
  void shouldRefuseASymbolWhenItIsNowhereInTheHistory() {
    Subscription.Builder terms = terms().limits(Limits.builder().exclude(List.of("ZZ")).build());
    assertTrue(
        assertThrows(
                InvalidInputException.class,
                () -> backtest(Histories.randomWalks(40, 2, 8), terms, 0))
            .getMessage()
            .contains("ZZ"));
  }

  static List<String> orders(List<Trade> trades) {
    return trades.stream()
        .map(trade -> trade.side() + " " + trade.shares() + " " + trade.symbol())
        .toList();
  }

  @Test
  void shouldNameTheDayWhenAnUnadjustedSplitIsBookedButNotASpike() {
    double[][] prices = Histories.randomWalks(60, 12, 1);
    for (int row = 40; row < prices.length; row++) {
      prices[row][0] = prices[39][0] / (row < 50 ? 3.1 : 2.9);
    }
    prices[45][1] *= 100;

    List<String> booked =
        run(prices, terms()).get(0).warnings.stream().filter(w -> w.contains("booked")).toList();

    assertEquals(1, booked.size(), booked.toString());
    assertTrue(booked.get(0).startsWith("A never came back"), booked.toString());
    assertTrue(booked.get(0).contains(Histories.closes(prices).table().day(50).toString()));
  }
}
