package io.rebalancer.solver;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.rebalancer.model.Account;
import io.rebalancer.model.Asset;
import io.rebalancer.model.Market;
import io.rebalancer.model.MarketPrices;
import io.rebalancer.model.Portfolio;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Subscription;
import io.rebalancer.model.tax.GainsCurve;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** The curve that the searches use, against the sale that a portfolio works out lot by lot. */
class GainsCurvePropertiesTest {
  private static final double SHARES = 100;
  private static final double PRICE = 50;

  @Test
  void shouldMatchLotByLotSaleWhenAnyNumberOfSharesIsSold() {
    Seeds.forEach(
        3000,
        GainsCurvePropertiesTest::oneHolding,
        (problem, seed) -> {
          GainsCurve curve = GainsCurve.of(problem, 0);
          for (double sold = 0; sold <= SHARES; sold += 1.25) {
            Portfolio sale = Portfolio.of(problem, new double[] {SHARES - sold});
            assertEquals(sale.realisedGain(), curve.gainOn(sold), 1e-9, "gain on " + sold);
            assertEquals(sale.gainsTax(), curve.taxOn(sold), 1e-9, "tax on " + sold);
          }
          assertTrue(curve.size() <= 1 + 6 * problem.holding(0).lots().size());
        });
  }

  private static Problem oneHolding(long seed) {
    Dice dice = new Dice(seed);
    RandomTaxLots lots = new RandomTaxLots(dice);
    Market market = new Market("m", List.of(new Asset("A")));
    Subscription terms =
        Subscription.builder("i", "m")
            .account(
                Account.of(
                    0, lots.holding("A", SHARES, PRICE, dice.chance(0.1) ? 40 : dice.below(10))))
            .benchmark(Map.of("A", 1.0))
            .gainsTax(lots.gainsTax())
            .build();
    return Problem.of(MarketPrices.of(market, Map.of("A", PRICE)).on(RandomTaxLots.TODAY), terms);
  }
}
