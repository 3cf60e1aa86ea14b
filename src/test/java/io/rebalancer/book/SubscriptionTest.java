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
  private final BookFixture rig = BookFixture.open();

  private static Limits excluding(String symbol) {
    return Limits.builder().exclude(List.of(symbol)).build();
  }

  @Test
  void shouldKeepAccountWhenUpdateHasNoCash() {
    rig.send(terms().cash(10_000))
        .send(cash("d", "500", rig.later()))
        .send(terms().targetReturn(0.07));

    assertThat(rig.last().capital()).isEqualTo(10_500);
    assertThat(rig.last().figures().expectedReturn()).isGreaterThanOrEqualTo(0.07 - 1e-9);
    assertThat(rig.last().stamp().accountVersion()).isEqualTo(2);
  }

  @Test
  void shouldRejectUpdateWhenThereIsNoAccountToKeep() {
    rig.send(terms());

    assertThat(rig.errors()).singleElement().asString().contains("cash is missing");
    assertThat(rig.allocations).isEmpty();
  }

  @Test
  void shouldGoByTimestampsWhenSubscriptionsComeOutOfOrder() {
    rig.send(new SubscriptionUpdate(terms().targetReturn(0.07).build(), 30));
    rig.send(new SubscriptionUpdate(terms().cash(2_000).build(), 20));
    rig.send(new SubscriptionUpdate(terms().cash(1_000).build(), 10));

    assertThat(rig.account().cash()).isEqualTo(2_000);
    assertThat(rig.subscription().targetReturn()).isEqualTo(0.07);
  }

  @Test
  void shouldKeepTheOneBeforeWhenSubscriptionsDoNotFit() {
    rig.send(terms().cash(10_000));
    for (int i = 0; i < 5; i++) {
      rig.send(terms().cash(1).limits(excluding("Z")));
    }
    rig.restart().send(cash("d", "1", rig.later()));

    assertThat(rig.errors())
        .hasSize(5)
        .allMatch(error -> error.contains("limits.exclude names \"Z\""));
    assertThat(rig.account().cash()).isEqualTo(10_001);
  }

  @Test
  void shouldRejectOriginalRecordWhenMarketComesAfterMisfit() {
    rig.send(terms().cash(10_000));
    rig.send(terms(ANN, "next").account(Account.of(1, new Holding("C", 10, null))));
    long misfit = rig.offset;
    assertThat(rig.status()).isEqualTo(Status.WAITING);
    assertThat(rig.message()).contains("market next");

    rig.restart().send(named("next", "", "A", "B"));

    assertThat(rig.rejections).extracting(BookFixture.Rejection::offset).containsExactly(misfit);
    assertThat(rig.last().marketId()).isEqualTo("m");
    assertThat(rig.last().capital()).isEqualTo(10_000);
  }

  @Test
  void shouldWithdrawAllocationWhenOnlySubscriptionTurnsOutNotToFit() {
    rig.send(terms(ANN, "next").cash(1).limits(excluding("Z"))).send(named("next", "", "A"));

    assertThat(rig.rejections).hasSize(1);
    assertThat(rig.unsubscribed).containsExactly(ANN);
    assertThat(rig.accounts).isEmpty();
  }

  @Test
  void shouldRejectMoveWhenNewMarketLacksWhatIsHeld() {
    rig.send(named("small", "", "A")).send(terms().cash(1_000));
    rig.send(BookFixture.fill("f", Side.BUY, "B", 10, 20, rig.later())).send(terms(ANN, "small"));

    assertThat(rig.errors()).singleElement().asString().contains("holdings names \"B\"");
    assertThat(rig.subscription().marketId()).isEqualTo("m");
  }

  @Test
  void shouldAcceptAfterAllWhenSubscriptionOvertookItsMarket() {
    long sent = rig.send(terms().cash(1_000)).later();
    rig.send(terms().limits(excluding("D")))
        .send(new MarketUpdate(market("A", "B", "C", "D"), sent));

    assertThat(rig.subscription().limits()).isEqualTo(excluding("D"));
  }

  @Test
  void shouldStayRejectedWhenMarketGainsSymbolLater() {
    rig.send(terms().cash(1_000))
        .send(terms().limits(excluding("D")))
        .send(market("A", "B", "C", "D"));

    assertThat(rig.subscription().limits()).isEqualTo(Limits.NONE);
  }

  @Test
  void shouldFallBackWhenMisfitOvertookItsMarket() {
    long sent = rig.send(terms().cash(1_000)).later();
    rig.send(terms().limits(excluding("C"))).send(new MarketUpdate(market("A", "B"), sent));

    assertThat(rig.rejections).hasSize(1);
    assertThat(rig.subscription().limits()).isEqualTo(Limits.NONE);
  }

  @Test
  void shouldWaitAndKeepAccountWhenMarketDropsHeldAsset() {
    rig.send(terms().account(Account.of(1_000, new Holding("C", 10, 40.0)))).send(market("A", "B"));

    assertThat(rig.errors()).singleElement().asString().contains("holdings names \"C\"");
    assertThat(rig.status()).isEqualTo(Status.WAITING);
    assertThat(rig.message()).contains("\"C\"");

    rig.send(BookFixture.fill("takeover", Side.SELL, "C", 10, 60, rig.later()));
    assertThat(rig.status()).isEqualTo(Status.OPTIMAL);
    assertThat(rig.last().capital()).isEqualTo(1_600);
  }

  @Test
  void shouldKeepPricesAndWarmStartWhenMarketIsReplaced() {
    rig.send(terms().cash(10_000)).send(market("C", "B", "A"));

    assertThat(rig.allocations)
        .extracting(Allocation::status)
        .containsExactly(Status.OPTIMAL, Status.OPTIMAL);
    assertThat(rig.last().solver().warmStarted()).isTrue();
  }

  @Test
  void shouldWaitWhenMarketIsDeletedUntilNewerOneComes() {
    long old = rig.send(terms().cash(10_000)).later();
    rig.send(new MarketDeletion("m", rig.later()))
        .prices(11, 21, 51)
        .send(cash("d", "1", rig.later()));
    rig.restart().send(new MarketUpdate(market("A", "B", "C"), old));
    assertThat(rig.status()).isEqualTo(Status.WAITING);
    assertThat(rig.book.marketIds()).isEmpty();

    rig.send(market("A", "B", "C"));
    assertThat(rig.last().capital()).isEqualTo(10_001);
    assertThat(rig.last().positions().get(0).price()).isEqualTo(11);
  }

  @Test
  void shouldNeverReuseSequenceWhenInvestorReturns() {
    rig.send(BookFixture.always().cash(10_000))
        .tick("A", 11)
        .send(new Unsubscription(ANN, rig.later()));
    rig.tick("A", 12).restart().send(terms().cash(10_000));

    assertThat(rig.unsubscribed).containsExactly(ANN);
    assertThat(rig.allocations)
        .extracting(each -> each.stamp().sequence())
        .containsExactly(1L, 2L, 3L);
    assertThat(rig.last().stamp().accountVersion()).isEqualTo(2);
  }

  @Test
  void shouldGoByTimestampsWhenUnsubscribeComesOutOfOrder() {
    rig.send(new Unsubscription(ANN, 20))
        .restart()
        .send(new SubscriptionUpdate(terms().cash(1).build(), 10));
    assertThat(rig.accounts).isEmpty();

    rig.send(new SubscriptionUpdate(terms().cash(2).build(), 40)).send(new Unsubscription(ANN, 30));
    assertThat(rig.account().cash()).isEqualTo(2);
    assertThat(rig.unsubscribed).isEmpty();
  }

  @Test
  void shouldPublishNothingWhenInvestorLeavesWhileDue() {
    rig.apply(new SubscriptionUpdate(terms().cash(1_000).build(), rig.later()))
        .send(new Unsubscription(ANN, rig.later()));

    assertThat(rig.allocations).isEmpty();
    assertThat(rig.book.backlog()).isZero();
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
