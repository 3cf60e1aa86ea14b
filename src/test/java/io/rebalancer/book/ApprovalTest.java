package io.rebalancer.book;

import static io.rebalancer.book.BookFixture.ANN;
import static io.rebalancer.book.BookFixture.HOUR;
import static io.rebalancer.book.OrderFixture.account;
import static io.rebalancer.book.OrderFixture.approve;
import static io.rebalancer.book.OrderFixture.lastBatch;
import static io.rebalancer.book.OrderFixture.order;
import static io.rebalancer.book.OrderFixture.pause;
import static io.rebalancer.book.OrderFixture.rejectAll;
import static io.rebalancer.book.OrderFixture.sequence;
import static io.rebalancer.book.OrderFixture.terms;
import static io.rebalancer.model.Policy.Orders.APPROVE;
import static io.rebalancer.model.Policy.Orders.OFF;
import static org.assertj.core.api.Assertions.assertThat;

import io.rebalancer.book.event.Unsubscription;
import io.rebalancer.book.order.ApprovalResult;
import io.rebalancer.book.order.Order;
import io.rebalancer.book.order.OrderPlan;
import io.rebalancer.model.Allocation;
import io.rebalancer.model.Limits;
import io.rebalancer.model.Objective;
import io.rebalancer.model.Status;
import io.rebalancer.model.Trade;
import io.rebalancer.solver.Solver;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** An approval sends the trades that the trader saw, once, or says why not. */
class ApprovalTest {
  private final BookFixture book = BookFixture.open().send(account(APPROVE));

  @AfterEach
  void assertNoFailure() {
    assertThat(book.failures).isEmpty();
  }

  private void assertRefusedAndSolvedAfresh(String reason) {
    long newest = sequence(book);
    assertThat(approve(book, 1).refusal()).contains(reason);
    assertThat(book.batches).isEmpty();
    assertThat(sequence(book)).isEqualTo(newest + 1);
  }

  @Test
  void shouldSendOnlyOnceApprovedAndOnlyOnce() {
    Allocation proposed = book.last();
    assertThat(book.restart().prices(10, 20, 50).batches).isEmpty();
    assertThat(book.allocations).hasSize(1);

    ApprovalResult result = approve(book, "first", 1);
    assertThat(result.orderIds())
        .isEqualTo(lastBatch(book).orders().stream().map(Order::orderId).toList());
    assertThat(lastBatch(book).orders())
        .extracting(each -> each.shares().doubleValue())
        .isEqualTo(proposed.trades().stream().map(Trade::shares).toList());
    assertThat(lastBatch(book).approvedBy()).isEqualTo("tess");
    assertThat(book.status()).isEqualTo(Status.HOLD);

    rejectAll(book);
    book.restart().pass(5_000);
    assertThat(approve(book, "first", 1)).isEqualTo(result);
    assertThat(approve(book, "second", 1).refusal()).contains("approved already");
    assertThat(book.batches).hasSize(1);
  }

  @Test
  void shouldSendEarlierAllocationWithItsOwnProblemAndRefuseTheLater() {
    Allocation first = book.last();
    book.prices(9.91, 19.82, 49.55).restart();
    assertThat(book.last().trades())
        .extracting(Trade::shares)
        .isNotEqualTo(first.trades().stream().map(Trade::shares).toList());

    assertThat(approve(book, 1).refusal()).isNull();
    assertThat(lastBatch(book).orders())
        .extracting(each -> each.shares().doubleValue())
        .isEqualTo(first.trades().stream().map(Trade::shares).toList());
    assertThat(order(book, "A").referencePrice()).isEqualTo(9.91);
    assertThat(new Solver().solve(lastBatch(book).problem()).figures().loss())
        .isEqualTo(first.figures().loss());
    assertThat(approve(book, 2).refusal()).contains("still open");
    rejectAll(book);
    assertThat(approve(book, 2).refusal()).contains("orders of allocation 1 have gone out");
  }

  @Test
  void shouldCutPurchasesByWholeLotsToFitTheCash() {
    book.send(terms(APPROVE).cash(10_003));
    long sequence = sequence(book);
    assertThat(book.last().figures().cash()).isZero();

    assertThat(approve(book.prices(10.1, 20, 50), sequence).cutSymbols()).containsExactly("A");
    assertThat(lastBatch(book).orders())
        .extracting(each -> each.shares().intValueExact())
        .containsExactly(590, 150, 20);
  }

  @Test
  void shouldDropPurchaseThatCutWouldLeaveBelowSmallestTrade() {
    book.send(
        terms(APPROVE)
            .benchmark(Map.of("A", 1.0))
            .limits(Limits.builder().minTradeValue(9_999.95).build())
            .cash(10_001));
    long sequence = sequence(book);
    assertThat(book.last().trades()).hasSize(1);

    assertThat(approve(book.tick("A", 10.01), sequence).refusal())
        .contains("the cash pays for none");
  }

  @Test
  void shouldRefuseAfterDepositAndProposeAgain() {
    book.send(BookFixture.cash("penny", "0.01", book.later()));
    assertThat(sequence(book)).isEqualTo(2);
    assertRefusedAndSolvedAfresh("the account has changed");
    assertThat(approve(book, 2).refusal()).isNull();
  }

  @Test
  void shouldRefuseAfterChangeThatNoDecisionHasSeenYet() {
    book.apply(BookFixture.cash("out", "-5000", book.later()));
    assertRefusedAndSolvedAfresh("the account has changed");
  }

  @Test
  void shouldRefuseAfterNewTerms() {
    book.send(terms(APPROVE).objective(Objective.of(2)));
    assertRefusedAndSolvedAfresh("the terms have changed");
  }

  @Test
  void shouldRefuseAfterNewMarket() {
    book.send(BookFixture.market("A", "B", "C", "D")).tick("D", 1);
    assertRefusedAndSolvedAfresh("the market has been replaced");
  }

  @Test
  void shouldRefuseAfterSplitOfShareThatIsNotHeld() {
    book.send(BookFixture.split("A", 1.005, 9.95, book.later()));
    assertRefusedAndSolvedAfresh("has split");
  }

  @Test
  void shouldRefuseOldAllocation() {
    book.pass(HOUR).prices(10, 20, 50);
    assertRefusedAndSolvedAfresh("maxApprovalAgeSeconds of 3600");
    assertThat(approve(book, 2).refusal()).isNull();
  }

  @ParameterizedTest
  @ValueSource(doubles = {19.79, 20.21})
  void shouldRefuseAfterMove(double price) {
    book.tick("B", price);
    assertRefusedAndSolvedAfresh("price of B has moved by more than the maxApprovalMove of 0.01");
  }

  @Test
  void shouldProposeTheSameTradesAgainOnceTheyHaveExpired() {
    book.send(terms(APPROVE).cash(150).benchmark(Map.of("A", 1.0)));
    long first = sequence(book);
    assertThat(book.last().trades()).extracting(Trade::shares).containsExactly(10.0);
    assertThat(sequence(book.tick("A", 10.05))).isEqualTo(first);

    assertThat(sequence(book.tick("A", 10.2))).isEqualTo(first + 1);
    assertThat(sequence(book.pass(HOUR).prices(10.21, 20, 50))).isEqualTo(first + 2);

    assertThat(book.last().trades()).extracting(Trade::shares).containsExactly(10.0);
    assertThat(approve(book, first + 2).refusal()).isNull();
  }

  @Test
  void shouldRefuseOnOldPrice() {
    book.pass(300_000);
    assertRefusedAndSolvedAfresh("maxOrderPriceAgeSeconds");
  }

  @Test
  void shouldRefuseOnSuspectPrice() {
    book.tick("B", 2_000);
    assertRefusedAndSolvedAfresh("B is stale or suspect");
  }

  @Test
  void shouldRefuseWhilePausedOnly() {
    pause(book, true);
    assertRefusedAndSolvedAfresh("tess paused market m");
    pause(book, false);
    assertThat(approve(book, 1).refusal()).isNull();
  }

  @Test
  void shouldOfferAndSendNothingWhileActivityIsDelayed() {
    book.book.setActivityDelayed(true);
    book.drain();
    assertThat(book.last().warnings()).anyMatch(OrderPlan::withholdsOrders);
    assertThat(approve(book, 1).refusal()).contains("schema registry");
    assertThat(approve(book, sequence(book)).refusal()).contains("schema registry");
    assertThat(book.batches).isEmpty();

    book.book.setActivityDelayed(false);
    book.drain();
    assertThat(book.last().warnings()).noneMatch(OrderPlan::withholdsOrders);
    assertThat(approve(book, sequence(book)).refusal()).isNull();
  }

  @Test
  void shouldHonourGuardsOfTheMarket() {
    book.send(
        BookFixture.named(
            "m",
            "\"maxOrderPriceAgeSeconds\": 5000, \"maxApprovalAgeSeconds\": 5000, \"maxApprovalMove\": 0.1",
            "A",
            "B",
            "C"));
    long sequence = sequence(book);
    assertThat(approve(book.restart().tick("B", 19).pass(4_000_000), sequence).refusal()).isNull();
  }

  @Test
  void shouldSayWhatIsWrongWithRequest() {
    assertThat(approve(book, 9).refusal()).contains("the newest is 1");
    book.send(terms(APPROVE).cash(1));
    assertThat(approve(book, 2).refusal()).contains("it has no trades");
    assertThat(approve(book, 2).refusal())
        .contains("no final trades to approve, and the newest is 3");
    assertThat(approve(book.send(terms(OFF)), 1).refusal()).contains("policy.orders is OFF");
    assertThat(approve(book.send(new Unsubscription(ANN, book.later())), 1).refusal())
        .contains("no subscription");
    assertThat(book.store.keySet()).noneMatch(key -> key.startsWith("p/"));
  }

  @Test
  void shouldKeepOnlyTheLastHundred() {
    for (int i = 0; i < 60; i++) {
      book.prices(9.91, 19.82, 49.55).prices(10, 20, 50);
    }

    assertThat(book.store.keySet()).filteredOn(key -> key.startsWith("p/")).hasSize(100);
    assertRefusedAndSolvedAfresh("older than the last 100");
  }
}
