package io.rebalancer.book;

import static io.rebalancer.book.BookFixture.always;
import static io.rebalancer.book.BookFixture.cash;
import static io.rebalancer.book.BookFixture.fill;
import static io.rebalancer.book.BookFixture.terms;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.rebalancer.book.event.MarketDeletion;
import io.rebalancer.book.event.PriceUpdate;
import io.rebalancer.book.event.Tick;
import io.rebalancer.model.Account;
import io.rebalancer.model.Allocation;
import io.rebalancer.model.Charge;
import io.rebalancer.model.Holding;
import io.rebalancer.model.Limits;
import io.rebalancer.model.Policy;
import io.rebalancer.model.Position;
import io.rebalancer.model.Side;
import io.rebalancer.model.Status;
import io.rebalancer.model.Subscription;
import io.rebalancer.model.Trade;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PolicyTest {
  private static final List<Charge> FEES = List.of(Charge.builder().rate(0.02).build());

  private final BookFixture fixture = BookFixture.open();

  private static Subscription.Builder with(Double driftBand, double cooldownSeconds) {
    return terms().policy(new Policy(Policy.Publish.ON_CHANGE, driftBand, cooldownSeconds));
  }

  /** An account at the optimum, but for one lot of A too many, which is 1% of it. */
  private Account nearlyOptimal() {
    Allocation optimum = fixture.send(terms().cash(10_000)).last();
    Holding[] holdings =
        optimum.positions().stream()
            .map(
                each ->
                    new Holding(
                        each.symbol(), each.shares() + (each.symbol().equals("A") ? 10 : 0), null))
            .toArray(Holding[]::new);
    return Account.of(optimum.figures().cash() - 100, holdings);
  }

  private void reachAllocation() {
    fixture.send(terms().cash(1_000_000).fees(FEES, 0.02));
    fixture.last().trades().forEach(fixture::execute);
  }

  @Test
  void shouldNeitherPublishNorStoreWhenAnswerStands() {
    fixture.send(terms().cash(10_000)).writes.clear();
    fixture.tick("A", 10.0001);

    assertThat(fixture.book.solves()).isEqualTo(2);
    assertThat(fixture.allocations).hasSize(1);
    assertThat(fixture.writes).containsExactly("s/A");
    assertThat(fixture.restart().drain().allocations).hasSize(1);
  }

  @Test
  void shouldNotSolveWhenOnlyTimestampsChange() {
    fixture.send(terms().cash(10_000)).prices(10, 20, 50);

    assertThat(fixture.book.solves()).isEqualTo(1);
  }

  @Test
  void shouldPublishWhenSharesChange() {
    fixture.send(terms().cash(10_000)).tick("A", 20);

    assertThat(fixture.allocations).hasSize(2);
  }

  @Test
  void shouldPublishWhenOnlyWarnedAssetsChange() {
    fixture.send(terms().cash(10_000).limits(Limits.builder().exclude(List.of("A")).build()));
    fixture.tick("A", 500).tick("A", 600).tick("A", 10);

    assertThat(fixture.allocations)
        .extracting(each -> each.warnings().size())
        .containsExactly(0, 1, 0);
  }

  @Test
  void shouldPublishEveryRecomputationWarmWhenAlways() {
    fixture.send(always().cash(10_000)).restart().tick("A", 10);

    assertThat(fixture.allocations)
        .extracting(each -> each.stamp().sequence(), each -> each.solver().warmStarted())
        .containsExactly(tuple(1L, false), tuple(2L, true));
  }

  @Test
  void shouldRecomputeNoOneWhenTheirMarketLacksSymbol() {
    fixture
        .send(BookFixture.named("other", "", "Z"))
        .send(always().cash(10_000))
        .tick("Z", 5)
        .tick("unlisted", 5);

    assertThat(fixture.allocations).hasSize(1);
  }

  @Test
  void shouldHoldOnlyWhenEveryWeightIsWithinDriftBand() {
    Account account = nearlyOptimal();

    assertThat(fixture.send(with(0.01, 0).account(account)).status()).isEqualTo(Status.HOLD);
    assertThat(fixture.message()).contains("driftBand");
    assertThat(fixture.last().trades()).isEmpty();
    assertThat(fixture.last().positions())
        .extracting(Position::shares)
        .isEqualTo(account.holdings().stream().map(Holding::shares).toList());
    assertThat(fixture.send(with(0.009, 0)).status()).isEqualTo(Status.OPTIMAL);
  }

  @Test
  void shouldTradeWithinDriftBandWhenHoldingsBreakLimit() {
    Account account = nearlyOptimal();
    fixture.send(with(0.9, 0).account(account).limits(Limits.builder().maxPositions(2).build()));

    assertThat(fixture.status()).isEqualTo(Status.OPTIMAL);
  }

  @Test
  void shouldEndCooldownByClockWhenNoPriceComes() {
    fixture
        .send(with(null, 60).cash(10_000))
        .send(fill("f", Side.BUY, "A", 10, 10, fixture.later()));
    assertThat(fixture.message()).contains("cooldown of 60 s");
    assertThat(fixture.tick("A", 11).restart().pass(58_999).status()).isEqualTo(Status.HOLD);

    assertThat(fixture.pass(1).status()).isEqualTo(Status.OPTIMAL);
  }

  @Test
  void shouldEndCooldownByPricesWhenHistoryIsReplayed() {
    long filled = fixture.send(with(null, 600).cash(10_000)).later();
    fixture.pass(BookFixture.DAY).send(fill("f", Side.BUY, "A", 10, 10, filled));

    assertThat(fixture.send(PriceUpdate.of(new Tick("A", 10, filled + 599_000))).status())
        .isEqualTo(Status.HOLD);
    assertThat(fixture.send(PriceUpdate.of(new Tick("A", 10, filled + 600_000))).status())
        .isEqualTo(Status.OPTIMAL);
  }

  @Test
  void shouldStartNoCooldownWhenCashMoves() {
    fixture.send(with(null, 60).cash(10_000)).send(cash("d", "5000", fixture.later()));

    assertThat(fixture.status()).isEqualTo(Status.OPTIMAL);
  }

  @Test
  void shouldHoldWhenHoldingsReachAllocationThoughFeesMovedOptimum() {
    reachAllocation();

    assertThat(fixture.allocations.get(2).shares())
        .isNotEqualTo(fixture.allocations.get(0).shares());
    assertThat(fixture.status()).isEqualTo(Status.HOLD);
    assertThat(fixture.message()).contains("reached the last allocation");
    assertThat(fixture.restart().prices(10, 20, 50).status()).isEqualTo(Status.HOLD);
    assertThat(fixture.send(terms().fees(FEES, 0.02)).status()).isEqualTo(Status.HOLD);
  }

  @ParameterizedTest
  @ValueSource(strings = {"price", "cash", "terms", "market"})
  void shouldSolveAgainWhenSomethingChangesAfterReachingAllocation(String what) {
    reachAllocation();
    switch (what) {
      case "price" -> fixture.tick("A", 10.01);
      case "cash" -> fixture.send(cash("d", "1", fixture.later()));
      case "terms" -> fixture.send(terms().fees(FEES, 0.02).targetReturn(0.051));
      default -> fixture.send(BookFixture.market("B", "A", "C"));
    }

    assertThat(fixture.status()).isEqualTo(Status.OPTIMAL);
  }

  @Test
  void shouldInvestDepositWhenItMergesWithLastFill() {
    List<Trade> trades = fixture.send(terms().cash(10_000)).last().trades();
    trades.subList(1, trades.size()).forEach(fixture::execute);
    fixture.apply(cash("d", "10000", fixture.later())).execute(trades.get(0));

    assertThat(fixture.last().trades()).isNotEmpty();
  }

  @Test
  void shouldKeepHoldingWhenSameMarketIsSentAgain() {
    reachAllocation();

    assertThat(fixture.send(BookFixture.market("A", "B", "C")).status()).isEqualTo(Status.HOLD);
    assertThat(fixture.restart().prices(10, 20, 50).status()).isEqualTo(Status.HOLD);
  }

  @Test
  void shouldSolveAgainWhenAssetRecoversAtItsOldPrice() {
    fixture.tick("A", 100);
    reachAllocation();
    assertThat(fixture.restart().prices(100, 20, 50).status()).isEqualTo(Status.HOLD);

    assertThat(fixture.tick("A", 10).last().shares()).containsKey("A");
  }

  @Test
  void shouldPublishNewRemediesWhenTermsChangeButNotWhenPricesDo() {
    fixture.send(terms().cash(10_000).targetReturn(0.5)).tick("A", 10.5);
    assertThat(fixture.allocations)
        .extracting(Allocation::status)
        .containsExactly(Status.INFEASIBLE);

    fixture.send(terms().targetReturn(0.5).limits(Limits.builder().exclude(List.of("C")).build()));

    assertThat(fixture.allocations).hasSize(2);
    assertThat(fixture.last().diagnosis().remedies().get(0).value()).isLessThanOrEqualTo(0.08);
  }

  @Test
  void shouldPublishWhenReasonForWaitingChanges() {
    fixture.send(terms().account(Account.of(0, new Holding("C", 10, 50.0))));
    fixture.send(new MarketDeletion("m", fixture.later())).send(BookFixture.market("A", "B"));

    assertThat(fixture.message()).contains("fit each other");
  }

  @ParameterizedTest
  @CsvSource({"8000, OPTIMAL", "4000, HOLD"})
  void shouldInvestDepositWhenCashLeavesDriftBand(String deposit, Status status) {
    fixture.send(with(0.05, 0).targetReturn(0.08).cash(100_000));
    fixture.last().trades().forEach(fixture::execute);
    fixture.send(cash("d", deposit, fixture.later()));

    assertThat(fixture.status()).isEqualTo(status);
    assertThat(fixture.last().trades()).allMatch(trade -> trade.value() < 0.05 * 108_000);
  }
}
