package io.rebalancer.book;

import static io.rebalancer.book.OrderFixture.account;
import static io.rebalancer.book.OrderFixture.approve;
import static io.rebalancer.book.OrderFixture.lastBatch;
import static io.rebalancer.book.OrderFixture.sequence;
import static io.rebalancer.model.Policy.Orders.APPROVE;
import static io.rebalancer.model.Policy.Orders.AUTO;
import static org.assertj.core.api.Assertions.assertThat;

import io.rebalancer.book.event.PriceUpdate;
import io.rebalancer.book.event.SubscriptionUpdate;
import io.rebalancer.book.event.Tick;
import io.rebalancer.model.Allocation;
import io.rebalancer.model.Policy;
import io.rebalancer.model.Problem;
import io.rebalancer.model.SolverMethod;
import io.rebalancer.model.SolverReport;
import io.rebalancer.model.Status;
import io.rebalancer.model.Subscription;
import io.rebalancer.solver.Effort;
import io.rebalancer.solver.Solver;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.junit.jupiter.api.Test;

/** An answer that was cut short gets its full time limit before it becomes orders. */
class OrderSearchTest {
  private final Deque<Runnable> background = new ArrayDeque<>();
  private final List<String> attempts = new ArrayList<>();
  private final BookFixture book =
      new BookFixture(BookSettings.live(background::add), this::neverProve)
          .send(BookFixture.market("A", "B", "C"))
          .prices(10, 20, 50);

  private Allocation neverProve(Problem problem, Effort effort) {
    attempts.add(problem.subscription().investorId() + " " + (long) effort.millis());
    Allocation best = new Solver().solve(problem);
    SolverReport report = new SolverReport(SolverMethod.AUTO, 0, 1.0, false, 1, 0);
    return new Allocation(
        best.investorId(),
        "m",
        Status.FEASIBLE,
        null,
        best.capital(),
        best.positions(),
        best.trades(),
        best.figures(),
        List.of(),
        report,
        null,
        List.of());
  }

  private void runAttempt() {
    background.remove().run();
    book.drain();
  }

  @Test
  void shouldSendAfterLongestAttemptHoweverOftenPricesTick() {
    book.send(account(AUTO));
    for (int i = 1; i <= 2; i++) {
      assertThat(book.batches).isEmpty();
      book.tick("A", 10 - i * 0.01);
      runAttempt();
    }

    assertThat(attempts).containsExactly("ann 250", "ann 2000", "ann 10000");
    assertThat(book.batches).hasSize(1);
    assertThat(book.status()).isEqualTo(Status.HOLD);
  }

  @Test
  void shouldSearchAgainIfPricesHaveMovedTooFar() {
    book.send(account(AUTO));
    runAttempt();
    book.tick("A", 11);
    runAttempt();
    assertThat(book.batches).isEmpty();

    while (book.batches.isEmpty()) {
      runAttempt();
    }
    assertThat(lastBatch(book).problem().price(0)).isEqualTo(11);
  }

  @Test
  void shouldDropSearchWhenAccountChanges() {
    book.send(account(AUTO));
    runAttempt();
    book.send(BookFixture.cash("out", "-5000", book.later()));

    while (book.batches.isEmpty()) {
      runAttempt();
    }
    assertThat(lastBatch(book).allocation().capital()).isEqualTo(5_000);
  }

  @Test
  void shouldNotBePreemptedByAccountThatSendsNoOrders() {
    book.send(account(AUTO)).send(BookFixture.terms("bob", "m").cash(10_000));
    runAttempt();
    book.tick("A", 10.01);
    runAttempt();
    assertThat(book.batches).hasSize(1);
  }

  @Test
  void shouldSearchWhileOthersAreAlwaysDue() {
    for (int i = 0; i < 10; i++) {
      book.apply(
          new SubscriptionUpdate(
              BookFixture.terms("other" + i, "m").cash(10_000).build(), book.now));
    }
    book.apply(new SubscriptionUpdate(account(AUTO).build(), book.now));
    for (int i = 0; i < 100 && book.batches.isEmpty(); i++) {
      book.apply(PriceUpdate.of(new Tick("A", 10, book.later())));
      book.book.step();
      assertThat(book.book.backlog()).isPositive();
      while (!background.isEmpty()) {
        background.remove().run();
      }
    }
    assertThat(book.batches).hasSize(1);
  }

  @Test
  void shouldTakeTurnsWithAccountWhoseShortSearchesKeepComing() {
    Subscription.Builder bob =
        Subscription.builder("bob", "m")
            .targetReturn(0.05)
            .cash(10_000)
            .policy(Policy.DEFAULT.withOrders(APPROVE));
    book.send(account(AUTO));
    for (int i = 0; i < 10 && book.batches.isEmpty(); i++) {
      book.send(bob);
      runAttempt();
    }
    assertThat(book.batches).hasSize(1);
  }

  @Test
  void shouldFinishSearchHoweverOftenApprovalIsRefused() {
    book.send(account(APPROVE));
    for (int i = 0; i < 2; i++) {
      assertThat(approve(book, sequence(book)).refusal()).isNotNull();
      runAttempt();
    }
    assertThat(approve(book, sequence(book)).refusal()).isNull();
  }

  @Test
  void shouldApproveOnlyFinishedSearchAndKeepThatTheNewest() {
    book.send(account(APPROVE));
    assertThat(book.last().warnings()).anyMatch(warning -> warning.contains("a longer search"));
    assertThat(approve(book, 1).refusal()).contains("search had not finished");
    while (!background.isEmpty()) {
      runAttempt();
    }
    long finished = sequence(book);

    book.prices(9.91, 19.82, 49.55);
    assertThat(sequence(book)).isEqualTo(finished);
    assertThat(approve(book, finished).refusal()).isNull();
    while (!background.isEmpty()) {
      runAttempt();
    }
    assertThat(book.status()).isEqualTo(Status.HOLD);
    assertThat(book.failures).isEmpty();
  }
}
