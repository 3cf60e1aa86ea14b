package io.rebalancer.model;

import static io.rebalancer.solver.SmallProblems.acmeAndBolt;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class PortfolioTest {
  private static final Problem CASH = acmeAndBolt("'cash': 1000, 'targetReturn': 0");

  @Test
  void shouldGiveOneVarianceFromEveryKindOfRiskModel() {
    RiskModel factors =
        FactorModel.of(
            new double[][] {{1}, {0.5}}, new double[][] {{0.02}}, new double[] {0.02, 0.085});
    RiskModel inLots = LotCovariance.of(new double[] {1600}, new double[] {700, 11025});

    for (RiskModel risk : List.of(CASH.market().risk(), factors, inLots)) {
      // 0.04 × 400² + 2 × 0.01 × 400 × 350 + 0.09 × 350²
      assertThat(portfolio(in(risk, 0, CASH.subscription()), 20, 10).variance())
          .isCloseTo(20_225, within(1e-9));
    }
  }

  @Test
  void shouldMeasureVarianceFromTheBenchmark() {
    Problem tracking = acmeAndBolt("'cash': 1000, 'benchmark': {'ACME': 0.4, 'BOLT': 0.45}");

    assertThat(portfolio(tracking, 20, 10).variance()).isCloseTo(0.09 * 100 * 100, within(1e-9));
  }

  @Test
  void shouldEarnNothingOnWhatTheCapsReserve() {
    Subscription terms =
        CASH.subscription().toBuilder()
            .fees(List.of(Charge.builder().perOrder(7).build()), 0.1)
            .build();

    Allocation.Figures figures = portfolio(in(CASH.market().risk(), 0.02, terms), 20, 0).figures();

    assertThat(figures.expectedReturn()).isCloseTo((400 * 0.08 + 500 * 0.02) / 1000, within(1e-15));
    assertThat(figures.cash()).isEqualTo(593);
    assertThat(figures.volatility()).isCloseTo(0.08, within(1e-15));
  }

  @Test
  void shouldListSalesFirstAndKeepTheRemainder() {
    Problem invested =
        acmeAndBolt(
            "'cash': 125, 'targetReturn': 0, 'holdings': [{'symbol': 'BOLT', 'shares': 25}]");

    Portfolio portfolio = portfolio(invested, 10, 5);

    assertThat(portfolio.trades())
        .containsExactly(
            new Trade("BOLT", Side.SELL, 2, 20, 700, 0, 0),
            new Trade("ACME", Side.BUY, 1, 10, 200, 0, 0));
    assertThat(portfolio.positions())
        .containsExactly(
            new Position("ACME", 1, 10, 20, 200, 0.2),
            new Position("BOLT", 0.5, 5, 35, 175, 0.175));
  }

  private static Problem in(RiskModel risk, double cashReturn, Subscription terms) {
    Market market = new Market("m", null, cashReturn, CASH.market().assets(), risk, Guards.DEFAULT);
    return Problem.of(market, Map.of("ACME", 20.0, "BOLT", 35.0), terms);
  }

  private static Portfolio portfolio(Problem problem, double... shares) {
    return Portfolio.of(problem, shares);
  }
}
