package io.rebalancer.book;

import static io.rebalancer.book.BookFixture.market;
import static io.rebalancer.book.BookFixture.split;
import static io.rebalancer.book.BookFixture.terms;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.rebalancer.model.Account;
import io.rebalancer.model.Allocation;
import io.rebalancer.model.Holding;
import io.rebalancer.model.Limits;
import io.rebalancer.model.Market;
import io.rebalancer.model.Policy;
import io.rebalancer.model.Side;
import io.rebalancer.model.Status;
import io.rebalancer.model.Subscription;
import io.rebalancer.model.Trade;
import io.rebalancer.model.Unlisted;
import java.time.ZoneOffset;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Holdings that the market lacks, and holdings of less than a lot. */
class UnlistedAndRemainderTest {
  private static final String WARNING =
      "Held but unlisted in market m, and so outside the capital and not traded: X.";

  private final BookFixture book = BookFixture.open();

  private static Subscription.Builder ignoring(String... symbols) {
    return terms()
        .unlisted(Unlisted.IGNORE)
        .account(
            new Account(
                10_000,
                Stream.of(symbols).map(symbol -> new Holding(symbol, 70, 3.0)).toList(),
                null));
  }

  @Test
  void shouldLeaveAnIgnoredHoldingOutsideTheCapitalAndInTheAccount() {
    book.send(ignoring("X")).restart().tick("A", 11);

    assertThat(book.status()).isEqualTo(Status.OPTIMAL);
    assertThat(book.last().capital()).isEqualTo(10_000);
    assertThat(book.last().shares()).doesNotContainKey("X");
    assertThat(book.account().holdings()).extracting(Holding::symbol).containsExactly("X");
  }

  @Test
  void shouldNameAnIgnoredHoldingOnceWhateverTheStatus() {
    book.send(ignoring("X")).send(ignoring("X").targetReturn(0.9));
    book.tick("A", 1_000).tick("B", 1_000).send(market("A", "B", "C", "D"));

    assertThat(book.allocations)
        .extracting(Allocation::status)
        .contains(Status.OPTIMAL, Status.INFEASIBLE, Status.HOLD, Status.WAITING);
    assertThat(book.allocations)
        .allSatisfy(each -> assertThat(each.warnings()).containsOnlyOnce(WARNING));
  }

  @Test
  void shouldPublishWhenOnlyTheIgnoredHoldingsChange() {
    book.send(ignoring("X")).send(ignoring("X", "Y")).send(ignoring());

    assertThat(book.allocations)
        .extracting(each -> each.warnings().size())
        .containsExactly(1, 1, 0);
    assertThat(book.allocations.get(1).warnings().get(0)).endsWith("X, Y.");
  }

  @Test
  void shouldWaitForADelistedHoldingUnlessToldToIgnoreIt() {
    book.send(terms().account(Account.of(10_000, new Holding("C", 10, 50.0))))
        .send(market("A", "B"));
    assertThat(book.status()).isEqualTo(Status.WAITING);
    assertThat(book.message()).contains("holdings names \"C\"");

    assertThat(book.send(terms().unlisted(Unlisted.IGNORE)).last().capital()).isEqualTo(10_000);

    assertThat(book.send(market("A", "B", "C")).last().capital()).isEqualTo(10_500);
    assertThat(book.last().warnings()).isEmpty();
  }

  private void sellRemainders() {
    Market lots = market("A", "B", "C");
    book.send(
        new Market("m", "GBP", 0, lots.assets(), lots.risk(), lots.guards(), ZoneOffset.UTC, true));
  }

  private static Subscription.Builder excluding(double shares) {
    return terms()
        .targetReturn(0.0)
        .account(Account.of(10_000, new Holding("A", shares, 10.0)))
        .limits(Limits.builder().exclude(List.of("A")).build());
  }

  @Test
  void shouldSellAnExcludedRemainderEvenWithinTheDriftBand() {
    book.send(excluding(7).policy(new Policy(Policy.Publish.ON_CHANGE, 0.05, 0)));
    assertThat(book.last().trades()).isEmpty();

    sellRemainders();

    assertThat(book.last().trades())
        .extracting(Trade::side, Trade::shares)
        .containsExactly(tuple(Side.SELL, 7.0));
  }

  @Test
  void shouldSellTheRemainderThatASplitLeavesAndThenHaveReachedTheTarget() {
    sellRemainders();
    book.send(excluding(50)).send(split("A", 0.25, 40, book.later()));
    Trade sale = book.last().trades().get(0);
    assertThat(sale.shares()).isEqualTo(12.5);

    book.restart().execute(sale);

    assertThat(book.account().holdings()).isEmpty();
    assertThat(book.message()).startsWith("The holdings have reached the last allocation");
  }
}
