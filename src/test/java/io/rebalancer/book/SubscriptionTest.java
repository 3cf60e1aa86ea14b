package io.rebalancer.book;

import static io.rebalancer.book.BookFixture.ANN;
import static io.rebalancer.book.BookFixture.cash;
import static io.rebalancer.book.BookFixture.market;
import static io.rebalancer.book.BookFixture.named;
import static io.rebalancer.book.BookFixture.terms;
import static org.assertj.core.api.Assertions.assertThat;

import io.rebalancer.book.event.MarketDeletion;
import io.rebalancer.book.event.MarketUpdate;
import io.rebalancer.book.event.SubscriptionUpdate;
import io.rebalancer.book.event.Unsubscription;
import io.rebalancer.model.Account;
import io.rebalancer.model.Allocation;
import io.rebalancer.model.Holding;
import io.rebalancer.model.Limits;
import io.rebalancer.model.Side;
import io.rebalancer.model.Status;
import java.util.List;
import org.junit.jupiter.api.Test;

class SubscriptionTest {
  private final BookFixture fixture = BookFixture.open();

  private static Limits excluding(String symbol) {
    return Limits.builder().exclude(List.of(symbol)).build();
  }

  @Test
  void shouldKeepAccountWhenUpdateHasNoCash() {
    fixture
        .send(terms().cash(10_000))
        .send(cash("d", "500", fixture.later()))
        .send(terms().targetReturn(0.07));

    assertThat(fixture.last().capital()).isEqualTo(10_500);
    assertThat(fixture.last().figures().expectedReturn()).isGreaterThanOrEqualTo(0.07 - 1e-9);
    assertThat(fixture.last().stamp().accountVersion()).isEqualTo(2);
  }

  @Test
  void shouldRejectUpdateWhenThereIsNoAccountToKeep() {
    fixture.send(terms());

    assertThat(fixture.errors()).singleElement().asString().contains("cash is missing");
    assertThat(fixture.allocations).isEmpty();
  }

  @Test
  void shouldGoByTimestampsWhenSubscriptionsComeOutOfOrder() {
    fixture.send(new SubscriptionUpdate(terms().targetReturn(0.07).build(), 30));
    fixture.send(new SubscriptionUpdate(terms().cash(2_000).build(), 20));
    fixture.send(new SubscriptionUpdate(terms().cash(1_000).build(), 10));

    assertThat(fixture.account().cash()).isEqualTo(2_000);
    assertThat(fixture.subscription().targetReturn()).isEqualTo(0.07);
  }

  @Test
  void shouldKeepTheOneBeforeWhenSubscriptionsDoNotFit() {
    fixture.send(terms().cash(10_000));
    for (int i = 0; i < 5; i++) {
      fixture.send(terms().cash(1).limits(excluding("Z")));
    }
    fixture.restart().send(cash("d", "1", fixture.later()));

    assertThat(fixture.errors())
        .hasSize(5)
        .allMatch(error -> error.contains("limits.exclude names \"Z\""));
    assertThat(fixture.account().cash()).isEqualTo(10_001);
  }

  @Test
  void shouldRejectOriginalRecordWhenMarketComesAfterMisfit() {
    fixture.send(terms().cash(10_000));
    fixture.send(terms(ANN, "next").account(Account.of(1, new Holding("C", 10, null))));
    long misfit = fixture.offset;
    assertThat(fixture.status()).isEqualTo(Status.WAITING);
    assertThat(fixture.message()).contains("market next");

    fixture.restart().send(named("next", "", "A", "B"));

    assertThat(fixture.rejections)
        .extracting(BookFixture.Rejection::offset)
        .containsExactly(misfit);
    assertThat(fixture.last().marketId()).isEqualTo("m");
    assertThat(fixture.last().capital()).isEqualTo(10_000);
  }

  @Test
  void shouldWithdrawAllocationWhenOnlySubscriptionTurnsOutNotToFit() {
    fixture.send(terms(ANN, "next").cash(1).limits(excluding("Z"))).send(named("next", "", "A"));

    assertThat(fixture.rejections).hasSize(1);
    assertThat(fixture.unsubscribed).containsExactly(ANN);
    assertThat(fixture.accounts).isEmpty();
  }

  @Test
  void shouldRejectMoveWhenNewMarketLacksWhatIsHeld() {
    fixture.send(named("small", "", "A")).send(terms().cash(1_000));
    fixture
        .send(BookFixture.fill("f", Side.BUY, "B", 10, 20, fixture.later()))
        .send(terms(ANN, "small"));

    assertThat(fixture.errors()).singleElement().asString().contains("holdings names \"B\"");
    assertThat(fixture.subscription().marketId()).isEqualTo("m");
  }

  @Test
  void shouldAcceptAfterAllWhenSubscriptionOvertookItsMarket() {
    long sent = fixture.send(terms().cash(1_000)).later();
    fixture
        .send(terms().limits(excluding("D")))
        .send(new MarketUpdate(market("A", "B", "C", "D"), sent));

    assertThat(fixture.subscription().limits()).isEqualTo(excluding("D"));
  }

  @Test
  void shouldStayRejectedWhenMarketGainsSymbolLater() {
    fixture
        .send(terms().cash(1_000))
        .send(terms().limits(excluding("D")))
        .send(market("A", "B", "C", "D"));

    assertThat(fixture.subscription().limits()).isEqualTo(Limits.NONE);
  }

  @Test
  void shouldFallBackWhenMisfitOvertookItsMarket() {
    long sent = fixture.send(terms().cash(1_000)).later();
    fixture.send(terms().limits(excluding("C"))).send(new MarketUpdate(market("A", "B"), sent));

    assertThat(fixture.rejections).hasSize(1);
    assertThat(fixture.subscription().limits()).isEqualTo(Limits.NONE);
  }

  @Test
  void shouldWaitAndKeepAccountWhenMarketDropsHeldAsset() {
    fixture
        .send(terms().account(Account.of(1_000, new Holding("C", 10, 40.0))))
        .send(market("A", "B"));

    assertThat(fixture.errors()).singleElement().asString().contains("holdings names \"C\"");
    assertThat(fixture.status()).isEqualTo(Status.WAITING);
    assertThat(fixture.message()).contains("\"C\"");

    fixture.send(BookFixture.fill("takeover", Side.SELL, "C", 10, 60, fixture.later()));
    assertThat(fixture.status()).isEqualTo(Status.OPTIMAL);
    assertThat(fixture.last().capital()).isEqualTo(1_600);
  }

  @Test
  void shouldKeepPricesAndWarmStartWhenMarketIsReplaced() {
    fixture.send(terms().cash(10_000)).send(market("C", "B", "A"));

    assertThat(fixture.allocations)
        .extracting(Allocation::status)
        .containsExactly(Status.OPTIMAL, Status.OPTIMAL);
    assertThat(fixture.last().solver().warmStarted()).isTrue();
  }

  @Test
  void shouldWaitWhenMarketIsDeletedUntilNewerOneComes() {
    long old = fixture.send(terms().cash(10_000)).later();
    fixture
        .send(new MarketDeletion("m", fixture.later()))
        .prices(11, 21, 51)
        .send(cash("d", "1", fixture.later()));
    fixture.restart().send(new MarketUpdate(market("A", "B", "C"), old));
    assertThat(fixture.status()).isEqualTo(Status.WAITING);
    assertThat(fixture.book.marketIds()).isEmpty();

    fixture.send(market("A", "B", "C"));
    assertThat(fixture.last().capital()).isEqualTo(10_001);
    assertThat(fixture.last().positions().get(0).price()).isEqualTo(11);
  }

  @Test
  void shouldNeverReuseSequenceWhenInvestorReturns() {
    fixture
        .send(BookFixture.always().cash(10_000))
        .tick("A", 11)
        .send(new Unsubscription(ANN, fixture.later()));
    fixture.tick("A", 12).restart().send(terms().cash(10_000));

    assertThat(fixture.unsubscribed).containsExactly(ANN);
    assertThat(fixture.allocations)
        .extracting(each -> each.stamp().sequence())
        .containsExactly(1L, 2L, 3L);
    assertThat(fixture.last().stamp().accountVersion()).isEqualTo(2);
  }

  @Test
  void shouldGoByTimestampsWhenUnsubscribeComesOutOfOrder() {
    fixture
        .send(new Unsubscription(ANN, 20))
        .restart()
        .send(new SubscriptionUpdate(terms().cash(1).build(), 10));
    assertThat(fixture.accounts).isEmpty();

    fixture
        .send(new SubscriptionUpdate(terms().cash(2).build(), 40))
        .send(new Unsubscription(ANN, 30));
    assertThat(fixture.account().cash()).isEqualTo(2);
    assertThat(fixture.unsubscribed).isEmpty();
  }

  @Test
  void shouldPublishNothingWhenInvestorLeavesWhileDue() {
    fixture
        .apply(new SubscriptionUpdate(terms().cash(1_000).build(), fixture.later()))
        .send(new Unsubscription(ANN, fixture.later()));

    assertThat(fixture.allocations).isEmpty();
    assertThat(fixture.book.backlog()).isZero();
  }

  @Test
  void shouldNameMissingPricesWhenTheyAreHeldOrCouldBeBought() {
    BookFixture fresh = new BookFixture().send(market("A", "B", "C", "D"));
    Limits limits = Limits.builder().exclude(List.of("C", "D")).build();
    fresh
        .send(terms().account(Account.of(5_000, new Holding("C", 10, null))).limits(limits))
        .tick("A", 10);
    assertThat(fresh.message()).isEqualTo("Waiting for a first price of B, C.");

    assertThat(fresh.tick("B", 20).tick("C", 50).status()).isEqualTo(Status.OPTIMAL);
  }
}
