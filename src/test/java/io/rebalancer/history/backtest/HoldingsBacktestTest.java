package io.rebalancer.history.backtest;

import static io.rebalancer.history.backtest.PlainBacktests.constant;
import static io.rebalancer.history.backtest.PlainBacktests.fills;
import static io.rebalancer.history.backtest.PlainBacktests.run;
import static io.rebalancer.history.backtest.PlainBacktests.tracking;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.rebalancer.history.Histories;
import io.rebalancer.history.estimate.ClosingPrices;
import io.rebalancer.history.estimate.MarketTerms;
import io.rebalancer.history.prices.AssetFile;
import io.rebalancer.history.prices.PriceTable;
import io.rebalancer.model.Charge;
import io.rebalancer.model.GainsTax;
import io.rebalancer.model.Holding;
import io.rebalancer.model.InvalidInputException;
import io.rebalancer.model.Limits;
import io.rebalancer.model.Subscription;
import io.rebalancer.model.Trade;
import io.rebalancer.model.Unlisted;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Remainders, holdings outside the market, and assets in other currencies. */
class HoldingsBacktestTest {

  @ParameterizedTest
  @EnumSource(names = "BUY_AND_HOLD", mode = EnumSource.Mode.EXCLUDE)
  void shouldSellAnExcludedRemainderWhenTheMarketAllowsIt(Strategy strategy) {
    Subscription.Builder terms =
        tracking("B", new Holding("A", 5.123456781, 20.0))
            .limits(Limits.builder().exclude(List.of("A")).build());
    MarketTerms market = new MarketTerms("m", null, 0, 10, Map.of(), true);
    Backtest backtest =
        PlainBacktests.of(Histories.closes(constant(10, 20, 10)), terms, market, NetLosses.CARRY);
    assertEquals(
        List.of("2024-01-09 SELL 5.123456781 A", "2024-01-09 BUY 10.0 B"),
        fills(run(strategy, backtest)));
  }

  @Test
  void shouldLeaveAnUnlistedHoldingOutOnlyWhenAskedTo() {
    Subscription.Builder terms =
        tracking("A", new Holding("A", 10, 10.0), new Holding("PRIVATE", 50, 1.0))
            .gainsTax(GainsTax.of(0.4, 0.2, 30));
    assertThrows(
        InvalidInputException.class,
        () -> PlainBacktests.of(constant(12, 20), terms, NetLosses.CARRY));
    terms.unlisted(Unlisted.IGNORE);
    StrategyResult result =
        run(Strategy.REBALANCER, PlainBacktests.of(constant(12, 20), terms, NetLosses.CARRY));
    assertEquals(new AfterTax(List.of(), 200, 200 - 0.4 * 100), result.afterTax());
    assertTrue(result.warnings.toString().contains("PRIVATE"), result.warnings.toString());
  }

  /** The share costs 20 dollars, and then 25 because its currency rises. */
  @ParameterizedTest
  @CsvSource({
    "EUR, 16, EUR/USD, 1.25, 1.5625",
    "JPY, 2500, USD/JPY, 125, 100",
    "GBp, 1600, GBP/USD, 1.25, 1.5625"
  })
  void shouldBookTradesAndGainsInTheMarketsCurrency(
      String currency, double price, String pair, double firstRate, double lastRate) {
    double[][] prices = constant(12, price, firstRate);
    prices[11][1] = lastRate;
    PriceTable table = Histories.table(prices).withPrices(List.of("A", pair), prices);
    MarketTerms market =
        new MarketTerms(
            "m", "USD", 0, 1, Map.of("A", new AssetFile.Terms(null, null, null, false, currency)));
    Subscription.Builder terms =
        tracking("A")
            .cash(2_005)
            .fees(List.of(Charge.builder().perOrder(4).build()))
            .gainsTax(GainsTax.of(0.4, 0.2, 30));
    Backtest backtest =
        PlainBacktests.of(
            ClosingPrices.of(table, null, note -> {}), terms, market, NetLosses.CARRY);
    for (Strategy strategy :
        List.of(Strategy.REBALANCER, Strategy.CALENDAR, Strategy.BUY_AND_HOLD)) {
      StrategyResult result = run(strategy, backtest);
      assertEquals(List.of("2024-01-09 BUY 100.0 A"), fills(result));
      assertEquals(2_000, result.total(Trade::value), 1e-6);
      assertEquals(4, result.total(Trade::fee), 1e-6);
      assertEquals(2_501, result.finalValue(), 1e-6);
      assertEquals(2_497 - 0.4 * (2_496 - 2_004), result.afterTax().valueAfterSale(), 1e-6);
    }
  }
}
