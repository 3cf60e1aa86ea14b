package io.rebalancer.model;

import static io.rebalancer.solver.SmallProblems.acmeAndBolt;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import java.time.LocalDate;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;

/** The Java API refuses what the documents refuse: a value is valid once it is built. */
class ValidationTest {
  private static final Problem GOOD = acmeAndBolt("'cash': 1000, 'targetReturn': 0.05");
  private static final Market MARKET = GOOD.market();
  private static final Asset ACME = MARKET.asset(0);

  @Test
  void shouldRefuseBadMarkets() {
    assertRefused("lotSize is 0", () -> new Asset("A", 0.1, 0));
    assertRefused("expectedReturn is Infinity", () -> new Asset("A", Double.POSITIVE_INFINITY, 1));
    assertRefused("symbol is blank", () -> new Asset(" ", 0.1, 1));
    assertRefused("assets is empty", () -> new Market("m", List.of(), MARKET.risk()));
    assertRefused(
        "assets lists \"ACME\" twice", () -> new Market("m", List.of(ACME, ACME), MARKET.risk()));
    assertRefused("covariance has 2 rows", () -> new Market("m", List.of(ACME), MARKET.risk()));
    assertRefused(
        "assets lists 1001", () -> new Market("m", Collections.nCopies(1001, ACME), MARKET.risk()));
  }

  @Test
  void shouldRefuseBadRiskModels() {
    assertRefused("covariance is not symmetric", () -> Covariance.of(row(1, 0.2), row(0.3, 1)));
    assertRefused(
        "covariance is not positive semidefinite", () -> Covariance.of(row(1), row(1.01, 1)));
    assertRefused("lotCovariance[1] has 1 numbers", () -> LotCovariance.of(row(1), row(1)));
    double[][] one = {{1}};
    assertRefused("factorModel.specificVariance[0] is -1", () -> FactorModel.of(one, one, row(-1)));
    assertRefused(
        "factorModel.loadings[0] has 2",
        () -> FactorModel.of(new double[][] {{1, 1}}, one, row(1)));
  }

  @Test
  void shouldAcceptACovarianceThatIsSingularOrIndefiniteByRounding() {
    assertThat(Covariance.of(row(1), row(1, 1)).matrix().spare(0)).isZero();
    assertThat(Covariance.of(row(0), row(0, 0)).matrix().spare(0)).isZero();
    assertThat(Covariance.of(row(1), row(1.000004, 1)).matrix().spare(0)).isBetween(-1e-4, -4e-6);
  }

  @Test
  void shouldRefuseBadTaxLotsAndDates() {
    LocalDate day = LocalDate.of(2026, 3, 16);
    TaxLot lot = new TaxLot("x", 10, 5.0, day, null);
    Subscription.Builder taxed =
        terms()
            .gainsTax(GainsTax.of(0.4, 0.1, 30))
            .account(Account.of(0, Holding.of("ACME", List.of(lot))));
    MarketPrices dayBefore = GOOD.prices().on(day.minusDays(1));

    assertRefused(
        "taxLots add up to 10 shares, but must add up to the 11 of A",
        () -> new Holding("A", 11, null, List.of(lot)));
    assertRefused("costBasis is 6", () -> new Holding("A", 10, 6.0, List.of(lot)));
    assertRefused("taxLots lists \"x\" twice", () -> Holding.of("A", List.of(lot, lot)));
    assertRefused("shares is 0", () -> new TaxLot(0, 5, day));
    assertRefused("heldSince is 2026-03-17", () -> new TaxLot(null, 1, 5.0, day, day.plusDays(1)));
    assertRefused("longTermRate is 15", () -> GainsTax.of(0.4, 15, 30));
    assertRefused("asOf is missing", () -> Problem.of(GOOD.prices(), taxed.build()));
    assertRefused(
        "holdings[0].taxLots[0].acquired is 2026-03-16 for ACME, which is in the future",
        () -> Problem.of(dayBefore, taxed.build()));
    assertRefused(
        "lossSales.BOLT is 2026-03-16, which is in the future",
        () -> Problem.of(dayBefore, taxed.cash(1).lossSales(Map.of("BOLT", day)).build()));
  }

  @Test
  void shouldRefuseBadTerms() {
    assertRefused("targetReturn is missing", () -> terms().targetReturn(null).build());
    assertRefused(
        "feeCap is 0.6", () -> terms().fees(List.of(), 0.6).taxes(List.of(), 0.4).build());
    assertRefused(
        "benchmark has weights that sum to 1.2",
        () -> terms().benchmark(Map.of("A", 0.6, "B", 0.6)).build());
    assertRefused("minWeight is 0.3", () -> Limits.builder().minWeight(0.3).maxWeight(0.2).build());
    assertRefused("shares is -1", () -> new Holding("A", -1, null));
    assertRefused("rate is 5", () -> Charge.builder().rate(5).build());
    List<Charge.Tier> falling =
        List.of(new Charge.Tier(9.0, 0), new Charge.Tier(8.0, 0), new Charge.Tier(null, 0));
    assertRefused("tiers[1].upTo is 8", () -> Charge.builder().tiers(falling).build());
  }

  @Test
  void shouldRefuseTermsThatNeedAnExpectedReturnWhichIsNaN() {
    Market market = new Market("m", List.of(ACME, new Asset("BOLT", Double.NaN, 1)), MARKET.risk());

    assertRefused(
        "targetReturn needs an expectedReturn for every asset, but market m has none for BOLT",
        () -> Problem.of(market, Map.of("ACME", 20.0, "BOLT", 35.0), terms().build()));
  }

  @Test
  void shouldRefuseSettingsThatDoNotFitTheObjective() {
    Objective objective = Objective.of(2);
    SolverSettings relative = new SolverSettings(SolverMethod.AUTO, 0.01, null, null);
    SolverSettings absolute = new SolverSettings(SolverMethod.AUTO, 1e-4, null, null, 0.01);

    assertRefused("riskAversion is NaN", () -> Objective.of(Double.NaN));
    assertRefused(
        "solver.relativeGap is 0.01", () -> terms().objective(objective).solver(relative).build());
    assertRefused("solver.absoluteGap is 0.01", () -> terms().solver(absolute).build());
    assertRefused(
        "feeCap is missing",
        () -> terms().fees(List.of(Charge.builder().perOrder(1).build())).build());
  }

  @Test
  void shouldRefuseTermsAndPricesThatDoNotFitTheMarket() {
    assertRefused("cash is missing", () -> GOOD.withSubscription(terms().account(null).build()));
    assertRefused(
        "benchmark names \"COG\"",
        () -> GOOD.withSubscription(terms().benchmark(Map.of("COG", 1.0)).build()));
    assertRefused("previous names \"COG\"", () -> GOOD.withPrevious(Map.of("COG", 1.0)));
    assertRefused(
        "prices.BOLT is missing", () -> Problem.of(MARKET, Map.of("ACME", 20.0), terms().build()));
    assertRefused(
        "prices.BOLT is 0",
        () -> Problem.of(MARKET, Map.of("ACME", 20.0, "BOLT", 0.0), terms().build()));
  }

  @Test
  void shouldNeedNoPriceForAnAssetThatCannotBeBought() {
    Limits noBolt = Limits.builder().exclude(List.of("BOLT")).build();

    assertThat(Problem.of(MARKET, Map.of("ACME", 20.0), terms().limits(noBolt).build()).capital())
        .isEqualTo(1000);
  }

  private static Subscription.Builder terms() {
    return GOOD.subscription().toBuilder();
  }

  private static double[] row(double... numbers) {
    return numbers;
  }

  private static void assertRefused(String start, ThrowingCallable building) {
    assertThatExceptionOfType(InvalidInputException.class)
        .isThrownBy(building)
        .withMessageStartingWith(start);
  }
}
