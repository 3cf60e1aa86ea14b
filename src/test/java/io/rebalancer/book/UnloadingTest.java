package io.rebalancer.book;

import static io.rebalancer.book.BookFixture.DAY;
import static io.rebalancer.book.BookFixture.HOUR;
import static io.rebalancer.book.BookFixture.cash;
import static io.rebalancer.book.BookFixture.split;
import static io.rebalancer.book.BookFixture.terms;
import static org.assertj.core.api.Assertions.assertThat;

import io.rebalancer.book.state.HeapQuota;
import io.rebalancer.model.Account;
import java.time.Duration;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** When a book reads accounts from its store. {@link BookPropertiesTest} checks what it reads. */
class UnloadingTest {
  private static final int INVESTORS = 20;

  private static BookFixture subscribeAll(BookFixture fixture) {
    for (int i = 0; i < INVESTORS; i++) {
      fixture.send(
          terms(i == 0 ? BookFixture.ANN : "investor-" + i, "m").account(Account.of(10_000)));
    }
    fixture.reads = 0;
    return fixture;
  }

  @Test
  void shouldReadOnlyTheAccountWhoseActivityExpires() {
    BookFixture fixture = subscribeAll(BookFixture.open());
    fixture.send(cash("deposit", "1", fixture.later())).pass(HOUR);
    fixture.reads = 0;

    fixture.pass(6 * DAY);
    assertThat(fixture.reads).isZero();

    fixture.pass(2 * DAY);
    assertThat(fixture.store.keySet()).noneMatch(key -> key.startsWith("j/"));
    assertThat(fixture.reads).isEqualTo(2);
  }

  @Test
  void shouldReadNobodyForAMarketOrASplitThatTheyDoNotName() {
    BookFixture fixture = subscribeAll(BookFixture.open());

    fixture.send(BookFixture.named("other", "", "X")).send(split("X", 2, 5, fixture.later()));

    assertThat(fixture.reads).isZero();
  }

  @Test
  void shouldKeepTheAccountsThatFitAndGiveTheirHeapBackOnClose() {
    HeapQuota quota = new HeapQuota(20_000);
    BookFixture fixture = subscribeAll(BookFixture.open().with(quota));

    int readsPerTick = fixture.tick("A", 10.1).reads;

    assertThat(readsPerTick).isBetween(1, INVESTORS - 5);
    assertThat(fixture.tick("A", 10.2).reads).isEqualTo(2 * readsPerTick);
    assertThat(quota.hasRoomFor(0)).isTrue();
    assertThat(quota.hasRoomFor(10_000)).isFalse();
    fixture.book.close();
    assertThat(quota.hasRoomFor(20_000)).isTrue();
  }

  @Test
  void shouldChargeForForgottenIdsAndDroppedTerms() {
    long few = heapUsed(2, 1);

    assertThat(heapUsed(2, 101)).isEqualTo(few + 100 * Integer.BYTES);
    assertThat(heapUsed(12, 1)).isGreaterThan(few + 10 * 32);
  }

  private static long heapUsed(int subscriptions, int expiredEntries) {
    int total = 1_000_000;
    HeapQuota quota = new HeapQuota(total);
    BookFixture fixture = BookFixture.open().with(quota);
    for (int i = 0; i < subscriptions; i++) {
      fixture.send(terms(BookFixture.ANN, "m").account(Account.of(10_000)));
    }
    for (int i = 0; i < expiredEntries; i++) {
      fixture.send(cash("deposit-" + i, "1", fixture.later()));
    }
    fixture.pass(8 * DAY).pass(DAY).tick("A", 10.1);
    return IntStream.range(0, total)
        .filter(used -> quota.hasRoomFor(total - used))
        .findFirst()
        .orElseThrow();
  }

  @Test
  void shouldCountAccountsInTheBacklogUntilTheyAreRestored() {
    BookSettings slow = new BookSettings(10, null, Duration.ofDays(7), 1);
    BookFixture fixture = new BookFixture(slow);
    subscribeAll(fixture.send(BookFixture.market("A", "B", "C")).prices(10, 20, 50)).restart();

    assertThat(fixture.book.isRestoring()).isTrue();
    assertThat(fixture.book.backlog()).isBetween(INVESTORS - 1, INVESTORS);
    assertThat(fixture.drain().book.backlog()).isZero();
  }
}
