package io.rebalancer.book;

import static io.rebalancer.book.BookFixture.ANN;
import static io.rebalancer.book.BookFixture.DAY;
import static io.rebalancer.book.BookFixture.cash;
import static io.rebalancer.book.BookFixture.fill;
import static io.rebalancer.book.BookFixture.market;
import static io.rebalancer.book.BookFixture.named;
import static io.rebalancer.book.BookFixture.terms;
import static io.rebalancer.model.Side.BUY;
import static io.rebalancer.model.Side.SELL;
import static org.assertj.core.api.Assertions.assertThat;

import io.rebalancer.book.event.Fill;
import io.rebalancer.book.event.PriceUpdate;
import io.rebalancer.book.event.SourceRecord;
import io.rebalancer.book.event.SubscriptionUpdate;
import io.rebalancer.book.event.Tick;
import io.rebalancer.book.event.Unsubscription;
import io.rebalancer.book.ledger.JournalEntry;
import io.rebalancer.model.Account;
import io.rebalancer.model.Diagnosis;
import io.rebalancer.model.Holding;
import io.rebalancer.model.Limits;
import io.rebalancer.model.Policy;
import io.rebalancer.model.Status;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AccountTest {
  private final BookFixture fixture = BookFixture.open();

  private static Account asOf(long time, double cash, Holding... holdings) {
    return new Account(cash, List.of(holdings), Instant.ofEpochMilli(time));
  }

  @Test
  void shouldKeepAverageCostWhenFillsComeInParts() {
    fixture.send(terms().cash(10_000));
    fixture.send(fill("1", BUY, "A", 30, 10, fixture.later()));
    fixture.send(fill("2", BUY, "A", 10, 14, fixture.later()));
    fixture.send(
        new Fill(
            "3",
            ANN,
            "A",
            SELL,
            new BigDecimal(15),
            new BigDecimal(12),
            new BigDecimal("1.5"),
            new BigDecimal("0.25"),
            fixture.later()));

    assertThat(fixture.account().holdings()).containsExactly(new Holding("A", 25, 11.0));
    assertThat(fixture.account().cash()).isEqualTo(9_738.25);
    assertThat(fixture.last().stamp().lastActivityId()).isEqualTo("3");
    assertThat(fixture.last().stamp().accountVersion()).isEqualTo(4);
    assertThat(fixture.last().capital()).isEqualTo(9_988.25);
  }

  @Test
  void shouldAddUpExactlyWhenAmountsHaveNoBinaryForm() {
    fixture.send(terms().cash(0.3));
    for (int i = 0; i < 1_000; i++) {
      fixture.apply(cash("in-" + i, "0.1", fixture.later()));
    }
    fixture.apply(cash("out", "-100.3", fixture.later()));

    assertThat(fixture.account().cash()).isZero();
  }

  @Test
  void shouldCountOnceWhenActivityIsRepeatedAcrossRestart() {
    fixture.send(terms().cash(1_000)).send(cash("d", "500", fixture.later()));
    fixture.restart().send(cash("d", "500.00", fixture.later()));

    assertThat(fixture.account().cash()).isEqualTo(1_500);
    assertThat(fixture.rejections).isEmpty();
  }

  @Test
  void shouldSaySoWhenIdIsUsedForDifferentActivity() {
    fixture
        .send(terms().cash(1_000))
        .send(cash("d", "500", fixture.later()))
        .send(cash("d", "700", fixture.later()));

    assertThat(fixture.account().cash()).isEqualTo(1_500);
    assertThat(fixture.errors()).singleElement().asString().contains("activity d", "different");
  }

  @Test
  void shouldRejectSaleWhenSharesAreNotHeldAndTakeItsCorrection() {
    fixture.send(terms().account(Account.of(0, new Holding("A", 20, 9.0))));
    fixture.send(fill("s", SELL, "A", 30, 10, fixture.later()));

    assertThat(fixture.errors()).singleElement().asString().contains("30", "only 20", "A");
    assertThat(fixture.account().cash()).isZero();

    fixture.send(fill("s", SELL, "A", 20, 10, fixture.later()));
    assertThat(fixture.account().holdings()).isEmpty();
    assertThat(fixture.account().cash()).isEqualTo(200);
  }

  @Test
  void shouldKeepSaleRejectedWhenSharesAreBoughtAfterIt() {
    fixture.send(terms().cash(1_000)).send(fill("s", SELL, "A", 10, 10, fixture.later()));
    fixture
        .send(fill("b", BUY, "A", 10, 10, fixture.later()))
        .restart()
        .send(market("A", "B", "C"));

    assertThat(fixture.account().holdings()).containsExactly(new Holding("A", 10, 10.0));
    assertThat(fixture.rejections).hasSize(1);
  }

  @Test
  void shouldSellAllWhenSaleMissesHoldingByRounding() {
    fixture.send(terms().account(Account.of(0, new Holding("A", 1.0 / 3, 9.0))));
    fixture.send(fill("s", SELL, "A", 0.3333333334, 10, fixture.later()));

    assertThat(fixture.account().holdings()).isEmpty();
  }

  @Test
  void shouldRejectFillWhenMarketLacksSymbolWhicheverCameFirst() {
    fixture.send(terms(ANN, "late").cash(1_000));
    fixture
        .send(fill("typo", BUY, "Z", 10, 10, fixture.later()))
        .send(fill("fine", BUY, "A", 10, 10, fixture.later()));
    fixture
        .send(named("late", "", "A", "B"))
        .send(fill("again", BUY, "Z", 10, 10, fixture.later()));

    assertThat(fixture.errors()).hasSize(2).allMatch(error -> error.contains("\"Z\""));
    assertThat(fixture.account().holdings()).containsExactly(new Holding("A", 10, 10.0));
    assertThat(fixture.status()).isEqualTo(Status.OPTIMAL);
  }

  @Test
  void shouldRejectActivityWhenAccountWouldPassLargestAmount() {
    fixture.send(terms().cash(1_000)).send(fill("huge", BUY, "A", 1e18, 1e18, fixture.later()));

    assertThat(fixture.errors()).singleElement().asString().contains("1e18");
    assertThat(fixture.account().cash()).isEqualTo(1_000);
  }

  @Test
  void shouldSellToCoverWhenFillOverdrawsCashWhateverThePolicy() {
    fixture.send(terms().cash(1_000).policy(new Policy(Policy.Publish.ON_CHANGE, 1.0, 600)));
    fixture.send(fill("big", BUY, "A", 300, 10, fixture.later()));

    assertThat(fixture.account().cash()).isEqualTo(-2_000);
    assertThat(fixture.status()).isEqualTo(Status.OPTIMAL);
    assertThat(fixture.last().trades().get(0).side()).isEqualTo(SELL);
    assertThat(fixture.last().figures().cash()).isNotNegative();
  }

  @Test
  void shouldNameCapWhenItForbidsCoveringOverdraft() {
    fixture.send(
        terms().cash(1_000).targetReturn(0.0).limits(Limits.builder().maxTurnover(0.5).build()));
    fixture.send(fill("big", BUY, "A", 300, 10, fixture.later()));

    assertThat(fixture.status()).isEqualTo(Status.INFEASIBLE);
    assertThat(fixture.last().diagnosis().remedies())
        .extracting(Diagnosis.Remedy::parameter)
        .contains("limits.maxTurnover");
  }

  @Test
  void shouldWaitForSubscriptionWhenActivityOvertakesIt() {
    long opened = fixture.later();
    fixture.send(cash("early", "1", opened - 1)).send(cash("d", "500", fixture.later())).restart();
    assertThat(fixture.rejections).isEmpty();

    fixture.send(new SubscriptionUpdate(terms().cash(1_000).build(), opened));

    assertThat(fixture.account().cash()).isEqualTo(1_500);
    assertThat(fixture.errors())
        .singleElement()
        .asString()
        .contains("activity early", "accountAsOf");
  }

  @Test
  void shouldSkipAndReportOnceWhenActivityIsDatedBeforeAccount() {
    fixture.send(terms().account(asOf(BookFixture.START, 1_000)));
    fixture.send(cash("old", "500", BookFixture.START - 1));
    long reported = fixture.offset;
    fixture
        .send(cash("old", "500", BookFixture.START - 1))
        .send(cash("same time", "7", BookFixture.START));

    assertThat(fixture.account().cash()).isEqualTo(1_007);
    assertThat(fixture.rejections)
        .extracting(BookFixture.Rejection::offset)
        .containsExactly(reported);
  }

  @Test
  void shouldApplyLaterActivityAgainWhenAccountIsReplaced() {
    fixture.send(terms().cash(1_000)).send(cash("before", "1", fixture.later()));
    long statement = fixture.later();
    fixture.send(fill("after", BUY, "B", 10, 20, fixture.later()));
    fixture.send(terms().account(asOf(statement, 5_000)));

    assertThat(fixture.account().cash()).isEqualTo(4_800);
    assertThat(fixture.account().holdings()).containsExactly(new Holding("B", 10, 20.0));
    assertThat(fixture.rejections).isEmpty();
  }

  @Test
  void shouldChangeNothingWhenShownAccountIsSentBack() {
    fixture.send(terms().cash(1_000)).send(fill("f", BUY, "A", 10, 10, fixture.later()));
    fixture.send(BookFixture.split("A", 2, 5, fixture.later()));
    Account shown = fixture.account();

    fixture.send(fixture.subscription().toBuilder());

    assertThat(fixture.account()).isEqualTo(shown);
    assertThat(shown.holdings()).containsExactly(new Holding("A", 20, 5.0));
  }

  @Test
  void shouldFixBasisAtFirstGoodPriceWhenLeftOut() {
    BookFixture fresh = new BookFixture().send(market("A", "B", "C"));
    fresh.send(terms().account(Account.of(0, new Holding("A", 10, null))));
    fresh.send(fill("f", BUY, "A", 10, 20, fresh.later())).restart();
    fresh
        .apply(PriceUpdate.of(new Tick("A", 12, fresh.later())))
        .apply(PriceUpdate.of(new Tick("A", 13, fresh.later())));
    fresh.restart().send(cash("d", "1", fresh.later()));

    assertThat(fresh.account().holdings()).containsExactly(new Holding("A", 20, 16.0));
  }

  @Test
  void shouldKeepAccountAndForgetIdsWhenRetentionEnds() {
    fixture.send(terms().cash(1_000)).send(fill("f", BUY, "A", 10, 10, fixture.later()));
    fixture.pass(6 * DAY);
    assertThat(fixture.store.keySet()).anyMatch(key -> key.startsWith("j/"));

    fixture.pass(2 * DAY).restart().send(cash("f", "5", fixture.later()));

    assertThat(fixture.store.keySet()).filteredOn(key -> key.startsWith("j/")).hasSize(1);
    assertThat(fixture.account().cash()).isEqualTo(905);
    assertThat(fixture.account().holdings()).containsExactly(new Holding("A", 10, 10.0));
  }

  @Test
  void shouldRejectAccountWhenItsLaterActivityIsForgotten() {
    fixture.send(terms().cash(1_000)).send(cash("d", "5", fixture.later())).pass(8 * DAY);
    fixture.send(terms().account(asOf(BookFixture.START, 2_000)));

    assertThat(fixture.errors())
        .singleElement()
        .asString()
        .contains("accountAsOf", "no longer remembered");
    assertThat(fixture.account().cash()).isEqualTo(1_005);
  }

  @Test
  void shouldRejectActivityWhenNoSubscriptionComesInTime() {
    fixture.send(cash("lost", "5", fixture.later())).pass(8 * DAY);

    assertThat(fixture.errors()).singleElement().asString().contains("no subscription came");
    assertThat(fixture.store.keySet()).noneMatch(key -> key.endsWith(ANN));
  }

  @Test
  void shouldRejectAccountWhenDatedFarAhead() {
    fixture.send(terms().account(asOf(fixture.now + DAY, 1_000)));

    assertThat(fixture.errors()).singleElement().asString().contains("accountAsOf", "ahead");
    assertThat(fixture.accounts).isEmpty();
  }

  @Test
  void shouldNameSkippedFillAsSeenSoThatItIsNotNettedTwice() {
    fixture.send(BookFixture.always().account(Account.of(6_000, new Holding("A", 400, 10.0))));
    fixture.send(fill("booked", BUY, "A", 10, 10, fixture.later()));
    long sold = fixture.later();
    fixture.send(BookFixture.always().account(Account.of(8_900, new Holding("A", 110, 10.0))));
    long version = fixture.last().stamp().accountVersion();

    fixture.send(fill("skipped", SELL, "A", 300, 10, sold));

    assertThat(fixture.last().stamp().lastActivityId()).isEqualTo("skipped");
    assertThat(fixture.last().stamp().accountVersion()).isEqualTo(version);
  }

  @Test
  void shouldKeepNewestActivityIdWhenOlderOneComesToCount() {
    long split = fixture.send(terms().account(Account.of(0, new Holding("A", 100, 10.0)))).later();
    fixture
        .send(fill("sale", SELL, "A", 200, 5, fixture.later()))
        .send(cash("d", "1", fixture.later()));

    fixture.send(BookFixture.split("A", 2, 5, split));

    assertThat(fixture.account().cash()).isEqualTo(1_001);
    assertThat(fixture.last().stamp().lastActivityId()).isEqualTo("d");
  }

  @Test
  void shouldBookFillAndWaitWhenItsAssetHasJustLeftMarket() {
    fixture.send(terms().cash(10_000)).send(market("A", "B"));

    fixture.send(fill("f", BUY, "C", 30, 50, fixture.later())).restart().tick("A", 11);

    assertThat(fixture.account().cash()).isEqualTo(8_500);
    assertThat(fixture.status()).isEqualTo(Status.WAITING);
    assertThat(fixture.message()).contains("\"C\"");
  }

  @Test
  void shouldKeepFillRejectedWhenItsSymbolGetsPriceLater() {
    fixture.send(terms().cash(1_000)).send(fill("typo", BUY, "Z", 10, 10, fixture.later()));

    fixture.tick("Z", 10).restart().send(cash("d", "1", fixture.later()));

    assertThat(fixture.account().cash()).isEqualTo(1_001);
  }

  @ParameterizedTest
  @CsvSource({
    "0.66666666666667, 0.668",
    "0.66666666666667, 0.7",
    "0.66666666666667, 1",
    "100, 100.0001"
  })
  void shouldRejectSaleWhenItExceedsHoldingByMoreThanRounding(double held, double sold) {
    fixture.send(terms().account(Account.of(0, new Holding("A", held, 9.0))));
    fixture.send(fill("s", SELL, "A", sold, 10, fixture.later()));

    assertThat(fixture.errors()).singleElement().asString().contains("cannot be sold");
  }

  @ParameterizedTest
  @CsvSource({
    "10.12345, 10.1234, 0.00005",
    "1.000912345678, 1, 0.000912345678",
    "0.001912345678, 0.001, 0.000912345678"
  })
  void shouldKeepRemainderWhenHoldingIsBrokersOwnFigure(double held, double sold, double left) {
    fixture.send(terms().account(Account.of(0, new Holding("A", held, 9.0))));
    fixture.send(fill("s", SELL, "A", sold, 10, fixture.later()));

    assertThat(fixture.account().holdings()).containsExactly(new Holding("A", left, 9.0));
  }

  @Test
  void shouldKeepSaleRefusedWhenFormatVersionOneRefusedItForRounding() {
    fixture.send(terms().account(Account.of(0, new Holding("A", 9.9999, 30.0))));
    JournalEntry old =
        new JournalEntry(
            2,
            fill("s", SELL, "A", 10, 30, fixture.later()),
            SourceRecord.NONE,
            fixture.now,
            JournalEntry.EntryStatus.REFUSED,
            false);
    fixture.store(old.key(), old);
    fixture.restart().send(cash("by hand", "300", fixture.later()));

    assertThat(fixture.account().cash()).isEqualTo(300);
  }

  @Test
  void shouldLowerBasisWhenSharesAreFree() {
    fixture.send(terms().account(Account.of(100, new Holding("A", 40, 33.0))));
    fixture
        .send(fill("bonus", BUY, "A", 4, 0, fixture.later()))
        .restart()
        .send(cash("d", "1", fixture.later()));

    assertThat(fixture.account().holdings()).containsExactly(new Holding("A", 44, 30.0));
    assertThat(fixture.account().cash()).isEqualTo(101);
  }

  @Test
  void shouldWriteOffHoldingWhenSoldForNothing() {
    fixture.send(terms().account(Account.of(1_000, new Holding("C", 40, 33.0))));
    fixture.send(fill("worthless", SELL, "C", 40, 0, fixture.later()));

    assertThat(fixture.last().capital()).isEqualTo(1_000);
  }

  @Test
  void shouldReportBookedActivityWhenAccountWithoutDateDropsIt() {
    fixture.send(terms().cash(10_000)).send(cash("d", "5000", fixture.later()));
    long deposit = fixture.offset;
    fixture.restart().send(terms().cash(10_000)).restart().send(market("A", "B", "C"));

    assertThat(fixture.rejections)
        .extracting(BookFixture.Rejection::offset)
        .containsExactly(deposit);
    assertThat(fixture.errors().get(0)).contains("activity d", "was booked", "accountAsOf");
    fixture.send(terms().account(asOf(BookFixture.START, 10_000)));
    assertThat(fixture.account().cash()).isEqualTo(15_000);
  }

  @Test
  void shouldReportNothingWhenInvestorReturnsWithNewAccount() {
    fixture.send(terms().cash(10_000)).send(cash("d", "5000", fixture.later()));
    fixture.send(new Unsubscription(ANN, fixture.later())).send(terms().cash(10));

    assertThat(fixture.rejections).isEmpty();
  }

  @Test
  void shouldKnowIdsWhileRecordsThatWaitedOutAnOutageAreRead() {
    long sent = fixture.send(terms().cash(10_000)).send(cash("d", "5000", fixture.later())).later();
    fixture.now += 8 * DAY;
    fixture.restart().drain();
    for (int minute = 0; minute < 3; minute++) {
      // A producer's retry, which without a timestamp is dated by its own record.
      fixture.apply(cash("d", "5000", sent), sent).pass(4 * 60_000);
    }

    assertThat(fixture.account().cash()).isEqualTo(15_000);
    assertThat(fixture.pass(DAY).pass(DAY).store.keySet()).noneMatch(key -> key.startsWith("j/"));
  }

  @Test
  void shouldTakeOldRecordForRepeatWhenItsIdIsForgotten() {
    long sent = fixture.send(terms().cash(10_000)).later();
    fixture
        .send(cash("d", "5000", sent))
        .pass(8 * DAY)
        .apply(cash("d", "5000", sent), sent)
        .drain();

    assertThat(fixture.account().cash()).isEqualTo(15_000);
    assertThat(fixture.errors()).singleElement().asString().contains("activity d", "repeat");
    assertThat(fixture.send(cash("late", "1", sent)).account().cash()).isEqualTo(15_001);
  }
}
