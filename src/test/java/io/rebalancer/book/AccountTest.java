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
  private final BookFixture rig = BookFixture.open();

  private static Account asOf(long time, double cash, Holding... holdings) {
    return new Account(cash, List.of(holdings), Instant.ofEpochMilli(time));
  }

  @Test
  void shouldKeepAverageCostWhenFillsComeInParts() {
    rig.send(terms().cash(10_000));
    rig.send(fill("1", BUY, "A", 30, 10, rig.later()));
    rig.send(fill("2", BUY, "A", 10, 14, rig.later()));
    rig.send(
        new Fill(
            "3",
            ANN,
            "A",
            SELL,
            new BigDecimal(15),
            new BigDecimal(12),
            new BigDecimal("1.5"),
            new BigDecimal("0.25"),
            rig.later()));

    assertThat(rig.account().holdings()).containsExactly(new Holding("A", 25, 11.0));
    assertThat(rig.account().cash()).isEqualTo(9_738.25);
    assertThat(rig.last().stamp().lastActivityId()).isEqualTo("3");
    assertThat(rig.last().stamp().accountVersion()).isEqualTo(4);
    assertThat(rig.last().capital()).isEqualTo(9_988.25);
  }

  @Test
  void shouldAddUpExactlyWhenAmountsHaveNoBinaryForm() {
    rig.send(terms().cash(0.3));
    for (int i = 0; i < 1_000; i++) {
      rig.apply(cash("in-" + i, "0.1", rig.later()));
    }
    rig.apply(cash("out", "-100.3", rig.later()));

    assertThat(rig.account().cash()).isZero();
  }

  @Test
  void shouldCountOnceWhenActivityIsRepeatedAcrossRestart() {
    rig.send(terms().cash(1_000)).send(cash("d", "500", rig.later()));
    rig.restart().send(cash("d", "500.00", rig.later()));

    assertThat(rig.account().cash()).isEqualTo(1_500);
    assertThat(rig.rejections).isEmpty();
  }

  @Test
  void shouldSaySoWhenIdIsUsedForDifferentActivity() {
    rig.send(terms().cash(1_000))
        .send(cash("d", "500", rig.later()))
        .send(cash("d", "700", rig.later()));

    assertThat(rig.account().cash()).isEqualTo(1_500);
    assertThat(rig.errors()).singleElement().asString().contains("activity d", "different");
  }

  @Test
  void shouldRejectSaleWhenSharesAreNotHeldAndTakeItsCorrection() {
    rig.send(terms().account(Account.of(0, new Holding("A", 20, 9.0))));
    rig.send(fill("s", SELL, "A", 30, 10, rig.later()));

    assertThat(rig.errors()).singleElement().asString().contains("30", "only 20", "A");
    assertThat(rig.account().cash()).isZero();

    rig.send(fill("s", SELL, "A", 20, 10, rig.later()));
    assertThat(rig.account().holdings()).isEmpty();
    assertThat(rig.account().cash()).isEqualTo(200);
  }

  @Test
  void shouldKeepSaleRejectedWhenSharesAreBoughtAfterIt() {
    rig.send(terms().cash(1_000)).send(fill("s", SELL, "A", 10, 10, rig.later()));
    rig.send(fill("b", BUY, "A", 10, 10, rig.later())).restart().send(market("A", "B", "C"));

    assertThat(rig.account().holdings()).containsExactly(new Holding("A", 10, 10.0));
    assertThat(rig.rejections).hasSize(1);
  }

  @Test
  void shouldSellAllWhenSaleMissesHoldingByRounding() {
    rig.send(terms().account(Account.of(0, new Holding("A", 1.0 / 3, 9.0))));
    rig.send(fill("s", SELL, "A", 0.3333333334, 10, rig.later()));

    assertThat(rig.account().holdings()).isEmpty();
  }

  @Test
  void shouldRejectFillWhenMarketLacksSymbolWhicheverCameFirst() {
    rig.send(terms(ANN, "late").cash(1_000));
    rig.send(fill("typo", BUY, "Z", 10, 10, rig.later()))
        .send(fill("fine", BUY, "A", 10, 10, rig.later()));
    rig.send(named("late", "", "A", "B")).send(fill("again", BUY, "Z", 10, 10, rig.later()));

    assertThat(rig.errors()).hasSize(2).allMatch(error -> error.contains("\"Z\""));
    assertThat(rig.account().holdings()).containsExactly(new Holding("A", 10, 10.0));
    assertThat(rig.status()).isEqualTo(Status.OPTIMAL);
  }

  @Test
  void shouldRejectActivityWhenAccountWouldPassLargestAmount() {
    rig.send(terms().cash(1_000)).send(fill("huge", BUY, "A", 1e18, 1e18, rig.later()));

    assertThat(rig.errors()).singleElement().asString().contains("1e18");
    assertThat(rig.account().cash()).isEqualTo(1_000);
  }

  @Test
  void shouldSellToCoverWhenFillOverdrawsCashWhateverThePolicy() {
    rig.send(terms().cash(1_000).policy(new Policy(Policy.Publish.ON_CHANGE, 1.0, 600)));
    rig.send(fill("big", BUY, "A", 300, 10, rig.later()));

    assertThat(rig.account().cash()).isEqualTo(-2_000);
    assertThat(rig.status()).isEqualTo(Status.OPTIMAL);
    assertThat(rig.last().trades().get(0).side()).isEqualTo(SELL);
    assertThat(rig.last().figures().cash()).isNotNegative();
  }

  @Test
  void shouldNameCapWhenItForbidsCoveringOverdraft() {
    rig.send(
        terms().cash(1_000).targetReturn(0.0).limits(Limits.builder().maxTurnover(0.5).build()));
    rig.send(fill("big", BUY, "A", 300, 10, rig.later()));

    assertThat(rig.status()).isEqualTo(Status.INFEASIBLE);
    assertThat(rig.last().diagnosis().remedies())
        .extracting(Diagnosis.Remedy::parameter)
        .contains("limits.maxTurnover");
  }

  @Test
  void shouldWaitForSubscriptionWhenActivityOvertakesIt() {
    long opened = rig.later();
    rig.send(cash("early", "1", opened - 1)).send(cash("d", "500", rig.later())).restart();
    assertThat(rig.rejections).isEmpty();

    rig.send(new SubscriptionUpdate(terms().cash(1_000).build(), opened));

    assertThat(rig.account().cash()).isEqualTo(1_500);
    assertThat(rig.errors()).singleElement().asString().contains("activity early", "accountAsOf");
  }

  @Test
  void shouldSkipAndReportOnceWhenActivityIsDatedBeforeAccount() {
    rig.send(terms().account(asOf(BookFixture.START, 1_000)));
    rig.send(cash("old", "500", BookFixture.START - 1));
    long reported = rig.offset;
    rig.send(cash("old", "500", BookFixture.START - 1))
        .send(cash("same time", "7", BookFixture.START));

    assertThat(rig.account().cash()).isEqualTo(1_007);
    assertThat(rig.rejections).extracting(BookFixture.Rejection::offset).containsExactly(reported);
  }

  @Test
  void shouldApplyLaterActivityAgainWhenAccountIsReplaced() {
    rig.send(terms().cash(1_000)).send(cash("before", "1", rig.later()));
    long statement = rig.later();
    rig.send(fill("after", BUY, "B", 10, 20, rig.later()));
    rig.send(terms().account(asOf(statement, 5_000)));

    assertThat(rig.account().cash()).isEqualTo(4_800);
    assertThat(rig.account().holdings()).containsExactly(new Holding("B", 10, 20.0));
    assertThat(rig.rejections).isEmpty();
  }

  @Test
  void shouldChangeNothingWhenShownAccountIsSentBack() {
    rig.send(terms().cash(1_000)).send(fill("f", BUY, "A", 10, 10, rig.later()));
    rig.send(BookFixture.split("A", 2, 5, rig.later()));
    Account shown = rig.account();

    rig.send(rig.subscription().toBuilder());

    assertThat(rig.account()).isEqualTo(shown);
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
    rig.send(terms().cash(1_000)).send(fill("f", BUY, "A", 10, 10, rig.later()));
    rig.pass(6 * DAY);
    assertThat(rig.store.keySet()).anyMatch(key -> key.startsWith("j/"));

    rig.pass(2 * DAY).restart().send(cash("f", "5", rig.later()));

    assertThat(rig.store.keySet()).filteredOn(key -> key.startsWith("j/")).hasSize(1);
    assertThat(rig.account().cash()).isEqualTo(905);
    assertThat(rig.account().holdings()).containsExactly(new Holding("A", 10, 10.0));
  }

  @Test
  void shouldRejectAccountWhenItsLaterActivityIsForgotten() {
    rig.send(terms().cash(1_000)).send(cash("d", "5", rig.later())).pass(8 * DAY);
    rig.send(terms().account(asOf(BookFixture.START, 2_000)));

    assertThat(rig.errors())
        .singleElement()
        .asString()
        .contains("accountAsOf", "no longer remembered");
    assertThat(rig.account().cash()).isEqualTo(1_005);
  }

  @Test
  void shouldRejectActivityWhenNoSubscriptionComesInTime() {
    rig.send(cash("lost", "5", rig.later())).pass(8 * DAY);

    assertThat(rig.errors()).singleElement().asString().contains("no subscription came");
    assertThat(rig.store.keySet()).noneMatch(key -> key.endsWith(ANN));
  }

  @Test
  void shouldRejectAccountWhenDatedFarAhead() {
    rig.send(terms().account(asOf(rig.now + DAY, 1_000)));

    assertThat(rig.errors()).singleElement().asString().contains("accountAsOf", "ahead");
    assertThat(rig.accounts).isEmpty();
  }

  @Test
  void shouldNameSkippedFillAsSeenSoThatItIsNotNettedTwice() {
    rig.send(BookFixture.always().account(Account.of(6_000, new Holding("A", 400, 10.0))));
    rig.send(fill("booked", BUY, "A", 10, 10, rig.later()));
    long sold = rig.later();
    rig.send(BookFixture.always().account(Account.of(8_900, new Holding("A", 110, 10.0))));
    long version = rig.last().stamp().accountVersion();

    rig.send(fill("skipped", SELL, "A", 300, 10, sold));

    assertThat(rig.last().stamp().lastActivityId()).isEqualTo("skipped");
    assertThat(rig.last().stamp().accountVersion()).isEqualTo(version);
  }

  @Test
  void shouldKeepNewestActivityIdWhenOlderOneComesToCount() {
    long split = rig.send(terms().account(Account.of(0, new Holding("A", 100, 10.0)))).later();
    rig.send(fill("sale", SELL, "A", 200, 5, rig.later())).send(cash("d", "1", rig.later()));

    rig.send(BookFixture.split("A", 2, 5, split));

    assertThat(rig.account().cash()).isEqualTo(1_001);
    assertThat(rig.last().stamp().lastActivityId()).isEqualTo("d");
  }

  @Test
  void shouldBookFillAndWaitWhenItsAssetHasJustLeftMarket() {
    rig.send(terms().cash(10_000)).send(market("A", "B"));

    rig.send(fill("f", BUY, "C", 30, 50, rig.later())).restart().tick("A", 11);

    assertThat(rig.account().cash()).isEqualTo(8_500);
    assertThat(rig.status()).isEqualTo(Status.WAITING);
    assertThat(rig.message()).contains("\"C\"");
  }

  @Test
  void shouldKeepFillRejectedWhenItsSymbolGetsPriceLater() {
    rig.send(terms().cash(1_000)).send(fill("typo", BUY, "Z", 10, 10, rig.later()));

    rig.tick("Z", 10).restart().send(cash("d", "1", rig.later()));

    assertThat(rig.account().cash()).isEqualTo(1_001);
  }

  @ParameterizedTest
  @CsvSource({
    "0.66666666666667, 0.668",
    "0.66666666666667, 0.7",
    "0.66666666666667, 1",
    "100, 100.0001"
  })
  void shouldRejectSaleWhenItExceedsHoldingByMoreThanRounding(double held, double sold) {
    rig.send(terms().account(Account.of(0, new Holding("A", held, 9.0))));
    rig.send(fill("s", SELL, "A", sold, 10, rig.later()));

    assertThat(rig.errors()).singleElement().asString().contains("cannot be sold");
  }

  @ParameterizedTest
  @CsvSource({
    "10.12345, 10.1234, 0.00005",
    "1.000912345678, 1, 0.000912345678",
    "0.001912345678, 0.001, 0.000912345678"
  })
  void shouldKeepRemainderWhenHoldingIsBrokersOwnFigure(double held, double sold, double left) {
    rig.send(terms().account(Account.of(0, new Holding("A", held, 9.0))));
    rig.send(fill("s", SELL, "A", sold, 10, rig.later()));

    assertThat(rig.account().holdings()).containsExactly(new Holding("A", left, 9.0));
  }

  @Test
  void shouldKeepSaleRefusedWhenFormatVersionOneRefusedItForRounding() {
    rig.send(terms().account(Account.of(0, new Holding("A", 9.9999, 30.0))));
    JournalEntry old =
        new JournalEntry(
            2,
            fill("s", SELL, "A", 10, 30, rig.later()),
            SourceRecord.NONE,
            rig.now,
            JournalEntry.EntryStatus.REFUSED,
            false);
    rig.store(old.key(), old);
    rig.restart().send(cash("by hand", "300", rig.later()));

    assertThat(rig.account().cash()).isEqualTo(300);
  }

  @Test
  void shouldLowerBasisWhenSharesAreFree() {
    rig.send(terms().account(Account.of(100, new Holding("A", 40, 33.0))));
    rig.send(fill("bonus", BUY, "A", 4, 0, rig.later()))
        .restart()
        .send(cash("d", "1", rig.later()));

    assertThat(rig.account().holdings()).containsExactly(new Holding("A", 44, 30.0));
    assertThat(rig.account().cash()).isEqualTo(101);
  }

  @Test
  void shouldWriteOffHoldingWhenSoldForNothing() {
    rig.send(terms().account(Account.of(1_000, new Holding("C", 40, 33.0))));
    rig.send(fill("worthless", SELL, "C", 40, 0, rig.later()));

    assertThat(rig.last().capital()).isEqualTo(1_000);
  }

  @Test
  void shouldReportBookedActivityWhenAccountWithoutDateDropsIt() {
    rig.send(terms().cash(10_000)).send(cash("d", "5000", rig.later()));
    long deposit = rig.offset;
    rig.restart().send(terms().cash(10_000)).restart().send(market("A", "B", "C"));

    assertThat(rig.rejections).extracting(BookFixture.Rejection::offset).containsExactly(deposit);
    assertThat(rig.errors().get(0)).contains("activity d", "was booked", "accountAsOf");
    rig.send(terms().account(asOf(BookFixture.START, 10_000)));
    assertThat(rig.account().cash()).isEqualTo(15_000);
  }

  @Test
  void shouldReportNothingWhenInvestorReturnsWithNewAccount() {
    rig.send(terms().cash(10_000)).send(cash("d", "5000", rig.later()));
    rig.send(new Unsubscription(ANN, rig.later())).send(terms().cash(10));

    assertThat(rig.rejections).isEmpty();
  }

  @Test
  void shouldKnowIdsWhileRecordsThatWaitedOutAnOutageAreRead() {
    long sent = rig.send(terms().cash(10_000)).send(cash("d", "5000", rig.later())).later();
    rig.now += 8 * DAY;
    rig.restart().drain();
    for (int minute = 0; minute < 3; minute++) {
      // A producer's retry, which without a timestamp is dated by its own record.
      rig.apply(cash("d", "5000", sent), sent).pass(4 * 60_000);
    }

    assertThat(rig.account().cash()).isEqualTo(15_000);
    assertThat(rig.pass(DAY).pass(DAY).store.keySet()).noneMatch(key -> key.startsWith("j/"));
  }

  @Test
  void shouldTakeOldRecordForRepeatWhenItsIdIsForgotten() {
    long sent = rig.send(terms().cash(10_000)).later();
    rig.send(cash("d", "5000", sent)).pass(8 * DAY).apply(cash("d", "5000", sent), sent).drain();

    assertThat(rig.account().cash()).isEqualTo(15_000);
    assertThat(rig.errors()).singleElement().asString().contains("activity d", "repeat");
    assertThat(rig.send(cash("late", "1", sent)).account().cash()).isEqualTo(15_001);
  }
}
