package io.rebalancer.book;

import static io.rebalancer.book.BookFixture.DAY;
import static io.rebalancer.book.BookFixture.HOUR;
import static io.rebalancer.book.BookFixture.cash;
import static io.rebalancer.book.BookFixture.fill;
import static io.rebalancer.book.BookFixture.plain;
import static io.rebalancer.book.BookFixture.split;
import static io.rebalancer.book.BookFixture.tracking;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import io.rebalancer.model.Account;
import io.rebalancer.model.GainsTax;
import io.rebalancer.model.Holding;
import io.rebalancer.model.Limits;
import io.rebalancer.model.Market;
import io.rebalancer.model.Objective;
import io.rebalancer.model.Policy;
import io.rebalancer.model.Relief;
import io.rebalancer.model.Side;
import io.rebalancer.model.SoldLot;
import io.rebalancer.model.Status;
import io.rebalancer.model.Subscription;
import io.rebalancer.model.TaxLot;
import io.rebalancer.model.Term;
import io.rebalancer.model.Trade;
import io.rebalancer.solver.Solver;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The book starts on 2 March 2026. No price moves, unless a test says so. */
class TaxDateTest {
  private static final GainsTax TAX = GainsTax.of(0.4, 0.1, 30);

  /** Long-term from 3 March. */
  private static final LocalDate A_YEAR_AGO = LocalDate.of(2025, 3, 2);

  /** Its window closes after 2 March. */
  private static final LocalDate A_MONTH_AGO = LocalDate.of(2026, 1, 31);

  private final BookFixture book = new BookFixture().send(plain("A", "B", "C")).prices(10, 20, 50);

  /** It has too much of A. To sell that pays at the long-term rate only. */
  private static Subscription.Builder overweight(LocalDate acquired) {
    Holding gained = Holding.of("A", List.of(new TaxLot("a", 800, 2.0, acquired, null)));
    return tracking()
        .objective(Objective.of(0.25))
        .limits(Limits.builder().noSell(List.of("C")).build())
        .gainsTax(TAX)
        .account(Account.of(5, gained, new Holding("B", 50, 20.0), new Holding("C", 20, 50.0)));
  }

  private BookFixture after(long millis) {
    return book.pass(millis).prices(10, 20, 50);
  }

  private SoldLot soldLot() {
    assertThat(book.failures).isEmpty();
    return book.last().trades().get(0).taxLots().get(0);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void shouldTradeOnTheDayThatALotTurnsLongTerm(boolean restarts) {
    book.send(overweight(A_YEAR_AGO.plusDays(1)));
    assertThat(after(DAY).last().trades()).isEmpty();
    if (restarts) {
      book.restart();
    }

    after(DAY);

    assertThat(soldLot().term()).isEqualTo(Term.LONG);
    assertThat(book.allocations).hasSize(2);
  }

  @Test
  void shouldTakeTheDateInTheMarketsTimeZone() {
    Market utc = plain("A", "B", "C");
    book.send(
        new Market(
            "m", null, 0, utc.assets(), null, utc.guards(), ZoneId.of("America/New_York"), false));
    book.send(overweight(A_YEAR_AGO));

    assertThat(after(19 * HOUR).last().trades()).as("23:00 in New York").isEmpty();
    assertThat(after(HOUR).last().trades()).isNotEmpty();
  }

  @Test
  void shouldTakeTheDateFromThePricesAndNotFromTheClock() {
    book.send(overweight(A_YEAR_AGO)).pass(DAY).send(cash("deposit", "1", book.later()));

    assertThat(book.last().trades()).isEmpty();
  }

  @Test
  void shouldBuyBackOnTheDayAfterTheWindow() {
    book.send(
        tracking()
            .gainsTax(TAX)
            .lossSales(Map.of("B", A_MONTH_AGO))
            .account(Account.of(3_001, new Holding("A", 600, 10.0), new Holding("C", 20, 50.0))));
    assertThat(after(14 * HOUR).last().trades()).isEmpty();

    assertThat(after(HOUR).last().trades())
        .extracting(Trade::symbol, Trade::side)
        .containsExactly(tuple("B", Side.BUY));
    assertThat(book.failures).isEmpty();
  }

  @Test
  void shouldWaitForALotDatedTomorrowAndNotCloseAWindowEarly() {
    Holding tomorrow = Holding.of("C", List.of(new TaxLot(20, 50, LocalDate.of(2026, 3, 3))));
    after(5 * HOUR)
        .send(
            tracking()
                .gainsTax(TAX)
                .lossSales(Map.of("B", A_MONTH_AGO))
                .account(Account.of(3_001, new Holding("A", 600, 10.0), tomorrow)));

    assertThat(book.status()).isEqualTo(Status.WAITING);
    assertThat(book.message()).contains("2026-03-03", "in the future");
    assertThat(after(DAY).last().trades()).extracting(Trade::symbol).containsExactly("B");
  }

  @Test
  void shouldSolveForNewTimestampsOnlyOnANewDateAndWithAGainsTax() {
    long untaxed = book.send(tracking().cash(10_000)).book.solves();
    assertThat(after(DAY).book.solves()).isEqualTo(untaxed);

    long taxed = book.send(tracking().gainsTax(TAX)).book.solves();
    assertThat(after(HOUR).book.solves()).isEqualTo(taxed);
    assertThat(after(DAY).book.solves()).isEqualTo(taxed + 1);
    assertThat(after(HOUR).book.solves()).isEqualTo(taxed + 1);
  }

  @Test
  void shouldKeepAReachedTargetUntilADateChangesTheTax() {
    book.send(
        tracking()
            .objective(null)
            .fees(List.of())
            .cash(10_000)
            .gainsTax(TAX)
            .lossSales(Map.of("B", A_MONTH_AGO.plusDays(1))));
    book.last().trades().forEach(book::execute);

    book.restart();
    assertThat(after(DAY).message()).startsWith("The holdings have reached the last allocation");

    assertThat(after(DAY).last().trades()).extracting(Trade::symbol).containsExactly("B");
  }

  @Test
  void shouldSolveOnTheDateOfAFillThatComesBeforeTheDaysFirstPrice() {
    book.send(overweight(A_YEAR_AGO)).pass(DAY);

    book.send(fill("early", Side.BUY, "B", 0.1, 20, book.later()));

    assertThat(book.status()).isEqualTo(Status.OPTIMAL);
    assertThat(soldLot().term()).isEqualTo(Term.LONG);
  }

  @Test
  void shouldNotBuyBackALossThatIsSoldBeforeTheDaysFirstPrice() {
    book.send(tracking().gainsTax(TAX).account(Account.of(7_000, new Holding("B", 150, 21.0))))
        .pass(DAY);

    book.send(fill("early", Side.SELL, "B", 150, 20, book.later()));

    assertThat(book.last().shares()).containsOnlyKeys("A", "C");

    assertThat(book.send(tracking().gainsTax(TAX).lossSales(Map.of())).last().shares())
        .containsKey("B");
  }

  @Test
  void shouldPublishTheSameSaleAgainOnlyWhenItsLotsChange() {
    Holding twoLots =
        Holding.of(
            "A",
            List.of(
                new TaxLot("old", 10, 2.0, A_YEAR_AGO, null),
                new TaxLot("new", 10, 3.0, A_YEAR_AGO.plusDays(50), null)));
    Subscription.Builder terms =
        tracking()
            .gainsTax(TAX)
            .limits(Limits.builder().exclude(List.of("A")).only(Side.SELL).build());
    book.send(terms.account(Account.of(0, twoLots))).tick("A", 11);
    assertThat(book.allocations).hasSize(1);
    assertThat(soldLot()).extracting(SoldLot::id, SoldLot::term).containsExactly("old", Term.SHORT);

    after(DAY);
    assertThat(soldLot()).extracting(SoldLot::id, SoldLot::term).containsExactly("old", Term.LONG);

    book.send(terms.account(null).gainsTax(TAX.withRelief(Relief.LIFO)));
    assertThat(soldLot().id()).isEqualTo("new");
    assertThat(book.allocations).hasSize(3);
  }

  @Test
  void shouldRealiseTheSameGainAShareAfterASplit() {
    book.send(overweight(A_YEAR_AGO.minusDays(1))).send(split("A", 2, 5, book.later()));

    assertThat(soldLot().gain() / soldLot().shares()).isCloseTo(4, within(1e-9));
    assertThat(soldLot().term()).isEqualTo(Term.LONG);
  }

  @Test
  void shouldOweNoGainsTaxWhenTheDriftBandHolds() {
    book.send(
        overweight(A_YEAR_AGO.minusDays(1)).policy(new Policy(Policy.Publish.ON_CHANGE, 0.3, 0)));

    assertThat(book.status()).isEqualTo(Status.HOLD);
    assertThat(book.last().figures().gainsTax()).isZero();
  }

  /** The cold book gets its subscription again at each tick, so that it skips none. */
  @Test
  void shouldAgreeWithAColdBookOverDaysOfRandomTicks() {
    Random random = new Random(5);
    for (int round = 0; round < 8; round++) {
      Subscription.Builder terms =
          overweight(A_YEAR_AGO.plusDays(random.nextInt(6)))
              .lossSales(Map.of("B", A_MONTH_AGO.plusDays(random.nextInt(6))));
      BookFixture warm = new BookFixture();
      BookFixture cold =
          new BookFixture(
              BookSettings.repeatable(200_000),
              (problem, effort) -> new Solver().solve(problem, effort));
      List<BookFixture> books = List.of(warm, cold);
      books.forEach(each -> each.send(plain("A", "B", "C")).prices(10, 20, 50).send(terms));
      for (int tick = 0; tick < 20; tick++) {
        double price = random.nextInt(3) == 0 ? 10.01 : 10;
        books.forEach(each -> each.pass(9 * HOUR).prices(price, 20, 50));
        cold.restart().send(terms);

        assertThat(warm.last().trades().isEmpty()).isEqualTo(cold.last().trades().isEmpty());
      }
      assertThat(warm.last().trades()).isNotEmpty();
      assertThat(warm.failures).isEmpty();
    }
  }
}
