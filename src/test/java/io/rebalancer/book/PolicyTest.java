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

  private final BookFixture rig = BookFixture.open();

  private static Subscription.Builder with(Double driftBand, double cooldownSeconds) {
    return terms().policy(new Policy(Policy.Publish.ON_CHANGE, driftBand, cooldownSeconds));
  }

  /** An account at the optimum, but for one lot of A too many, which is 1% of it. */
  private Account nearlyOptimal() {
    Allocation optimum = rig.send(terms().cash(10_000)).last();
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
    rig.send(terms().cash(1_000_000).fees(FEES, 0.02));
    rig.last().trades().forEach(rig::execute);
  }

  @Test
  void shouldNeitherPublishNorStoreWhenAnswerStands() {
    rig.send(terms().cash(10_000)).writes.clear();
    rig.tick("A", 10.0001);

    assertThat(rig.book.solves()).isEqualTo(2);
    assertThat(rig.allocations).hasSize(1);
    assertThat(rig.writes).containsExactly("s/A");
    assertThat(rig.restart().drain().allocations).hasSize(1);
  }

  @Test
  void shouldNotSolveWhenOnlyTimestampsChange() {
    rig.send(terms().cash(10_000)).prices(10, 20, 50);

    assertThat(rig.book.solves()).isEqualTo(1);
  }

  @Test
  void shouldPublishWhenSharesChange() {
    rig.send(terms().cash(10_000)).tick("A", 20);

    assertThat(rig.allocations).hasSize(2);
  }

  @Test
  void shouldPublishWhenOnlyWarnedAssetsChange() {
    rig.send(terms().cash(10_000).limits(Limits.builder().exclude(List.of("A")).build()));
    rig.tick("A", 500).tick("A", 600).tick("A", 10);

    assertThat(rig.allocations).extracting(each -> each.warnings().size()).containsExactly(0, 1, 0);
  }

  @Test
  void shouldPublishEveryRecomputationWarmWhenAlways() {
    rig.send(always().cash(10_000)).restart().tick("A", 10);

    assertThat(rig.allocations)
        .extracting(each -> each.stamp().sequence(), each -> each.solver().warmStarted())
        .containsExactly(tuple(1L, false), tuple(2L, true));
  }

  @Test
  void shouldRecomputeNoOneWhenTheirMarketLacksSymbol() {
    rig.send(BookFixture.named("other", "", "Z"))
        .send(always().cash(10_000))
        .tick("Z", 5)
        .tick("unlisted", 5);

    assertThat(rig.allocations).hasSize(1);
  }

  @Test
  void shouldHoldOnlyWhenEveryWeightIsWithinDriftBand() {
    Account account = nearlyOptimal();

    assertThat(rig.send(with(0.01, 0).account(account)).status()).isEqualTo(Status.HOLD);
    assertThat(rig.message()).contains("driftBand");
    assertThat(rig.last().trades()).isEmpty();
    assertThat(rig.last().positions())
        .extracting(Position::shares)
        .isEqualTo(account.holdings().stream().map(Holding::shares).toList());
    assertThat(rig.send(with(0.009, 0)).status()).isEqualTo(Status.OPTIMAL);
  }

  @Test
  void shouldTradeWithinDriftBandWhenHoldingsBreakLimit() {
    Account account = nearlyOptimal();
    rig.send(with(0.9, 0).account(account).limits(Limits.builder().maxPositions(2).build()));

    assertThat(rig.status()).isEqualTo(Status.OPTIMAL);
  }

  @Test
  void shouldEndCooldownByClockWhenNoPriceComes() {
    rig.send(with(null, 60).cash(10_000)).send(fill("f", Side.BUY, "A", 10, 10, rig.later()));
    assertThat(rig.message()).contains("cooldown of 60 s");
    assertThat(rig.tick("A", 11).restart().pass(58_999).status()).isEqualTo(Status.HOLD);

    assertThat(rig.pass(1).status()).isEqualTo(Status.OPTIMAL);
  }

  @Test
  void shouldEndCooldownByPricesWhenHistoryIsReplayed() {
    long filled = rig.send(with(null, 600).cash(10_000)).later();
    rig.pass(BookFixture.DAY).send(fill("f", Side.BUY, "A", 10, 10, filled));

    assertThat(rig.send(PriceUpdate.of(new Tick("A", 10, filled + 599_000))).status())
        .isEqualTo(Status.HOLD);
    assertThat(rig.send(PriceUpdate.of(new Tick("A", 10, filled + 600_000))).status())
        .isEqualTo(Status.OPTIMAL);
  }

  @Test
  void shouldStartNoCooldownWhenCashMoves() {
    rig.send(with(null, 60).cash(10_000)).send(cash("d", "5000", rig.later()));

    assertThat(rig.status()).isEqualTo(Status.OPTIMAL);
  }

  @Test
  void shouldHoldWhenHoldingsReachAllocationThoughFeesMovedOptimum() {
    reachAllocation();

    assertThat(rig.allocations.get(2).shares()).isNotEqualTo(rig.allocations.get(0).shares());
    assertThat(rig.status()).isEqualTo(Status.HOLD);
    assertThat(rig.message()).contains("reached the last allocation");
    assertThat(rig.restart().prices(10, 20, 50).status()).isEqualTo(Status.HOLD);
    assertThat(rig.send(terms().fees(FEES, 0.02)).status()).isEqualTo(Status.HOLD);
  }

  @ParameterizedTest
  @ValueSource(strings = {"price", "cash", "terms", "market"})
  void shouldSolveAgainWhenSomethingChangesAfterReachingAllocation(String what) {
    reachAllocation();
    switch (what) {
      case "price" -> rig.tick("A", 10.01);
      case "cash" -> rig.send(cash("d", "1", rig.later()));
      case "terms" -> rig.send(terms().fees(FEES, 0.02).targetReturn(0.051));
      default -> rig.send(BookFixture.market("B", "A", "C"));
    }

    assertThat(rig.status()).isEqualTo(Status.OPTIMAL);
  }

  @Test
  void shouldInvestDepositWhenItMergesWithLastFill() {
    List<Trade> trades = rig.send(terms().cash(10_000)).last().trades();
    trades.subList(1, trades.size()).forEach(rig::execute);
    rig.apply(cash("d", "10000", rig.later())).execute(trades.get(0));

    assertThat(rig.last().trades()).isNotEmpty();
  }

  @Test
  void shouldKeepHoldingWhenSameMarketIsSentAgain() {
    reachAllocation();

    assertThat(rig.send(BookFixture.market("A", "B", "C")).status()).isEqualTo(Status.HOLD);
    assertThat(rig.restart().prices(10, 20, 50).status()).isEqualTo(Status.HOLD);
  }

  @Test
  void shouldSolveAgainWhenAssetRecoversAtItsOldPrice() {
    rig.tick("A", 100);
    reachAllocation();
    assertThat(rig.restart().prices(100, 20, 50).status()).isEqualTo(Status.HOLD);

    assertThat(rig.tick("A", 10).last().shares()).containsKey("A");
  }

  @Test
  void shouldPublishNewRemediesWhenTermsChangeButNotWhenPricesDo() {
    rig.send(terms().cash(10_000).targetReturn(0.5)).tick("A", 10.5);
    assertThat(rig.allocations).extracting(Allocation::status).containsExactly(Status.INFEASIBLE);

    rig.send(terms().targetReturn(0.5).limits(Limits.builder().exclude(List.of("C")).build()));

    assertThat(rig.allocations).hasSize(2);
    assertThat(rig.last().diagnosis().remedies().get(0).value()).isLessThanOrEqualTo(0.08);
  }

  @Test
  void shouldPublishWhenReasonForWaitingChanges() {
    rig.send(terms().account(Account.of(0, new Holding("C", 10, 50.0))));
    rig.send(new MarketDeletion("m", rig.later())).send(BookFixture.market("A", "B"));

    assertThat(rig.message()).contains("fit each other");
  }

  @ParameterizedTest
  @CsvSource({"8000, OPTIMAL", "4000, HOLD"})
  void shouldInvestDepositWhenCashLeavesDriftBand(String deposit, Status status) {
    rig.send(with(0.05, 0).targetReturn(0.08).cash(100_000));
    rig.last().trades().forEach(rig::execute);
    rig.send(cash("d", deposit, rig.later()));

    assertThat(rig.status()).isEqualTo(status);
    assertThat(rig.last().trades()).allMatch(trade -> trade.value() < 0.05 * 108_000);
  }
}
