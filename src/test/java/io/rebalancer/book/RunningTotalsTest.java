package io.rebalancer.book;

import static io.rebalancer.book.BookFixture.ANN;
import static io.rebalancer.book.BookFixture.DAY;
import static io.rebalancer.book.BookFixture.HOUR;
import static io.rebalancer.book.BookFixture.cash;
import static io.rebalancer.book.BookFixture.fill;
import static io.rebalancer.book.BookFixture.purchase;
import static io.rebalancer.book.BookFixture.terms;
import static io.rebalancer.book.BookFixture.tracking;
import static org.assertj.core.api.Assertions.assertThat;

import io.rebalancer.book.event.Event;
import io.rebalancer.book.event.PriceUpdate;
import io.rebalancer.book.event.SubscriptionUpdate;
import io.rebalancer.book.event.Unsubscription;
import io.rebalancer.book.investor.InvestorState;
import io.rebalancer.model.Account;
import io.rebalancer.model.Limits;
import io.rebalancer.model.Side;
import io.rebalancer.model.Subscription;
import io.rebalancer.model.YearToDate;
import io.rebalancer.store.StateCodec;
import java.time.Duration;
import java.time.Instant;
import java.time.MonthDay;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The ledger's {@code reserve} and {@code yearToDate}. */
class RunningTotalsTest {
  private static final long NEW_YEAR = Instant.parse("2026-01-01T00:00:00Z").toEpochMilli();
  private static final YearToDate STATED = new YearToDate(10, 2, 1_000);

  private final BookFixture fixture = BookFixture.open();

  private static Account asOf(long time, double cash) {
    return new Account(cash, List.of(), Instant.ofEpochMilli(time));
  }

  private static PriceUpdate pricesAt(long time) {
    return PriceUpdate.snapshot(Map.of("A", 10.0, "B", 20.0, "C", 50.0), time);
  }

  /** A book that replays history, with prices from the last day of 2025. */
  private static BookFixture lastDayOfYear() {
    return new BookFixture().send(BookFixture.market("A", "B", "C")).send(pricesAt(NEW_YEAR - DAY));
  }

  private static YearToDate used(BookFixture book) {
    return book.subscription().yearToDate();
  }

  private double reserve() {
    return fixture.subscription().reserve();
  }

  @Test
  void shouldAddEachFillOnceInDecimalsWithoutAnyBudget() {
    assertThat(used(fixture.send(terms().cash(1_000)))).isEqualTo(YearToDate.ZERO);

    fixture
        .send(purchase("1", 3, "0.1", fixture.later()))
        .send(purchase("2", 4, "0.2", fixture.later()));
    fixture.restart().send(purchase("2", 4, "0.2", fixture.later()));
    fixture.send(fill("sale", Side.SELL, "A", 5, 11, fixture.later()));
    fixture.send(fill("not held", Side.SELL, "B", 5, 20, fixture.later()));

    assertThat(used(fixture)).isEqualTo(new YearToDate(0.3, 0.03, 125));
  }

  @Test
  void shouldLowerReserveByWithdrawalsOnlyAndNotBelowZero() {
    fixture.send(terms().cash(1_000).reserve(0.3)).send(cash("in", "50", fixture.later()));
    long version = fixture.accounts.get(ANN).accountVersion();

    fixture.send(cash("out", "-0.1", fixture.later()));
    assertThat(reserve()).isEqualTo(0.2);
    assertThat(fixture.accounts.get(ANN).accountVersion()).isEqualTo(version + 1);

    fixture.send(cash("more", "-500", fixture.later())).send(cash("back", "500", fixture.later()));
    assertThat(reserve()).isZero();
  }

  @Test
  void shouldKeepBothWhenLeftOutOfManyNewAccountsOverWeeks() {
    fixture.send(terms().cash(9_000).reserve(500.0).yearToDate(STATED));
    for (int day = 0; day < 20; day++) {
      fixture
          .send(purchase("f" + day, 1, "1", fixture.later()))
          .send(cash("c" + day, "-10", fixture.later()));
      fixture.send(terms().cash(5_000)).pass(DAY).restart();
    }

    assertThat(reserve()).isEqualTo(300);
    assertThat(used(fixture)).isEqualTo(new YearToDate(30, 4, 1_200));
    assertThat(fixture.rejections)
        .allMatch(each -> each.error().contains("has replaced the account"));
  }

  @Test
  void shouldSetEachWithoutCashAndKeepTheOther() {
    fixture.send(terms().cash(1_000)).send(purchase("1", 1, "1", fixture.later()));
    long before = fixture.later();

    fixture.send(terms().reserve(400.0)).send(cash("late", "-100", before));
    assertThat(reserve()).isEqualTo(400);
    assertThat(used(fixture)).isEqualTo(new YearToDate(1, 0.1, 10));
    assertThat(fixture.last().capital()).isEqualTo(498.9);

    fixture.send(terms().yearToDate(STATED)).send(purchase("2", 1, "1", fixture.later()));
    assertThat(reserve()).isEqualTo(400);
    assertThat(used(fixture)).isEqualTo(new YearToDate(11, 2.1, 1_010));
  }

  @Test
  void shouldReportOnceAWithdrawalThatIsSentAfterTheReserveButDatedBefore() {
    long withdrawn = fixture.send(terms().cash(1_000)).later();
    fixture.send(terms().reserve(400.0)).later();

    fixture.apply(cash("overtaken", "-50", withdrawn), withdrawn);
    fixture.send(cash("value-dated", "-100", withdrawn)).restart().send(terms());

    assertThat(fixture.account().cash()).isEqualTo(850);
    assertThat(reserve()).isEqualTo(400);
    assertThat(fixture.errors()).singleElement().asString().contains("value-dated", "not lower");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void shouldCountOnlyTheCorrectionOfARefusedFill(boolean sameDate) {
    long filled = fixture.send(terms().cash(1_000)).later();
    fixture.send(fill("1", Side.SELL, "A", 100, 10, filled)).send(terms().cash(1_000));

    fixture.send(purchase("1", 1, "1", sameDate ? filled : fixture.later()));

    assertThat(used(fixture)).isEqualTo(new YearToDate(1, 0.1, 10));
  }

  @Test
  void shouldStoreOnlyNewestValuesHoweverOftenTheyAreStated() {
    fixture.send(terms().cash(1_000));
    for (int i = 0; i < 50; i++) {
      fixture.send(terms().reserve((double) i).yearToDate(STATED));
    }

    InvestorState stored = (InvestorState) StateCodec.decode(fixture.store.get("i/ann"));
    assertThat(stored.totals().stated()).hasSizeLessThanOrEqualTo(3);
    assertThat(reserve()).isEqualTo(49);
  }

  @Test
  void shouldIgnoreValuesOfRefusedSubscription() {
    Limits unknown = Limits.builder().noBuy(List.of("Z")).build();
    fixture.send(terms().reserve(900.0)).send(terms().cash(1_000));
    assertThat(reserve()).isZero();

    fixture
        .send(terms().reserve(100.0))
        .send(terms().reserve(200.0).yearToDate(STATED).limits(unknown));
    fixture.send(terms()).send(terms()).send(terms());

    assertThat(fixture.rejections).hasSize(2);
    assertThat(reserve()).isEqualTo(100);
    assertThat(used(fixture)).isEqualTo(YearToDate.ZERO);
  }

  @Test
  void shouldCountFillWhenTotalsWereSentByFastClock() {
    fixture.send(terms().cash(1_000));
    fixture.send(
        new SubscriptionUpdate(
            terms().yearToDate(STATED).reserve(5.0).build(), fixture.now + HOUR / 2));

    fixture.send(purchase("1", 1, "1", fixture.later())).send(terms().reserve(7.0));

    assertThat(used(fixture).fees()).isEqualTo(11);
    assertThat(reserve()).isEqualTo(7);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void shouldStartFromZeroAfterUnsubscribeInEitherOrder(boolean overtaken) {
    fixture.send(terms().cash(1_000).reserve(100.0)).send(purchase("old", 1, "1", fixture.later()));
    fixture.pass(8 * DAY).send(purchase("recent", 1, "1", fixture.later()));
    Event end = new Unsubscription(ANN, fixture.later());
    Event again = new SubscriptionUpdate(terms().cash(500).build(), fixture.later());

    fixture.send(overtaken ? again : end).send(overtaken ? end : again);

    assertThat(reserve()).isZero();
    assertThat(used(fixture)).isEqualTo(YearToDate.ZERO);
  }

  @Test
  void shouldNotCountSkippedActivityAgainOnceItsIdIsForgotten() {
    long opened = fixture.send(terms().cash(1_000).reserve(100.0)).now;
    List<Event> activity = List.of(purchase("f", 1, "1", opened + 1), cash("c", "-30", opened + 2));
    fixture.send(terms().cash(900));

    activity.forEach(fixture::send);
    fixture.pass(8 * DAY).rejections.clear();
    activity.forEach(fixture::send);

    assertThat(fixture.errors()).hasSize(2).allMatch(error -> error.contains("skipped"));
    assertThat(used(fixture).fees()).isEqualTo(1);
    assertThat(reserve()).isEqualTo(70);
  }

  @Test
  void shouldRejectValuesWhenActivitySinceIsForgotten() {
    long sent = fixture.send(terms().cash(1_000)).later();
    fixture.send(cash("out", "-30", fixture.later())).pass(8 * DAY);

    fixture.send(new SubscriptionUpdate(terms().reserve(100.0).build(), sent));

    assertThat(fixture.errors())
        .singleElement()
        .asString()
        .contains("reserve", "no longer remembered");
    assertThat(reserve()).isZero();
  }

  @Test
  void shouldCapTotalsAtLargestAmount() {
    fixture.send(terms().cash(1_000).yearToDate(new YearToDate(0, 0, 1e18)));

    fixture.send(fill("f", Side.BUY, "A", 100, 10, fixture.later()));

    assertThat(used(fixture).turnover()).isEqualTo(1e18);
    assertThat(fixture.failures).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void shouldFreeBudgetOnFirstPriceOfNewYearThoughNoPriceMoves(boolean crash) {
    Limits budget = Limits.builder().perYear(new Limits.PerYear(10.0, null, null)).build();
    BookFixture book =
        lastDayOfYear()
            .send(
                tracking().account(asOf(NEW_YEAR - DAY, 10_000)).limits(budget).yearToDate(STATED));
    book.send(pricesAt(NEW_YEAR - 1));
    assertThat(book.last().trades()).isEmpty();
    assertThat(used(book)).isEqualTo(STATED);

    book.apply(pricesAt(NEW_YEAR));
    (crash ? book.restart() : book).drain();

    assertThat(used(book)).isEqualTo(YearToDate.ZERO);
    assertThat(book.last().trades()).hasSize(3);
    assertThat(book.last().stamp().accountVersion()).isEqualTo(2);
  }

  @Test
  void shouldBookLateFillOfLastYearInCashButNotInThisYearsTotals() {
    BookFixture book = lastDayOfYear().send(terms().account(asOf(NEW_YEAR - DAY, 1_000)));
    book.send(pricesAt(NEW_YEAR)).send(purchase("late", 1, "5", NEW_YEAR - HOUR));
    assertThat(used(book)).isEqualTo(YearToDate.ZERO);

    book.send(purchase("new", 1, "1", NEW_YEAR))
        .pass(8 * DAY)
        .send(purchase("later", 1, "5", NEW_YEAR - 1));

    assertThat(used(book)).isEqualTo(new YearToDate(1, 0.1, 10));
    assertThat(book.account().cash()).isEqualTo(957.9);
  }

  @Test
  void shouldDivideRememberedFillsAgainWhenYearStartChanges() {
    fixture.send(terms().account(asOf(NEW_YEAR, 1_000)));
    fixture
        .send(purchase("january", 1, "1", NEW_YEAR + DAY))
        .send(purchase("march", 1, "2", fixture.later()));

    assertThat(used(fixture.send(terms().yearStart(MonthDay.of(3, 2)))).fees()).isEqualTo(2);
    assertThat(used(fixture.send(terms().yearStart(MonthDay.of(3, 3)))).fees()).isEqualTo(3);
    assertThat(used(fixture.pass(DAY).prices(10, 20, 50))).isEqualTo(YearToDate.ZERO);
  }

  @Test
  void shouldUseNewYearStartWhenCrashInterruptsItsReplay() {
    BookFixture slow = new BookFixture(new BookSettings(10, null, Duration.ofDays(7), 1));
    slow.send(BookFixture.market("A")).tick("A", 10).send(terms().cash(1_000));
    slow.send(purchase("f", 1, "1", slow.later()));

    slow.apply(new SubscriptionUpdate(terms().yearStart(MonthDay.of(4, 6)).build(), slow.later()));

    assertThat(slow.restart().drain().subscription().yearStart()).isEqualTo(MonthDay.of(4, 6));
    assertThat(used(slow).fees()).isEqualTo(1);
  }

  @Test
  void shouldKeepMergedFillsInYearOfTheirNewestWhenYearStartChanges() {
    fixture.send(terms().account(asOf(NEW_YEAR, 1_000)));
    fixture
        .send(purchase("january", 1, "1", NEW_YEAR + DAY))
        .send(purchase("march", 1, "2", fixture.later()));
    fixture.pass(8 * DAY).prices(10, 20, 50);

    assertThat(used(fixture.send(terms().yearStart(MonthDay.of(3, 2)))).fees()).isEqualTo(3);
    assertThat(used(fixture.send(terms().yearStart(MonthDay.of(3, 3)))).fees()).isZero();
  }

  @Test
  void shouldChangeNothingWhenPutBackAfterMoreActivity() {
    fixture.send(terms().cash(1_000).reserve(300.0)).send(purchase("1", 1, "1", fixture.later()));
    Subscription read = fixture.send(cash("c1", "-100", fixture.later())).subscription();
    fixture.send(purchase("2", 1, "1", fixture.later())).send(cash("c2", "-50", fixture.later()));
    Subscription current = fixture.subscription();

    assertThat(fixture.send(read.toBuilder()).subscription()).isEqualTo(current);
  }

  @Test
  void shouldKeepThisYearsTotalsWhenAccountOfLastYearIsPutBack() {
    fixture.send(terms().account(asOf(NEW_YEAR - DAY, 1_000))).send(terms().yearToDate(STATED));

    assertThat(used(fixture.send(fixture.subscription().toBuilder()))).isEqualTo(STATED);
  }

  @Test
  void shouldNotCarryTotalsOverWhenPutBackAfterFillInLastMillisecondOfYear() {
    BookFixture book = lastDayOfYear().send(terms().account(asOf(NEW_YEAR - DAY, 1_000)));
    book.send(purchase("f", 1, "1", NEW_YEAR - 1));

    book.send(book.subscription().toBuilder()).send(pricesAt(NEW_YEAR + DAY));

    assertThat(used(book)).isEqualTo(YearToDate.ZERO);
  }
}
