package io.rebalancer.solver;

import static org.assertj.core.api.Assertions.assertThat;

import io.rebalancer.model.Account;
import io.rebalancer.model.Allocation;
import io.rebalancer.model.Asset;
import io.rebalancer.model.Charge;
import io.rebalancer.model.GainsTax;
import io.rebalancer.model.Guards;
import io.rebalancer.model.Holding;
import io.rebalancer.model.Limits;
import io.rebalancer.model.Market;
import io.rebalancer.model.MarketPrices;
import io.rebalancer.model.Objective;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Relief;
import io.rebalancer.model.Side;
import io.rebalancer.model.Subscription;
import io.rebalancer.model.TaxLot;
import io.rebalancer.model.Unlisted;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each event that ends a kept hold of an account with tax lots. Both funds start at 100. */
class WarmStartTaxLotsTest {
  private static final Market FUNDS = new Market("m", List.of(new Asset("A"), new Asset("B")));
  private static final LocalDate TODAY = LocalDate.of(2026, 3, 16);
  private static final LocalDate LONG_AGO = TODAY.minusYears(5);
  private static final GainsTax TAX = GainsTax.of(0.4, 0.1, 30);

  private final Solver solver = new Solver();
  private final WarmStart warmStart = new WarmStart();

  private static Subscription.Builder tracking(double cash, Holding... holdings) {
    return Subscription.builder("ann", "m")
        .account(Account.of(cash, holdings))
        .benchmark(Map.of("A", 0.5, "B", 0.5))
        .objective(Objective.of(1))
        .gainsTax(TAX);
  }

  private static Holding a(TaxLot... lots) {
    return Holding.of("A", List.of(lots));
  }

  private static Holding b(double shares) {
    return new Holding("B", shares, null);
  }

  private static MarketPrices prices(double a, LocalDate date) {
    return MarketPrices.of(FUNDS, Map.of("A", a, "B", 100.0)).on(date);
  }

  private static MarketPrices on(LocalDate date) {
    return prices(100, date);
  }

  /** Checks that a hold is proved at the first prices, and gives way to a trade at the second. */
  private void assertHoldEnds(Subscription.Builder terms, MarketPrices last, MarketPrices next) {
    assertProvedHold(terms, last);

    assertThat(warmStart.provesHold(next)).isFalse();
    Problem problem = Problem.of(next, terms.build());
    Allocation answer = solver.solve(problem, warmStart);
    assertThat(answer.trades()).isNotEmpty();
    Answers.assertProved(problem, answer, Enumeration.best(problem).objectiveValue());
  }

  private void assertProvedHold(Subscription.Builder terms, MarketPrices prices) {
    assertThat(solver.solve(Problem.of(prices, terms.build()), warmStart).trades()).isEmpty();
    assertThat(warmStart.lastSource()).isNotEqualTo(AnswerSource.SEARCH);
    assertThat(warmStart.provesHold(prices)).isTrue();
  }

  @ParameterizedTest
  @CsvSource({
    "2025-02-05, 2026-02-06",
    "2023-06-01, 2024-06-02",
    "2023-02-27, 2024-02-28",
    "2023-02-28, 2024-03-01",
    "2024-02-28, 2025-03-01",
    "2024-02-29, 2025-03-01"
  })
  void shouldEndAHoldOnTheDayThatALotTurnsLongTerm(LocalDate bought, LocalDate longFrom) {
    assertHoldEnds(
        tracking(0, a(new TaxLot(54, 0, bought)), b(46)), on(longFrom.minusDays(1)), on(longFrom));
  }

  @Test
  void shouldCountTheTermFromHeldSince() {
    TaxLot lot = new TaxLot(null, 54, 0.0, TODAY.minusDays(100), TODAY.minusYears(1));

    assertHoldEnds(tracking(0, a(lot), b(46)), on(TODAY), on(TODAY.plusDays(1)));
  }

  @Test
  void shouldEndAHoldWhenASymbolSoldAtALossMayBeBoughtAgain() {
    assertHoldEnds(
        tracking(5000, b(50)).lossSales(Map.of("A", TODAY.minusDays(30))),
        on(TODAY),
        on(TODAY.plusDays(1)));
  }

  @Test
  void shouldWaiveAMinimumWeightOnlyWhileThePurchaseWouldWashALoss() {
    Limits band = Limits.builder().assets(Map.of("A", new Limits.AssetBand(0.2, null))).build();

    assertHoldEnds(
        tracking(0, b(100))
            .benchmark(Map.of("B", 1.0))
            .limits(band)
            .lossSales(Map.of("A", TODAY.minusDays(30))),
        on(TODAY),
        on(TODAY.plusDays(1)));
  }

  @Test
  void shouldEndAHoldWhenALotCeasesToWashALoss() {
    Holding washed = a(new TaxLot(10, 200, LONG_AGO), new TaxLot(40, 100, TODAY.minusDays(30)));

    assertHoldEnds(tracking(0, washed, b(50)), on(TODAY), on(TODAY.plusDays(1)));
  }

  @Test
  void shouldEndAHoldWhenTheDateGoesBackToWhereALossIsShortTerm() {
    assertHoldEnds(
        tracking(0, a(new TaxLot(50, 200, TODAY.minusYears(1))), b(50))
            .gainsTax(GainsTax.of(0.4, 0, 30)),
        on(TODAY.plusDays(1)),
        on(TODAY));
  }

  @Test
  void shouldProveNothingWithoutADateOrBeforeTheNewestLotOrLossSale() {
    assertProvedHold(tracking(0, a(new TaxLot(50, 80, TODAY)), b(50)), on(TODAY));
    assertThat(warmStart.provesHold(on(TODAY.minusDays(1)))).isFalse();
    assertThat(warmStart.provesHold(on(null))).isFalse();
    assertThat(warmStart.provesHold(new double[] {100, 100}, Set.of())).isFalse();

    assertProvedHold(
        tracking(0, a(new TaxLot(50, 80, LONG_AGO)), b(50)).lossSales(Map.of("B", TODAY)),
        on(TODAY));
    assertThat(warmStart.provesHold(on(TODAY.minusDays(1)))).isFalse();
  }

  @ParameterizedTest
  @CsvSource({"FIFO", "AVERAGE"})
  void shouldEndAHoldAtThePriceWhereALossReachesMinLoss(Relief relief) {
    Holding lots = a(new TaxLot(20, 200, TODAY.minusDays(90)), new TaxLot(30, 200, LONG_AGO));

    assertHoldEnds(
        tracking(0, lots, b(50)).gainsTax(TAX.withRelief(relief).withMinLoss(0.5)),
        prices(Math.nextUp(100.0), TODAY),
        prices(100, TODAY));
  }

  @Test
  void shouldEndAHoldWhenThePricePutsALotOfUnknownBasisAfterALoss() {
    Holding lots = a(new TaxLot(null, 40, null, LONG_AGO, null), new TaxLot(10, 100, LONG_AGO));

    assertHoldEnds(
        tracking(0, lots, b(50))
            .objective(Objective.of(0.05))
            .gainsTax(GainsTax.of(0.4, 0.4, 30).withRelief(Relief.HIFO)),
        prices(100.5, TODAY),
        prices(90, TODAY));
  }

  @Test
  void shouldEndAHoldWhenALossMakesRoomInTheGainsBudget() {
    Holding lossOfB = Holding.of("B", List.of(new TaxLot(30, 100, LONG_AGO)));
    Limits budget = Limits.builder().perYear(new Limits.PerYear(null, null, null, 0.0)).build();

    assertHoldEnds(
        tracking(0, a(new TaxLot(70, 99, LONG_AGO)), lossOfB)
            .gainsTax(GainsTax.of(0, 0, 30))
            .limits(budget),
        on(TODAY),
        MarketPrices.of(FUNDS, Map.of("A", 100.0, "B", 80.0)).on(TODAY));
  }

  private static MarketPrices withRemainders(double a) {
    List<Asset> assets = List.of(new Asset("A", Double.NaN, 10), new Asset("B"));
    Market market = new Market("m", null, 0, assets, null, Guards.DEFAULT, ZoneOffset.UTC, true);
    return prices(a, TODAY).in(market);
  }

  @Test
  void shouldGoOnFromAHoldToTheSaleOfARemainder() {
    Subscription.Builder terms =
        tracking(0, a(new TaxLot(4, 10, LONG_AGO)), b(100))
            .benchmark(Map.of("B", 1.0))
            .gainsTax(null);

    assertHoldEnds(terms, withRemainders(10), withRemainders(100));
  }

  @Test
  void shouldProveNoHoldOfAnExcludedRemainder() {
    Subscription terms =
        tracking(0, a(new TaxLot(0.01, 100, LONG_AGO)), b(100))
            .benchmark(Map.of("B", 1.0))
            .limits(Limits.builder().exclude(List.of("A")).build())
            .build();

    assertThat(solver.solve(Problem.of(withRemainders(100), terms), warmStart).trades()).hasSize(1);
    assertThat(warmStart.provesHold(withRemainders(100))).isFalse();
  }

  @Test
  void shouldLeaveUnlistedHoldingsOutOfTheProof() {
    Charge withheld = Charge.builder().side(Side.SELL).gainsRate(0.01).build();
    Holding unlisted = Holding.of("Z", List.of(new TaxLot(1000, 500, LONG_AGO)));

    assertHoldEnds(
        tracking(0, unlisted, a(new TaxLot(50, 100, LONG_AGO)), b(50))
            .unlisted(Unlisted.IGNORE)
            .taxes(List.of(withheld))
            .lossSales(Map.of("Z", TODAY)),
        on(TODAY),
        prices(130, TODAY));
  }

  private static Market pricedIn(String currency, String marketCurrency) {
    List<Asset> assets =
        List.of(new Asset("A", Double.NaN, 1, null, false, currency), new Asset("B"));
    return new Market("m", marketCurrency, 0, assets, null, Guards.DEFAULT);
  }

  @Test
  void shouldEndAHoldWhenOnlyAnExchangeRateMoves() {
    Market market = pricedIn("EUR", "USD");
    Subscription.Builder terms = tracking(0, new Holding("A", 50, null), b(50)).gainsTax(null);
    MarketPrices even = MarketPrices.of(market, Map.of("A", 80.0, "B", 100.0, "EUR/USD", 1.25));

    assertProvedHold(terms, even);
    assertThat(warmStart.provesHold(new double[] {100, 100}, Set.of())).isFalse();
    MarketPrices negative =
        MarketPrices.of(market, Map.of("A", -80.0, "B", 100.0, "EUR/USD", -1.25));
    assertThat(warmStart.provesHold(negative)).isFalse();
    assertThat(warmStart.provesHold(on(TODAY))).as("prices of another market").isFalse();
    assertHoldEnds(
        terms, even, MarketPrices.of(market, Map.of("A", 80.0, "B", 100.0, "EUR/USD", 1.5)));
  }

  @Test
  void shouldConvertAnArrayOfPricesThatNeedsNoRate() {
    assertProvedHold(
        tracking(0, new Holding("A", 50, null), b(50)).gainsTax(null),
        MarketPrices.of(pricedIn("GBX", "GBP"), Map.of("A", 10_000.0, "B", 100.0)));

    assertThat(warmStart.provesHold(new double[] {10_000, 100}, Set.of())).isTrue();
    assertThat(warmStart.provesHold(new double[] {100, 100}, Set.of())).isFalse();
  }
}
