package io.rebalancer.book;

import static io.rebalancer.book.BookFixture.ANN;
import static io.rebalancer.book.BookFixture.cash;
import static io.rebalancer.book.BookFixture.plain;
import static io.rebalancer.book.BookFixture.split;
import static io.rebalancer.book.BookFixture.tracking;
import static io.rebalancer.solver.AnswerSource.KEPT_PROOF;
import static io.rebalancer.solver.AnswerSource.REFRESHED_PROOF;
import static io.rebalancer.solver.AnswerSource.SEARCH;
import static org.assertj.core.api.Assertions.assertThat;

import io.rebalancer.book.schedule.BookSolver;
import io.rebalancer.book.state.HeapQuota;
import io.rebalancer.model.Account;
import io.rebalancer.model.Holding;
import io.rebalancer.model.Limits;
import io.rebalancer.model.Objective;
import io.rebalancer.model.Policy;
import io.rebalancer.model.Problem;
import io.rebalancer.model.SolverMethod;
import io.rebalancer.model.SolverSettings;
import io.rebalancer.model.Status;
import io.rebalancer.model.Subscription;
import io.rebalancer.solver.Solver;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Ticks that an account's proof answers, and each thing that must end the shortcut. */
class KeptHoldTest {
  private static final BookSettings SETTINGS = BookSettings.repeatable(200_000);
  private static final BookSolver SOLVER = BookSolver.of(new Solver());

  private static Subscription.Builder invested() {
    List<Holding> holdings =
        List.of(
            new Holding("A", 600, 10.0), new Holding("B", 150, 20.0), new Holding("C", 20, 50.0));
    return tracking().account(new Account(5, holdings, null));
  }

  private static BookFixture holding(BookFixture book, Subscription.Builder terms) {
    book.send(plain("A", "B", "C")).prices(10, 20, 50).send(terms);
    assertThat(book.last().trades()).isEmpty();
    return book;
  }

  private static BookFixture holding(Subscription.Builder terms) {
    return holding(new BookFixture(SETTINGS, SOLVER), terms);
  }

  @Test
  void shouldAnswerTicksWithoutSearchingLoadingOrWriting() {
    BookFixture book = holding(invested()).tick("A", 10.01);
    book.reads = 0;
    book.writes.clear();
    long before = book.book.solves();

    book.tick("A", 10.02).tick("B", 19.99).tick("C", 50.1);

    assertThat(book.book.solves()).isEqualTo(before + 3);
    assertThat(book.book.answers(KEPT_PROOF) + book.book.answers(REFRESHED_PROOF))
        .isEqualTo(book.book.solves());
    assertThat(book.book.answers(SEARCH)).isZero();
    assertThat(book.reads).isZero();
    assertThat(book.writes).noneMatch(key -> key.contains(ANN));
    assertThat(book.allocations).hasSize(1);
  }

  @Test
  void shouldTradeOnTheTickAtWhichAColdSolveFirstDoes() {
    BookFixture warm = holding(invested());
    BookFixture cold =
        holding(
            new BookFixture(SETTINGS, (problem, effort) -> new Solver().solve(problem, effort)),
            invested());
    int ticks = 0;

    while (cold.last().trades().isEmpty()) {
      assertThat(warm.last().trades()).isEmpty();
      double price = 10 + 0.25 * ++ticks;
      cold.tick("A", price);
      warm.tick("A", price);
    }

    assertThat(ticks).isGreaterThan(2);
    assertThat(warm.last().trades()).isEqualTo(cold.last().trades());
  }

  @Test
  void shouldTradeOnTheTickThatBreachesALimit() {
    BookFixture book = holding(invested().limits(Limits.builder().maxWeight(0.602).build()));

    book.tick("A", 10.05);
    assertThat(book.last().trades()).isEmpty();

    book.tick("A", 10.15);
    assertThat(book.last().explanation().forcedBy()).containsExactly("limits.maxWeight");
  }

  @Test
  void shouldAnswerADepositThatComesBetweenTicks() {
    BookFixture book = holding(invested()).tick("A", 10.01);

    book.send(cash("deposit", "2000", book.later()));

    assertThat(book.last().trades()).isNotEmpty();
  }

  @Test
  void shouldPublishTheNewSharesAfterASplit() {
    BookFixture book = holding(invested()).tick("A", 10.01);

    book.send(split("A", 2, 5.005, book.later())).tick("A", 5.01);

    assertThat(book.last().trades()).isEmpty();
    assertThat(book.last().shares()).containsEntry("A", 1200.0);
  }

  @Test
  void shouldWarnOfAFrozenSymbolAndHaltWhenTooManyAre() {
    BookFixture book = holding(invested()).tick("A", 10.01);

    book.tick("C", 500);
    assertThat(book.status()).isEqualTo(Status.OPTIMAL);
    assertThat(book.last().warnings()).singleElement().asString().contains("C");

    book.tick("B", 200);
    assertThat(book.status()).isEqualTo(Status.HOLD);
  }

  @Test
  void shouldKeepAnAccountLoadedWhoseHoldsHaveNoProof() {
    SolverSettings cuttingPlane = new SolverSettings(SolverMethod.CUTTING_PLANE, 1e-4, null, null);
    BookFixture roomy = new BookFixture(SETTINGS, SOLVER).with(new HeapQuota(1 << 20));
    BookFixture book = holding(roomy, invested().solver(cuttingPlane));
    book.reads = 0;

    book.tick("A", 10.01).tick("A", 10.02);

    assertThat(book.book.answers(SEARCH)).isEqualTo(3);
    assertThat(book.reads).isZero();
  }

  @Test
  void shouldPublishEveryTickWithAlways() {
    BookFixture book = holding(invested().policy(new Policy(Policy.Publish.ALWAYS, null, 0)));

    book.tick("A", 10.01).tick("A", 10.02);

    assertThat(book.allocations).hasSize(3);
    assertThat(book.book.answers(SEARCH)).isZero();
  }

  @Test
  void shouldReportAndCorrectAFalseHoldInTheTestMode() {
    BookSolver faulty =
        (problem, effort, warmStart) ->
            SOLVER.solve(warmStart == null ? problem : neverTrading(problem), effort, warmStart);
    BookFixture book =
        holding(new BookFixture(SETTINGS.withWarmStartAudit(true), faulty), invested());

    book.tick("A", 11.5);

    assertThat(book.failures)
        .hasSize(2)
        .allMatch(each -> each.contains("A cold solve contradicts"));
    assertThat(book.last().trades()).isNotEmpty();
  }

  private static Problem neverTrading(Problem problem) {
    return problem.withSubscription(
        problem.subscription().toBuilder().objective(Objective.of(1).withMinBenefit(0.5)).build());
  }
}
