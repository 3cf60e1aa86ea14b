package io.rebalancer.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import java.time.LocalDate;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Sales of a share that costs 10 on 16 March 2026, taxed at 40% or, if long-term, at 10%. */
class TaxLotTest {
  private static final LocalDate TODAY = LocalDate.of(2026, 3, 16);
  private static final GainsTax TAX = GainsTax.of(0.4, 0.1, 30);
  private static final MarketPrices PRICES =
      MarketPrices.of(new Market("m", List.of(new Asset("A"))), Map.of("A", 10.0)).on(TODAY);

  private static TaxLot lot(String id, double shares, double basis, int daysAgo) {
    return new TaxLot(id, shares, basis, TODAY.minusDays(daysAgo), null);
  }

  private static Subscription.Builder terms(GainsTax tax, Holding holding) {
    return Subscription.builder("ann", "m")
        .account(Account.of(1_000, holding))
        .benchmark(Map.of("A", 1.0))
        .objective(Objective.of(1))
        .gainsTax(tax);
  }

  private static Portfolio trade(Subscription.Builder terms, double shares) {
    Problem problem = Problem.of(PRICES, terms.build());
    return Portfolio.of(problem, new double[] {problem.held(0) + shares});
  }

  private static Portfolio sell(double shares, GainsTax tax, TaxLot... lots) {
    return trade(terms(tax, Holding.of("A", List.of(lots))), -shares);
  }

  private static List<SoldLot> sold(Portfolio sale) {
    return sale.trades().get(0).taxLots();
  }

  @ParameterizedTest
  @CsvSource({
    "2025-02-05, 2026-02-06",
    "2023-06-01, 2024-06-02",
    "2023-02-28, 2024-03-01",
    "2024-02-28, 2025-03-01",
    "2024-02-29, 2025-03-01"
  })
  void shouldTurnLongTermOnTheAnniversaryOfTheNextDay(LocalDate bought, LocalDate longFrom) {
    TaxLot lot = new TaxLot(1, 1, bought);
    TaxLot washed = new TaxLot(null, 1, 1.0, bought.plusDays(20), bought);

    assertThat(List.of(lot.term(longFrom.minusDays(1)), washed.term(longFrom.minusDays(1))))
        .containsOnly(Term.SHORT);
    assertThat(List.of(lot.term(longFrom), washed.term(longFrom))).containsOnly(Term.LONG);
  }

  /** The tax on a share is 0.8 for a, 0.3 for b, 0.4 for c and 2.4 for d. The mean basis is 5.5. */
  @ParameterizedTest
  @CsvSource({
    "FIFO, a, b, 95, 9.5",
    "LIFO, d, c, 65, 26",
    "HIFO, c, b, 25, 5.5",
    "LEAST_TAX, b, c, 35, 5",
    "AVERAGE, a, b, 67.5, 6.75"
  })
  void shouldSellInTheOrderOfTheRelief(
      Relief relief, String first, String second, double gain, double tax) {
    Portfolio sale =
        sell(
            15,
            TAX.withRelief(relief),
            lot("c", 10, 9, 200),
            lot("a", 10, 2, 900),
            lot("d", 10, 4, 100),
            lot("b", 10, 7, 500));

    assertThat(sold(sale))
        .extracting(SoldLot::id, SoldLot::shares)
        .containsExactly(tuple(first, 10.0), tuple(second, 5.0));
    assertThat(sale.realisedGain()).isCloseTo(gain, within(1e-9));
    assertThat(sale.gainsTax()).isCloseTo(tax, within(1e-9));
  }

  @ParameterizedTest
  @EnumSource(names = {"HIFO", "LEAST_TAX"})
  void shouldGiveATieToTheOldestAndTakeAnUndatedLotForThat(Relief relief) {
    Portfolio sale =
        sell(
            3,
            TAX.withRelief(relief),
            lot("new", 1, 5, 100),
            lot("old", 1, 5, 200),
            new TaxLot("undated", 1, 5.0, null, null));

    assertThat(sold(sale)).extracting(SoldLot::id).containsExactly("undated", "old", "new");
    assertThat(sold(sale)).extracting(SoldLot::term).containsOnly(Term.SHORT);
  }

  @Test
  void shouldCountGainsTaxInTheLossButNotInTheCashOrTheTaxes() {
    Holding holding = new Holding("A", 100, 6.0);
    Allocation.Figures taxed = trade(terms(TAX, holding), -50).figures();
    Allocation.Figures untaxed = trade(terms(null, holding), -50).figures();

    assertThat(taxed.loss() - untaxed.loss()).isCloseTo(80, within(1e-9));
    assertThat(taxed.cash()).isEqualTo(1_500);
    assertThat(taxed.taxes()).isZero();
  }

  @ParameterizedTest
  @CsvSource({"1, 0, -100", "0.5, 0, -50", "0, 0, 0", "1, 0.19, -100", "1, 0.21, 0"})
  void shouldCreditALossAsTheTermsSayAndStillRealiseIt(double credit, double minLoss, double tax) {
    Portfolio sale =
        sell(100, TAX.withLossCredit(credit).withMinLoss(minLoss), lot("a", 100, 12.5, 100));

    assertThat(sale.gainsTax()).isCloseTo(tax, within(1e-9));
    assertThat(sale.realisedGain()).isEqualTo(-250);
  }

  /** 100 shares lose 5 each, and 40 more were bought at today's price. */
  @ParameterizedTest
  @CsvSource({
    "100, 30, 30, -300",
    "100, 31, 30, -500",
    "100, 0, 0, -500",
    "30, 5, 30, 0",
    "130, 5, 30, -450",
    "140, 5, 30, -500"
  })
  void shouldWashALossForEachRecentShareThatIsKept(
      double shares, int daysAgo, int window, double gain) {
    Portfolio sale =
        sell(
            shares,
            GainsTax.of(0.4, 0.1, window),
            lot("loss", 100, 15, 100),
            lot("recent", 40, 10, daysAgo));

    assertThat(sale.realisedGain()).isEqualTo(gain);
    assertThat(sale.gainsTax()).isCloseTo(0.4 * gain, within(1e-9));
    assertThat(sold(sale).get(0).disallowedLoss()).isEqualTo(5 * Math.min(shares, 100) + gain);
  }

  @Test
  void shouldUseAReplacementOnceAndInTheOrderOfSale() {
    Portfolio sale =
        sell(20, TAX, lot("a", 10, 11, 200), lot("b", 10, 20, 100), lot("recent", 15, 10, 5));

    assertThat(sold(sale)).extracting(SoldLot::gain).containsExactly(0.0, -50.0);
  }

  @Test
  void shouldWashNothingByTheSameLotOrByOneThatHasAbsorbedALossAndNeverAGain() {
    TaxLot absorbed = new TaxLot("recent", 40, 10.0, TODAY.minusDays(5), TODAY.minusDays(50));

    assertThat(sell(40, TAX, lot("a", 100, 15, 10)).realisedGain()).isEqualTo(-200);
    assertThat(sell(40, TAX, lot("a", 100, 15, 100), absorbed).realisedGain()).isEqualTo(-200);
    assertThat(sell(40, TAX, lot("a", 100, 5, 100), lot("recent", 40, 10, 5)).realisedGain())
        .isEqualTo(200);
  }

  @ParameterizedTest
  @CsvSource({"0, 30, true", "30, 30, true", "31, 30, false", "0, 0, false"})
  void shouldBarAPurchaseWithinTheWindowOfALossSale(int daysAgo, int window, boolean barred) {
    Subscription.Builder terms =
        terms(GainsTax.of(0.4, 0.1, window), new Holding("A", 10, 10.0))
            .lossSales(Map.of("A", TODAY.minusDays(daysAgo)));

    assertThat(trade(terms, 1).violations())
        .extracting(Violation::rule)
        .isEqualTo(barred ? List.of("lossSales") : List.of());
    assertThat(trade(terms, -1).violations()).isEmpty();
  }

  @Test
  void shouldLetTheYearsLossesMakeRoomInTheBudgetForGains() {
    Subscription.Builder terms =
        terms(TAX, new Holding("A", 100, 6.0))
            .limits(Limits.builder().perYear(new Limits.PerYear(null, null, null, 100.0)).build())
            .yearToDate(new YearToDate(0, 0, 0, -60));

    assertThat(trade(terms, -40).violations()).isEmpty();
    assertThat(trade(terms, -41).violations())
        .extracting(Violation::rule)
        .containsExactly("limits.perYear.realisedGain");
  }

  @Test
  void shouldTakeLotsUpToTheLimitOverAllHoldings() {
    List<TaxLot> half = Collections.nCopies(Account.MAX_TAX_LOTS / 2, lot(null, 0.1, 5, 1));
    Holding first = new Holding("A", 1_000, null, half);
    Holding second = new Holding("B", 1_000, null, half);

    assertThat(Account.of(0, first, second).holdings()).hasSize(2);
    assertThatThrownBy(() -> Account.of(0, first, second, Holding.of("C", half.subList(0, 1))))
        .hasMessage("holdings have 20001 taxLots, but the limit for an account is 20000");
  }

  /** A savings plan's fractions add up in decimals, though not one by one in doubles. */
  @Test
  void shouldAcceptManySmallLotsThatAddUpAndSellThemAll() {
    Holding holding =
        new Holding(
            "A",
            246_914,
            null,
            Collections.nCopies(Account.MAX_TAX_LOTS, lot(null, 12.3457, 5, 1)));

    Portfolio sale = trade(terms(TAX, holding), -246_914);

    assertThat(sold(sale)).hasSize(Account.MAX_TAX_LOTS);
    assertThat(sale.realisedGain()).isCloseTo(5 * 246_914, within(1e-4));
  }
}
