package io.rebalancer.book;

import static io.rebalancer.book.BookFixture.cash;
import static io.rebalancer.book.BookFixture.fill;
import static io.rebalancer.book.BookFixture.plain;
import static io.rebalancer.book.BookFixture.purchase;
import static io.rebalancer.book.BookFixture.terms;
import static io.rebalancer.book.BookFixture.tracking;
import static org.assertj.core.api.Assertions.assertThat;

import io.rebalancer.model.Account;
import io.rebalancer.model.Allocation;
import io.rebalancer.model.Explanation;
import io.rebalancer.model.Holding;
import io.rebalancer.model.Limits;
import io.rebalancer.model.Policy;
import io.rebalancer.model.Portfolio;
import io.rebalancer.model.Side;
import io.rebalancer.model.SolverMethod;
import io.rebalancer.model.SolverReport;
import io.rebalancer.model.Status;
import io.rebalancer.model.Subscription;
import io.rebalancer.model.Tolerance;
import io.rebalancer.model.ToleratedBreach;
import io.rebalancer.model.Trade;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * What the book publishes for an objective, a reserve, a tolerance and a market of plain symbols.
 */
class ObjectivePolicyTest {
  private final BookFixture fixture =
      new BookFixture().send(plain("A", "B", "C")).prices(10, 20, 50);

  /** Holdings of these values, at the fixture's prices. */
  private static Account holding(double cash, double a, double b, double c) {
    return Account.of(
        cash,
        new Holding("A", a / 10, 10.0),
        new Holding("B", b / 20, 20.0),
        new Holding("C", c / 50, 50.0));
  }

  private static Policy policy(Double driftBand, double cooldownSeconds) {
    return new Policy(Policy.Publish.ON_CHANGE, driftBand, cooldownSeconds);
  }

  private void assertProvedHold() {
    assertThat(fixture.status()).isEqualTo(Status.OPTIMAL);
    assertThat(fixture.last().trades()).isEmpty();
    assertThat(fixture.last().explanation().reason()).isEqualTo(Explanation.Reason.NOT_WORTHWHILE);
  }

  private void assertHoldWithLoss(String reason) {
    assertThat(fixture.status()).isEqualTo(Status.HOLD);
    assertThat(fixture.message()).contains(reason);
    assertThat(fixture.last().figures().loss())
        .isPositive()
        .isEqualTo(fixture.last().figures().lossIfHeld());
  }

  @Test
  void shouldProveHoldAfterFillsAndPublishItOnceOverTicksAndRestart() {
    fixture
        .send(tracking().cash(100_000).policy(policy(0.02, 0)))
        .last()
        .trades()
        .forEach(fixture::execute);
    assertProvedHold();
    int published = fixture.allocations.size();
    long solves = fixture.book.solves();

    fixture.tick("A", 10.01).tick("B", 19.98).tick("C", 50.1);

    assertThat(fixture.book.solves()).isEqualTo(solves + 3);
    assertThat(fixture.restart().tick("A", 10.02).allocations).hasSize(published);
  }

  @Test
  void shouldAdviseRemainderOfPartFillOnlyWhileItPays() {
    fixture.send(tracking().account(holding(10_000, 50_000, 30_000, 10_000)));
    assertThat(fixture.last().trades()).extracting(Trade::shares).containsExactly(999.0);

    fixture.send(purchase("most", 600, "1", fixture.later()));
    assertThat(fixture.last().trades()).extracting(Trade::shares).containsExactly(399.0);

    fixture.send(purchase("nearly all", 390, "1", fixture.later()));
    assertProvedHold();
  }

  @Test
  void shouldHoldWithinDriftBandThoughTradePaysAndReserveIsLarge() {
    fixture.send(tracking().account(holding(50_000, 63_000, 27_000, 10_000)).reserve(50_000.0));
    assertThat(fixture.last().trades()).hasSize(2);

    fixture.send(tracking().policy(policy(0.05, 0)));

    assertHoldWithLoss("driftBand");
  }

  @Test
  void shouldHoldInCooldownUnlessReserveMustBeRaised() {
    fixture.send(
        tracking().account(holding(1_000, 70_000, 20_000, 10_000)).policy(policy(0.5, 60)));
    fixture.send(purchase("f", 1, "1", fixture.later()));
    assertThat(fixture.status()).isEqualTo(Status.HOLD);
    fixture.send(tracking().policy(new Policy(Policy.Publish.ALWAYS, 0.5, 60)));
    assertHoldWithLoss("cooldown");

    fixture.send(tracking().policy(policy(0.5, 60)).reserve(2_000.0));

    assertThat(fixture.last().explanation().reason()).isEqualTo(Explanation.Reason.FORCED);
  }

  @Test
  void shouldLetDriftBandHideOnlyToleratedLackOfCash() {
    Subscription.Builder terms =
        tracking().policy(policy(0.5, 0)).limits(Limits.builder().minCash(0.02).build());
    fixture.send(terms.account(holding(1_500, 68_500, 20_000, 10_000)));
    assertThat(fixture.last().explanation().forcedBy()).containsExactly("limits.minCash");

    fixture.send(terms.account(null).tolerance(new Tolerance(0.01, 0)));

    assertHoldWithLoss("driftBand");
    assertThat(fixture.last().tolerated())
        .extracting(ToleratedBreach::rule)
        .containsExactly("limits.minCash");
  }

  @ParameterizedTest
  @CsvSource({"true, 0, 0.1", "true, 10000, 0", "false, 0, 0.1", "false, 10000, 0"})
  void shouldRaiseCashWhenDearFillsReachTargetButLeaveTooLittle(
      boolean objective, double reserve, double minCash) {
    Subscription.Builder terms =
        objective ? tracking() : tracking().objective(null).fees(List.of());
    fixture.send(
        terms
            .account(holding(20_000, 40_000, 30_000, 10_000))
            .benchmark(Map.of("A", 1.0))
            .reserve(reserve)
            .limits(Limits.builder().minCash(minCash).locked(List.of("B", "C")).build()));
    Trade advice = fixture.last().trades().get(0);

    fixture.send(fill("dear", Side.BUY, "A", advice.shares(), 10.5, fixture.later()));

    assertThat(fixture.last().trades()).extracting(Trade::side).containsExactly(Side.SELL);
  }

  @Test
  void shouldNotTradeWithoutEndWhenEachFeeTakesWeightPastItsLimit() {
    fixture.send(
        tracking()
            .account(holding(0, 70_000, 20_000, 10_000))
            .limits(Limits.builder().maxWeight(0.5).build()));

    fixture.last().trades().forEach(fixture::execute);

    assertHoldWithLoss("reached the last allocation");
  }

  @Test
  void shouldSellForReserveAndHoldOnceItIsWithdrawn() {
    fixture
        .send(tracking().account(holding(0, 60_000, 30_000, 10_000)))
        .send(tracking().reserve(10_000.0));
    fixture.last().trades().forEach(fixture::execute);
    assertProvedHold();
    int published = fixture.allocations.size();

    fixture.send(cash("out", "-10000", fixture.later()));

    assertThat(fixture.account().cash()).isBetween(0.0, 100.0);
    assertThat(fixture.allocations).hasSize(published);
  }

  @Test
  void shouldRaiseReserveFromOtherAssetsWhenOneIsFrozen() {
    fixture
        .tick("A", 1_000)
        .send(tracking().account(holding(0, 60_000, 30_000, 10_000)).reserve(10_000.0));

    assertThat(fixture.last().trades()).extracting(Trade::symbol).containsExactly("B", "C");
    assertThat(fixture.last().warnings()).hasSize(1);
  }

  @Test
  void shouldWaitOnlyForPricesOfWhatIsHeldOrMayBeBought() {
    fixture.send(plain("A", "B", "C", "D")).send(tracking().cash(10_000));
    assertThat(fixture.message()).contains("first price of D");

    assertThat(
            fixture.send(tracking().limits(Limits.builder().noBuy(List.of("D")).build())).status())
        .isEqualTo(Status.OPTIMAL);

    Subscription.Builder selling = tracking().limits(Limits.builder().only(Side.SELL).build());
    fixture.send(selling);
    assertProvedHold();

    fixture.send(selling.account(Account.of(0, new Holding("D", 1, 1.0))));
    assertThat(fixture.message()).contains("first price of D");
  }

  @Test
  void shouldWaitAndReportWhenNewMarketLacksEstimatesThatTermsNeed() {
    fixture.send(BookFixture.market("A", "B", "C")).send(terms().cash(10_000));

    fixture.send(plain("A", "B", "C")).restart().drain();
    assertThat(fixture.errors())
        .singleElement()
        .asString()
        .contains("covariance", "expectedReturn");
    assertThat(fixture.status()).isEqualTo(Status.WAITING);

    assertThat(fixture.send(BookFixture.market("A", "B", "C")).status()).isEqualTo(Status.OPTIMAL);
  }

  @Test
  void shouldRejectTermsThatNeedWhatPlainMarketLacks() {
    fixture.send(tracking().cash(10_000).targetReturn(0.05));

    assertThat(fixture.errors()).singleElement().asString().contains("expectedReturn");
    assertThat(fixture.accounts).isEmpty();
  }

  @Test
  void shouldTakeBackgroundAnswerWithLowerLossThoughItsVarianceIsHigher() {
    Deque<double[]> answers =
        new ArrayDeque<>(
            List.of(new double[] {6_001, 1_500, 200}, new double[] {6_002, 1_500, 200}));
    BookFixture live =
        new BookFixture(
            BookSettings.live(Runnable::run),
            (problem, effort) -> {
              double[] shares = answers.size() > 1 ? answers.remove() : answers.element();
              SolverReport report = new SolverReport(SolverMethod.AUTO, 0, 1.0, false, 1, 1);
              return Allocation.of(
                  Portfolio.of(problem, shares), Status.FEASIBLE, List.of(), report, null);
            });

    live.send(plain("A", "B", "C"))
        .prices(10, 20, 50)
        .send(tracking().account(holding(0, 60_020, 30_000, 10_000)));

    assertThat(live.allocations).extracting(each -> each.trades().size()).containsExactly(1, 0);
  }
}
