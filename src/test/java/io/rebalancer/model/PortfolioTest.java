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
  void shouldPriceRiskReturnAndChargesInTheLoss() {
    Problem problem =
        acmeAndBolt(
            "'cash': 750, 'reserve': 100, 'holdings': [{'symbol': 'BOLT', 'shares': 10, 'costBasis': 30}],"
                + " 'fees': [{'perOrder': 3}], 'taxes': [{'gainsRate': 0.2}],"
                + " 'objective': {'riskAversion': 2, 'feeWeight': 4, 'taxWeight': 0.5, 'minBenefit': 0.001}");

    Allocation.Figures figures = portfolio(problem, 20, 0).figures();

    // 2 × 0.04 × 400² / 1000 − 0.08 × 400 + 4 × 6 + 0.5 × 10 + 0.001 × 1000
    assertThat(figures.loss()).isCloseTo(12.8 - 32 + 24 + 5 + 1, within(1e-9));
    // 2 × 0.09 × 350² / 1000 − 0.1 × 350
    assertThat(figures.lossIfHeld()).isCloseTo(22.05 - 35, within(1e-9));
    assertThat(figures.cash()).isEqualTo(1000 - 400 - 6 - 10);
  }

  @Test
  void shouldCountReturnByDefaultOnlyWithoutATargetOrABenchmark() {
    String terms = "'cash': 1000, 'objective': {'riskAversion': 1}";

    assertThat(acmeAndBolt(terms).subscription().returnWeight()).isEqualTo(1);
    assertThat(acmeAndBolt(terms + ", 'targetReturn': 0").subscription().returnWeight()).isZero();
    assertThat(acmeAndBolt(terms + ", 'benchmark': {'ACME': 1}").subscription().returnWeight())
        .isZero();
  }

  @Test
  void shouldSumSquaredDistancesInAPlainMarket() {
    Market plain = new Market("m", List.of(new Asset("ACME"), new Asset("BOLT")));
    Subscription terms =
        Subscription.builder("ann", "m")
            .cash(1000)
            .benchmark(Map.of("ACME", 0.6, "BOLT", 0.4))
            .objective(Objective.of(3))
            .build();

    Allocation.Figures figures =
        portfolio(Problem.of(plain, Map.of("ACME", 20.0, "BOLT", 35.0), terms), 29, 10).figures();

    assertThat(figures.variance()).isCloseTo(20 * 20 + 50 * 50, within(1e-9));
    assertThat(figures.loss()).isCloseTo(3 * 2.9 + 0.1, within(1e-9));
    assertThat(figures.expectedReturn()).isNaN();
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
