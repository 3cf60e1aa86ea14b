package io.rebalancer.book;

import static io.rebalancer.book.BookFixture.fill;
import static io.rebalancer.book.BookFixture.terms;
import static org.assertj.core.api.Assertions.assertThat;

import io.rebalancer.book.event.Event;
import io.rebalancer.book.event.MarketUpdate;
import io.rebalancer.book.event.PriceUpdate;
import io.rebalancer.book.event.SubscriptionUpdate;
import io.rebalancer.book.event.Tick;
import io.rebalancer.model.Account;
import io.rebalancer.model.Allocation;
import io.rebalancer.model.Holding;
import io.rebalancer.model.Side;
import io.rebalancer.solver.Solver;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** No call may outlast a transaction. Work is counted here in writes, and not timed. */
class LongWorkTest {
  private static final int MOST_WRITES = 1_500;
  private static final int FILLS = 20_000;
  private static final int INVESTORS = 4_000;

  private final Solver solver = new Solver();

  /** Solves have no time limit: one that a pause cut short would be answered a second time. */
  private final BookFixture rig =
      new BookFixture(BookSettings.live(Runnable::run), (problem, effort) -> solver.solve(problem))
          .send(BookFixture.market("A", "B", "C"));

  private void assertShort(Runnable call) {
    int before = rig.writes.size();
    call.run();
    assertThat(rig.writes.size() - before).isLessThan(MOST_WRITES);
  }

  private void sendInSlices(Event event) {
    assertShort(() -> rig.apply(event));
    stepToEnd();
  }

  private void stepToEnd() {
    boolean[] more = {true};
    while (more[0]) {
      assertShort(() -> more[0] = rig.book.step());
    }
  }

  private SubscriptionUpdate wideAccount() {
    Holding[] holdings =
        IntStream.range(0, 5_000)
            .mapToObj(i -> new Holding("S" + i, 1, 1.0))
            .toArray(Holding[]::new);
    return new SubscriptionUpdate(
        terms(BookFixture.ANN, "wide").account(Account.of(FILLS, holdings)).build(),
        BookFixture.START);
  }

  private void applyFills(long direction) {
    for (int i = 0; i < FILLS; i++) {
      rig.apply(
          fill(
              "f" + i, Side.BUY, "S" + i % 5_000, 1, 1, BookFixture.START + FILLS + direction * i));
    }
  }

  private void assertAllBooked() {
    assertThat(rig.account().cash()).isZero();
    assertThat(rig.account().holdings()).hasSize(5_000).allMatch(holding -> holding.shares() == 5);
    assertThat(rig.accounts.get(BookFixture.ANN).lastActivityId()).isEqualTo("f" + (FILLS - 1));
    assertThat(rig.rejections).isEmpty();
  }

  @Test
  void shouldBookAndForgetInSlicesWhenManyFillsWaitForTheirAccount() {
    applyFills(1);
    assertShort(() -> rig.apply(wideAccount()).book.step());
    assertThat(rig.restart().book.restoring()).isTrue();
    stepToEnd();
    assertAllBooked();

    rig.now += 8 * BookFixture.DAY;
    stepToEnd();
    assertThat(rig.store.keySet()).noneMatch(key -> key.startsWith("j/"));
    assertThat(rig.restart().send(BookFixture.cash("d", "1", rig.later())).account().cash())
        .isEqualTo(1);
  }

  @Test
  void shouldWriteAccountOnceWhenManyFillsComeInReverseOrder() {
    rig.send(wideAccount()).writes.clear();
    applyFills(-1);
    stepToEnd();

    assertAllBooked();
    assertThat(rig.writes).filteredOn("i/ann"::equals).hasSize(2);
  }

  @Test
  void shouldAnswerOthersWhileOneJournalIsReplayed() {
    applyFills(1);
    rig.apply(wideAccount())
        .apply(new SubscriptionUpdate(terms("bob", "m").cash(1).build(), rig.now))
        .book
        .step();

    assertThat(rig.allocations).extracting(Allocation::investorId).containsExactly("bob");
  }

  @Test
  void shouldReachEveryoneInSlicesWhenMarketPricesAndSplitComeWithCrashes() {
    for (int i = 0; i < INVESTORS; i++) {
      Account account = Account.of(0, new Holding("X", 100, null));
      rig.apply(new SubscriptionUpdate(terms("i" + i, "late").account(account).build(), rig.now));
    }
    assertShort(() -> rig.apply(new MarketUpdate(BookFixture.named("late", "", "X"), rig.later())));
    rig.restart();
    stepToEnd();
    sendInSlices(PriceUpdate.of(new Tick("X", 40, rig.later())));
    rig.allocations.clear();
    assertShort(() -> rig.apply(BookFixture.split("X", 4, 10, rig.later())).book.step());
    rig.restart();
    stepToEnd();

    assertThat(rig.accounts.values())
        .hasSize(INVESTORS)
        .allMatch(
            view ->
                view.subscription()
                    .account()
                    .holdings()
                    .get(0)
                    .equals(new Holding("X", 400, 10.0)));
    assertThat(rig.allocations)
        .hasSize(INVESTORS)
        .allMatch(allocation -> allocation.capital() == 4_000);
    assertThat(rig.store.keySet()).noneMatch(key -> key.startsWith("c/"));
  }

  @Test
  void shouldJudgeByEachMarketInTurnWhenTwoComeBackToBack() {
    for (int i = 0; i < INVESTORS; i++) {
      Account account = Account.of(0, new Holding("Y", 100, 1.0));
      rig.apply(new SubscriptionUpdate(terms("i" + i, "late").account(account).build(), rig.now));
    }
    rig.apply(new MarketUpdate(BookFixture.named("late", "", "X", "Y"), rig.later()));
    rig.send(BookFixture.named("late", "", "X"));

    assertThat(rig.accounts).hasSize(INVESTORS);
  }

  @ParameterizedTest
  @CsvSource({"10, small", "5, m"})
  void shouldJudgeNewTermsByWhatIsHeldOnceReplayHasEnded(int sold, String marketId) {
    rig.prices(10, 20, 50).send(BookFixture.named("small", "", "A", "B"));
    long late = rig.send(terms().account(Account.of(1_000, new Holding("C", 10, 50.0)))).later();
    for (int i = 0; i < FILLS; i++) {
      rig.apply(BookFixture.cash("c" + i, "1", late + 1));
    }
    rig.drain().apply(fill("sale", Side.SELL, "C", sold, 50, late));
    rig.apply(new SubscriptionUpdate(terms(BookFixture.ANN, "small").build(), rig.later()))
        .restart()
        .drain();

    assertThat(rig.last().marketId()).isEqualTo(marketId);
    assertThat(rig.last().capital()).isEqualTo(1_500 + FILLS);
  }
}
