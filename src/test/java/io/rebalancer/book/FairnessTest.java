package io.rebalancer.book;

import static io.rebalancer.book.BookFixture.terms;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import io.rebalancer.book.event.CashMovement;
import io.rebalancer.book.event.PriceUpdate;
import io.rebalancer.book.event.SubscriptionUpdate;
import io.rebalancer.book.event.Tick;
import io.rebalancer.book.event.Unsubscription;
import io.rebalancer.model.Allocation;
import io.rebalancer.model.Diagnosis;
import io.rebalancer.model.Policy;
import io.rebalancer.model.Problem;
import io.rebalancer.model.SolverMethod;
import io.rebalancer.model.SolverReport;
import io.rebalancer.model.SolverSettings;
import io.rebalancer.model.Status;
import io.rebalancer.solver.Effort;
import io.rebalancer.solver.Solver;
import java.math.BigDecimal;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.Executor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The order of solves. The solver is the real one, wrapped so that a test decides when it is cut
 * short.
 */
class FairnessTest {
  private static final Policy ALWAYS = new Policy(Policy.Publish.ALWAYS, null, 0);

  private final Deque<Runnable> side = new ArrayDeque<>();
  private final List<String> tries = new ArrayList<>();
  private final BookFixture fixture =
      new BookFixture(BookSettings.live(side::add), this::solve)
          .send(BookFixture.market("A", "B", "C"))
          .prices(10, 20, 50);

  private Allocation solve(Problem problem, Effort effort) {
    String id = problem.subscription().investorId();
    tries.add(id + " " + (long) effort.millis());
    if (id.equals("broken")) {
      throw new ArithmeticException("no good");
    }
    if (id.equals("lost") || (id.equals("slow") && effort.millis() < 50)) {
      SolverReport report = new SolverReport(SolverMethod.AUTO, 0, null, false, 0, 0);
      return Allocation.empty(
          problem.subscription(), Status.UNKNOWN, null, report, new Diagnosis("No time."));
    }
    Allocation best = new Solver().solve(problem, Effort.ofNodes(200_000));
    boolean proved = id.startsWith("easy") || (id.equals("hard") && effort.millis() >= 2_000);
    return proved
        ? best
        : new Allocation(
            id,
            "m",
            Status.FEASIBLE,
            null,
            best.capital(),
            best.positions(),
            best.trades(),
            best.figures(),
            List.of(),
            best.solver(),
            null,
            List.of());
  }

  private void subscribe(String... ids) {
    for (String id : ids) {
      fixture.apply(
          new SubscriptionUpdate(
              terms(id, "m").cash(10_000).policy(ALWAYS).build(), fixture.later()));
    }
  }

  private void spareTime() {
    for (fixture.drain(); !side.isEmpty(); fixture.drain()) {
      side.poll().run();
    }
  }

  /** Only a try of 2 s or more gets to search for remedies. */
  private static BookFixture infeasibleInAHurry(Executor background) {
    return new BookFixture(
            BookSettings.live(background),
            (problem, effort) ->
                new Solver().solve(problem, Effort.ofNodes(effort.millis() < 2_000 ? 0 : 200_000)))
        .send(BookFixture.market("A", "B", "C"))
        .prices(10, 20, 50)
        .send(terms().cash(10_000).targetReturn(0.5));
  }

  private List<String> published() {
    return fixture.allocations.stream()
        .map(each -> each.investorId() + " " + each.status())
        .toList();
  }

  @Test
  void shouldMergeTicksAndAnswerNewestWhenTheyComeFasterThanSolves() {
    subscribe("easy");
    long first = fixture.drain().later();
    for (int i = 1; i <= 100; i++) {
      fixture.apply(PriceUpdate.of(new Tick("A", 10 + i / 100.0, fixture.now))).later();
    }
    assertThat(fixture.book.backlog()).isEqualTo(1);

    assertThat(fixture.drain().allocations).hasSize(2);
    assertThat(fixture.last().positions().get(0).price()).isEqualTo(11);
    assertThat(fixture.dueSince.get(1)).isEqualTo(first);
  }

  @Test
  void shouldHurryOnlyWhileTicksOutrunTheAnswers() {
    subscribe("easy");
    fixture.drain();
    burst();
    fixture.apply(PriceUpdate.of(new Tick("A", 11, fixture.now))).drain();

    assertThat(tries).containsExactly("easy 250", "easy 15", "easy 250");
  }

  @Test
  void shouldSearchAgainOnceWhenTheQuickTimeFindsNothing() {
    subscribe("slow");
    fixture.drain();
    burst();
    assertThat(published()).containsExactly("slow FEASIBLE", "slow FEASIBLE");

    subscribe("lost");
    fixture.drain();
    burst();
    assertThat(tries).contains("slow 50").doesNotContain("lost 50");
  }

  private void burst() {
    for (int i = 0; i < 5; i++) {
      fixture.apply(PriceUpdate.of(new Tick("A", 10 + i / 10.0, ++fixture.now)));
    }
    fixture.drain();
  }

  @Test
  void shouldStarveNoOneWhenTickFollowsEverySolve() {
    subscribe("easy1", "easy2", "easy3");
    for (int i = 0; i < 7; i++) {
      fixture.apply(PriceUpdate.of(new Tick("A", 10, fixture.later()))).book.step();
    }

    assertThat(fixture.allocations)
        .extracting(Allocation::investorId)
        .containsExactly("easy1", "easy2", "easy3", "easy1", "easy2", "easy3", "easy1");
  }

  @Test
  void shouldKnowWhoIsDueWhenCrashComesMidRound() {
    subscribe("easy1", "easy2", "easy3");
    fixture.drain().apply(PriceUpdate.of(new Tick("A", 11, fixture.later()))).book.step();
    fixture.allocations.clear();

    assertThat(fixture.restart().drain().allocations)
        .extracting(Allocation::investorId)
        .containsExactly("easy2", "easy3");
  }

  @Test
  void shouldAnswerAllFirstAndPublishProofWhenThereIsSpareTime() {
    subscribe("hard", "easy");
    assertThat(fixture.drain().book.isSolvingInBackground()).isTrue();
    assertThat(published()).containsExactly("hard FEASIBLE", "easy OPTIMAL");

    spareTime();
    assertThat(published()).containsExactly("hard FEASIBLE", "easy OPTIMAL", "hard OPTIMAL");
    assertThat(fixture.last().stamp().sequence()).isEqualTo(2);
  }

  @Test
  void shouldProveOthersAndGiveUpWhenOneProblemIsEndless() {
    subscribe("endless", "hard");
    spareTime();

    assertThat(tries).endsWith("endless 2000", "hard 2000", "endless 10000");
    assertThat(published()).containsExactly("endless FEASIBLE", "hard FEASIBLE", "hard OPTIMAL");
  }

  @Test
  void shouldInterruptLongTryWhenShorterOneWaits() {
    subscribe("endless");
    fixture.drain();
    side.poll().run();
    fixture.drain();
    subscribe("hard");
    spareTime();

    assertThat(tries).endsWith("hard 2000", "endless 10000").containsOnlyOnce("endless 10000");
  }

  @Test
  void shouldDropProofWhenPricesHaveMovedOn() {
    subscribe("hard");
    fixture.drain();
    side.poll().run();
    fixture.tick("A", 11);

    assertThat(published()).containsExactly("hard FEASIBLE", "hard FEASIBLE");
    spareTime();
    assertThat(fixture.status()).isEqualTo(Status.OPTIMAL);
    assertThat(fixture.last().positions().get(0).price()).isEqualTo(11);
  }

  @Test
  void shouldPublishNoProofWhileAWithdrawalIsStillBeingBooked() {
    subscribe("hard");
    long early = fixture.later();
    for (int i = 0; i < 20_000; i++) {
      fixture.apply(new CashMovement("c" + i, "hard", BigDecimal.ZERO, early + 1));
    }
    for (fixture.drain(); !tries.contains("hard 2000"); side.poll().run()) {
      fixture.drain();
    }
    fixture.allocations.clear();
    fixture.send(new CashMovement("out", "hard", new BigDecimal(-9_000), early));

    assertThat(fixture.allocations).extracting(Allocation::capital).containsOnly(1_000.0);
  }

  @Test
  void shouldDropProofWhenInvestorHasLeft() {
    subscribe("hard");
    fixture.drain();
    side.poll().run();
    fixture.send(new Unsubscription("hard", fixture.later()));

    assertThat(published()).containsExactly("hard FEASIBLE");
  }

  @Test
  void shouldGoOnProvingWhenRestarted() {
    subscribe("hard");
    fixture.drain().book.close();
    fixture.restart();
    spareTime();

    assertThat(published()).containsExactly("hard FEASIBLE", "hard OPTIMAL");
  }

  @Test
  void shouldRefineNoFurtherWhenInvestorSetsLimit() {
    fixture.send(
        terms("hard", "m")
            .cash(10_000)
            .solver(new SolverSettings(SolverMethod.AUTO, 1e-4, 900.0, null)));
    spareTime();

    assertThat(tries).containsExactly("hard 250", "hard 900");
  }

  @Test
  void shouldGiveLessTimeAtNextTickWhenQuickSearchRanOut() {
    subscribe("hard");
    fixture.drain().tick("A", 11);

    assertThat(tries).containsExactly("hard 250", "hard 12");
  }

  @Test
  void shouldPublishRemediesWhenQuickAnswerHadNoTimeForThem() {
    BookFixture hurried = infeasibleInAHurry(Runnable::run);

    assertThat(hurried.allocations)
        .extracting(Allocation::status, Solver::isCutShort)
        .endsWith(tuple(Status.INFEASIBLE, true), tuple(Status.INFEASIBLE, false));
    assertThat(hurried.last().diagnosis().remedies().get(0).value()).isCloseTo(0.1, within(1e-4));
  }

  @ParameterizedTest
  @ValueSource(strings = {"tick", "restart", "ticks during each try"})
  void shouldPublishFullDiagnosisOnceWhenHastyOneIsInterrupted(String by) {
    BookFixture hurried = infeasibleInAHurry(side::add);
    if (by.equals("restart")) {
      hurried.book.close();
      hurried.restart().drain();
    } else {
      hurried.tick("A", 10.5);
    }
    for (int i = 0; i < 10 && !side.isEmpty(); i++) {
      if (by.startsWith("ticks")) {
        hurried.tick("A", 11 + i);
      }
      side.poll().run();
      hurried.drain();
    }
    hurried.tick("A", 10);

    assertThat(hurried.allocations)
        .extracting(Solver::isCutShort)
        .endsWith(true, false)
        .containsOnlyOnce(false);
    assertThat(side).isEmpty();
  }

  @Test
  void shouldServeOthersWhenOneSolveThrows() {
    subscribe("broken", "easy");
    fixture.drain();

    assertThat(published()).containsExactly("broken UNKNOWN", "easy OPTIMAL");
    assertThat(fixture.failures).containsExactly("broken: no good");
  }
}
