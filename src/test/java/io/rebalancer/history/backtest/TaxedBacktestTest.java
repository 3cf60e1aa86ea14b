package io.rebalancer.history.backtest;

import static io.rebalancer.history.backtest.PlainBacktests.FIRST_DAY;
import static io.rebalancer.history.backtest.PlainBacktests.FIRST_ROW;
import static io.rebalancer.history.backtest.PlainBacktests.constant;
import static io.rebalancer.history.backtest.PlainBacktests.fills;
import static io.rebalancer.history.backtest.PlainBacktests.run;
import static io.rebalancer.history.backtest.PlainBacktests.tracking;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.rebalancer.history.Histories;
import io.rebalancer.history.backtest.TaxYear.Gains;
import io.rebalancer.history.study.JobRunner;
import io.rebalancer.model.Account;
import io.rebalancer.model.Charge;
import io.rebalancer.model.GainsTax;
import io.rebalancer.model.Holding;
import io.rebalancer.model.InvalidInputException;
import io.rebalancer.model.Limits;
import io.rebalancer.model.Objective;
import io.rebalancer.model.Relief;
import io.rebalancer.model.Side;
import io.rebalancer.model.Subscription;
import io.rebalancer.model.TaxLot;
import io.rebalancer.model.Trade;
import java.time.LocalDate;
import java.time.MonthDay;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class TaxedBacktestTest {
  private static final GainsTax TAX = GainsTax.of(0.4, 0.2, 30);
  private static final LocalDate LONG_AGO = LocalDate.of(2020, 1, 2);
  private static final LocalDate LATELY = FIRST_DAY.minusDays(3);

  private static Holding lotsOfA(TaxLot... lots) {
    return Holding.of("A", List.of(lots));
  }

  /** It must swap 100 A at 20 for 200 B at 10. Its tax year ends on 31 January. */
  private static Subscription.Builder swapping(double basis) {
    return tracking("B", lotsOfA(new TaxLot(100, basis, LONG_AGO)))
        .limits(Limits.builder().exclude(List.of("A")).build())
        .yearStart(MonthDay.of(2, 1))
        .gainsTax(TAX);
  }

  @ParameterizedTest
  @CsvSource({"CARRY, 4790", "REFUND, 4891.25"})
  void shouldTaxTheFinalSaleByTermWhenNothingWasSoldBefore(NetLosses netLosses, double left) {
    double[][] prices = constant(10, 20);
    prices[9][0] = 25;
    // After the fee of 12.50, the lots gain 1,493.75 long-term and lose 506.25 short-term.
    Subscription.Builder terms =
        tracking("A", lotsOfA(new TaxLot(100, 10, LONG_AGO), new TaxLot(100, 30, LATELY)))
            .fees(List.of(Charge.builder().perOrder(12.5).build()))
            .gainsTax(TAX);
    StrategyResult result = run(Strategy.BUY_AND_HOLD, PlainBacktests.of(prices, terms, netLosses));
    assertEquals(5_000, result.afterTax().value());
    assertEquals(left, result.afterTax().valueAfterSale(), 1e-6);
    assertEquals(List.of(), fills(result));
  }

  @ParameterizedTest
  @EnumSource(names = "BUY_AND_HOLD", mode = EnumSource.Mode.EXCLUDE)
  void shouldSellSharesToPayTheTaxWhenTheWindowAfterTheYearHasClosed(Strategy strategy) {
    StrategyResult result =
        run(strategy, PlainBacktests.of(constant(55, 20, 10), swapping(10), NetLosses.CARRY));
    // The window of 31 January ends on Friday 1 March, and the tax is paid on Monday.
    assertEquals(
        List.of("2024-01-09 SELL 100.0 A", "2024-01-09 BUY 200.0 B", "2024-03-05 SELL 20.0 B"),
        fills(result));
    assertEquals(
        new AfterTax(
            List.of(
                new TaxYear(LocalDate.of(2023, 2, 1), new Gains(0, 1_000, 0), 200, Gains.NONE),
                new TaxYear(LocalDate.of(2024, 2, 1), Gains.NONE, 0, Gains.NONE)),
            1_800,
            1_800),
        result.afterTax());
    assertEquals(1_800, result.finalValue());
    assertEquals(Math.pow(0.9, 1 / result.years()) - 1, result.returnAfterTax(), 1e-12);
    assertEquals(0, result.yearlyReturn(), 1e-12);
    assertEquals(0, result.maxDrawdown(), 1e-12);
    assertEquals(0, result.trackingError(), 1e-12);
  }

  @Test
  void shouldDeductTheTaxWhenItIsOwedButNotYetPaid() {
    StrategyResult result =
        run(
            Strategy.REBALANCER,
            PlainBacktests.of(constant(10, 20, 10), swapping(10), NetLosses.CARRY));
    assertEquals(2_000, result.finalValue());
    assertEquals(1_800, result.afterTax().value());
  }

  @Test
  void shouldKeepTheReserveWhenTheTaxIsPaid() {
    Subscription.Builder terms =
        swapping(10)
            .account(Account.of(500, lotsOfA(new TaxLot(100, 10, LONG_AGO))))
            .reserve(500.0);
    StrategyResult result =
        run(Strategy.REBALANCER, PlainBacktests.of(constant(55, 20, 10), terms, NetLosses.CARRY));
    assertEquals("2024-03-05 SELL 20.0 B", fills(result).get(2));
    assertEquals(1_800, result.finalValue());
  }

  @ParameterizedTest
  @CsvSource({"CARRY, 2000, 1000, 2120", "REFUND, 2200, 0, 2279.2"})
  void shouldCarryOrRefundANetLoss(
      NetLosses netLosses, double value, double unused, double afterSale) {
    double[][] prices = constant(55, 20, 10);
    prices[54][1] = 10.6;
    StrategyResult result =
        run(Strategy.REBALANCER, PlainBacktests.of(prices, swapping(30), netLosses));
    // B gains 6%. The carried loss covers that, and after a refund 40% of it is tax.
    assertEquals(1.06 * value, result.afterTax().value(), 1e-6);
    assertEquals(unused, result.afterTax().carriedLoss(), 1e-6);
    assertEquals(afterSale, result.afterTax().valueAfterSale(), 1e-6);
  }

  @Test
  void shouldSellTheAdvisedLotWhenTheFillPriceWouldChooseAnother() {
    double[][] prices = constant(FIRST_ROW + 2, 20);
    prices[FIRST_ROW + 1][0] = 25;
    // The tax on a share of each lot is 1 and 0.40 at 20, but 2 and 2.40 at 25.
    Subscription.Builder terms =
        tracking("A", lotsOfA(new TaxLot(100, 15, LONG_AGO), new TaxLot(100, 19, LATELY)))
            .reserve(1_000.0)
            .gainsTax(TAX.withRelief(Relief.LEAST_TAX));
    StrategyResult result =
        run(Strategy.REBALANCER, PlainBacktests.of(prices, terms, NetLosses.CARRY));
    assertEquals(new Gains(50 * 6, 0, 0), result.afterTax().gains());
  }

  @Test
  void shouldReportAWashedLossAndRecoverItInTheFinalSale() {
    Subscription.Builder terms =
        tracking("A", lotsOfA(new TaxLot(100, 30, LONG_AGO), new TaxLot(40, 20, LATELY)))
            .objective(Objective.of(1_000).withTaxWeight(0))
            .reserve(2_000.0)
            .gainsTax(TAX);
    StrategyResult result =
        run(Strategy.REBALANCER, PlainBacktests.of(constant(10, 20), terms, NetLosses.REFUND));
    assertEquals(new Gains(0, -600, 400), result.afterTax().gains());
    assertEquals(800 + 0.2 * 600, result.afterTax().value(), 1e-6);
    assertEquals(800 + 0.2 * 1_000, result.afterTax().valueAfterSale(), 1e-6);
  }

  @ParameterizedTest
  @EnumSource(names = {"REBALANCER", "PAPER", "BANDS", "CLASSICAL"})
  void shouldWaitOutALossSaleFromBeforeTheTest(Strategy strategy) {
    Subscription.Builder terms =
        tracking("A").cash(2_000).gainsTax(TAX).lossSales(Map.of("A", FIRST_DAY));
    assertEquals(
        List.of("2024-02-09 BUY 100.0 A"),
        fills(run(strategy, PlainBacktests.of(constant(40, 20), terms, NetLosses.CARRY))));
  }

  @Test
  void shouldTakeTheFirstDaysPriceWhenAHoldingHasNoBasis() {
    double[][] prices = constant(10, 25);
    prices[FIRST_ROW][0] = 20;
    Subscription.Builder terms = tracking("A", new Holding("A", 100, null)).gainsTax(TAX);
    StrategyResult result =
        run(Strategy.BUY_AND_HOLD, PlainBacktests.of(prices, terms, NetLosses.CARRY));
    assertEquals(2_500 - 0.4 * 500, result.afterTax().valueAfterSale(), 1e-6);
  }

  @Test
  void shouldRefuseALotThatIsAcquiredAfterTheStart() {
    Subscription.Builder terms =
        tracking("A", lotsOfA(new TaxLot(1, 20, FIRST_DAY.plusDays(1)))).gainsTax(TAX);
    String error =
        assertThrows(
                InvalidInputException.class,
                () -> PlainBacktests.of(constant(10, 20), terms, NetLosses.CARRY))
            .getMessage();
    assertTrue(error.contains("acquired") && error.contains("2024-01-08"), error);
  }

  /** At one rate, with refunds, the tax is that share of the profit, however it was realised. */
  @ParameterizedTest
  @EnumSource
  void shouldTaxEveryStrategysWholeProfitOnce(Relief relief) {
    double[][] prices = Histories.randomWalks(90, 3, relief.name().hashCode());
    Subscription.Builder terms =
        tracking("A")
            .cash(50_000)
            .benchmark(Map.of("A", 0.5, "B", 0.3, "C", 0.2))
            .fees(List.of(Charge.builder().rate(0.001).build()))
            .yearStart(MonthDay.of(3, 1))
            .gainsTax(GainsTax.of(0.25, 0.25, 10).withRelief(relief));
    List<StrategyResult> results =
        PlainBacktests.of(prices, terms, NetLosses.REFUND).run(JobRunner.SERIAL);
    for (StrategyResult result : results) {
      double profit = result.total(fill -> profit(fill, prices[prices.length - 1]));
      assertEquals(
          50_000 + 0.75 * profit, result.afterTax().valueAfterSale(), 1e-4, result.label());
    }
    assertTrue(results.get(0).days.stream().anyMatch(day -> day.taxPaid() != 0));
  }

  /** What a fill has earned by the final sale, after its own fee and its part of that sale's. */
  private static double profit(Trade fill, double[] lastPrices) {
    double atEnd = 0.999 * fill.shares() * lastPrices[fill.symbol().charAt(0) - 'A'];
    return (fill.side() == Side.BUY ? atEnd - fill.value() : fill.value() - atEnd) - fill.fee();
  }
}
