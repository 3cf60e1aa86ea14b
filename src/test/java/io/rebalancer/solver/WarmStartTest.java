package io.rebalancer.solver;

import static org.assertj.core.api.Assertions.assertThat;

import io.rebalancer.model.Account;
import io.rebalancer.model.Allocation;
import io.rebalancer.model.Asset;
import io.rebalancer.model.Covariance;
import io.rebalancer.model.Holding;
import io.rebalancer.model.Limits;
import io.rebalancer.model.Market;
import io.rebalancer.model.Objective;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Subscription;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WarmStartTest {
  private static final Market FUNDS = new Market("m", List.of(new Asset("A"), new Asset("B")));

  private final Solver solver = new Solver();
  private final WarmStart warmStart = new WarmStart();

  private static Subscription.Builder holding(double cash, Holding... holdings) {
    return Subscription.builder("ann", "m")
        .account(new Account(cash, List.of(holdings), null))
        .objective(Objective.of(1));
  }

  private void solveBalancedAccount() {
    Subscription terms =
        holding(0, new Holding("A", 100, null), new Holding("B", 100, null))
            .benchmark(Map.of("A", 0.5, "B", 0.5))
            .build();
    solver.solve(Problem.of(FUNDS, Map.of("A", 10.0, "B", 10.0), terms), warmStart);
    assertThat(warmStart.provesHold(new double[] {10.01, 10}, Set.of())).isTrue();
  }

  @Test
  void shouldProveNothingBeforeTheFirstSolve() {
    assertThat(warmStart.provesHold(new double[] {10, 10}, Set.of())).isFalse();
  }

  @ParameterizedTest
  @ValueSource(doubles = {Double.NaN, 0, -10, 1e19, Double.POSITIVE_INFINITY})
  void shouldProveNothingAtInvalidPrices(double price) {
    solveBalancedAccount();

    assertThat(warmStart.provesHold(new double[] {price, price}, Set.of("A", "B"))).isFalse();
  }

  @Test
  void shouldProveNothingForPricesOrSymbolsOfAnotherMarket() {
    solveBalancedAccount();

    assertThat(warmStart.provesHold(new double[] {10}, Set.of())).isFalse();
    assertThat(warmStart.provesHold(new double[] {10, 10}, Set.of("Z"))).isFalse();
  }

  @Test
  void shouldProveAHoldOnlyWhileTheAssetsThatWouldTradeAreFrozen() {
    solveBalancedAccount();

    assertThat(warmStart.provesHold(new double[] {13, 10}, Set.of("A", "B"))).isTrue();
    assertThat(warmStart.provesHold(new double[] {13, 10}, Set.of())).isFalse();
  }

  @Test
  void shouldStartFromTheLastOptimumWithoutAnObjective() {
    Problem problem = SmallProblems.acmeAndBolt("'cash': 50000, 'targetReturn': 0.07");

    assertThat(solver.solve(problem, warmStart).solver().warmStarted()).isFalse();
    assertThat(solver.solve(problem, warmStart).solver().warmStarted()).isTrue();
    assertThat(warmStart.lastSource()).isEqualTo(AnswerSource.SEARCH);
  }

  @Test
  void shouldCountNoPositionInAnAssetThatIsNotHeldHoweverSmallItsLot() {
    Market market =
        new Market("m", List.of(new Asset("A"), new Asset("B", Double.NaN, 1e-10), new Asset("C")));
    Subscription terms =
        holding(50_000, new Holding("A", 500, null))
            .benchmark(Map.of("A", 0.5, "B", 0.1, "C", 0.4))
            .limits(
                Limits.builder().maxPositions(2).locked(List.of("A")).noBuy(List.of("B")).build())
            .build();
    Problem problem = Problem.of(market, Map.of("A", 100.0, "B", 1e5, "C", 100.0), terms);

    solver.solve(problem, warmStart);

    assertThat(warmStart.lastSource()).isEqualTo(AnswerSource.SEARCH);
  }

  @Test
  void shouldLeaveHoldingsOfNegativeVarianceToTheSearch() {
    Covariance risk = Covariance.of(new double[] {0.04}, new double[] {0.0400002, 0.04});
    Market market = new Market("m", FUNDS.assets(), risk);
    Subscription terms =
        holding(0, new Holding("A", 100, null))
            .benchmark(Map.of("A", 0.5, "B", 0.5))
            .objective(Objective.of(100))
            .build();

    Allocation answer =
        solver.solve(Problem.of(market, Map.of("A", 10.0, "B", 10.0), terms), warmStart);

    assertThat(answer.figures().variance()).isZero();
    assertThat(warmStart.lastSource()).isEqualTo(AnswerSource.SEARCH);
  }
}
