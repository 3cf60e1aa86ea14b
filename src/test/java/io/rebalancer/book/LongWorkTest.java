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
  private static final int MAX_WRITES = 1_500;
  private static final int FILLS = 20_000;
  private static final int INVESTORS = 4_000;

  private final Solver solver = new Solver();

  /** Solves have no time limit: one that a pause cut short would be answered a second time. */
  private final BookFixture fixture =
      new BookFixture(BookSettings.live(Runnable::run), (problem, effort) -> solver.solve(problem))
          .send(BookFixture.market("A", "B", "C"));

  private void assertShort(Runnable call) {
    int before = fixture.writes.size();
    call.run();
    assertThat(fixture.writes.size() - before).isLessThan(MAX_WRITES);
  }

  private void sendInSlices(Event event) {
    assertShort(() -> fixture.apply(event));
    stepToEnd();
  }

  private void stepToEnd() {
    boolean[] more = {true};
    while (more[0]) {
      assertShort(() -> more[0] = fixture.book.step());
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
      fixture.apply(
          fill(
              "f" + i, Side.BUY, "S" + i % 5_000, 1, 1, BookFixture.START + FILLS + direction * i));
    }
  }

  private void assertAllBooked() {
    assertThat(fixture.account().cash()).isZero();
    assertThat(fixture.account().holdings())
        .hasSize(5_000)
        .allMatch(holding -> holding.shares() == 5);
    assertThat(fixture.accounts.get(BookFixture.ANN).lastActivityId()).isEqualTo("f" + (FILLS - 1));
    assertThat(fixture.rejections).isEmpty();
  }

  @Test
  void shouldBookAndForgetInSlicesWhenManyFillsWaitForTheirAccount() {
    applyFills(1);
    assertShort(() -> fixture.apply(wideAccount()).book.step());
    assertThat(fixture.restart().book.isRestoring()).isTrue();
    stepToEnd();
    assertAllBooked();

    fixture.now += 8 * BookFixture.DAY;
    stepToEnd();
    assertThat(fixture.store.keySet()).noneMatch(key -> key.startsWith("j/"));
    assertThat(fixture.restart().send(BookFixture.cash("d", "1", fixture.later())).account().cash())
        .isEqualTo(1);
  }

  @Test
  void shouldWriteAccountOnceWhenManyFillsComeInReverseOrder() {
    fixture.send(wideAccount()).writes.clear();
    applyFills(-1);
    stepToEnd();

    assertAllBooked();
    assertThat(fixture.writes).filteredOn("i/ann"::equals).hasSize(2);
  }

  @Test
  void shouldAnswerOthersWhileOneJournalIsReplayed() {
    applyFills(1);
    fixture
        .apply(wideAccount())
        .apply(new SubscriptionUpdate(terms("bob", "m").cash(1).build(), fixture.now))
        .book
        .step();

    assertThat(fixture.allocations).extracting(Allocation::investorId).containsExactly("bob");
  }

  @Test
  void shouldReachEveryoneInSlicesWhenMarketPricesAndSplitComeWithCrashes() {
    for (int i = 0; i < INVESTORS; i++) {
      Account account = Account.of(0, new Holding("X", 100, null));
      fixture.apply(
          new SubscriptionUpdate(terms("i" + i, "late").account(account).build(), fixture.now));
    }
    assertShort(
        () -> fixture.apply(new MarketUpdate(BookFixture.named("late", "", "X"), fixture.later())));
    fixture.restart();
    stepToEnd();
    sendInSlices(PriceUpdate.of(new Tick("X", 40, fixture.later())));
    fixture.allocations.clear();
    assertShort(() -> fixture.apply(BookFixture.split("X", 4, 10, fixture.later())).book.step());
    fixture.restart();
    stepToEnd();

    assertThat(fixture.accounts.values())
        .hasSize(INVESTORS)
        .allMatch(
            view ->
                view.subscription()
                    .account()
                    .holdings()
                    .get(0)
                    .equals(new Holding("X", 400, 10.0)));
    assertThat(fixture.allocations)
        .hasSize(INVESTORS)
        .allMatch(allocation -> allocation.capital() == 4_000);
    assertThat(fixture.store.keySet()).noneMatch(key -> key.startsWith("c/"));
  }

  @Test
  void shouldJudgeByEachMarketInTurnWhenTwoComeBackToBack() {
    for (int i = 0; i < INVESTORS; i++) {
      Account account = Account.of(0, new Holding("Y", 100, 1.0));
      fixture.apply(
          new SubscriptionUpdate(terms("i" + i, "late").account(account).build(), fixture.now));
    }
    fixture.apply(new MarketUpdate(BookFixture.named("late", "", "X", "Y"), fixture.later()));
    fixture.send(BookFixture.named("late", "", "X"));

    assertThat(fixture.accounts).hasSize(INVESTORS);
  }

  @ParameterizedTest
  @CsvSource({"10, small", "5, m"})
  void shouldJudgeNewTermsByWhatIsHeldOnceReplayHasEnded(int sold, String marketId) {
    fixture.prices(10, 20, 50).send(BookFixture.named("small", "", "A", "B"));
    long late =
        fixture.send(terms().account(Account.of(1_000, new Holding("C", 10, 50.0)))).later();
    for (int i = 0; i < FILLS; i++) {
      fixture.apply(BookFixture.cash("c" + i, "1", late + 1));
    }
    fixture.drain().apply(fill("sale", Side.SELL, "C", sold, 50, late));
    fixture
        .apply(new SubscriptionUpdate(terms(BookFixture.ANN, "small").build(), fixture.later()))
        .restart()
        .drain();

    assertThat(fixture.last().marketId()).isEqualTo(marketId);
    assertThat(fixture.last().capital()).isEqualTo(1_500 + FILLS);
  }
}
