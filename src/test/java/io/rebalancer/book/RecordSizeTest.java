package io.rebalancer.book;

import static io.rebalancer.book.BookFixture.DAY;
import static io.rebalancer.book.LedgerFixture.OPENED;
import static io.rebalancer.book.LedgerFixture.activity;
import static io.rebalancer.book.LedgerFixture.fill;
import static io.rebalancer.book.LedgerFixture.holding;
import static io.rebalancer.book.LedgerFixture.taxed;
import static io.rebalancer.book.LedgerFixture.time;
import static io.rebalancer.model.Side.BUY;
import static org.assertj.core.api.Assertions.assertThat;

import io.rebalancer.model.Relief;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** An investor's record stays within its limit: {@link BookFixture} checks each one it stores. */
class RecordSizeTest {
  private static final String TAXED = taxed(Relief.FIFO);
  private static final int LOTS = 40;

  /** The lots need about three times the limit. */
  private static LedgerFixture withManyLots(BookFixture book) {
    book.maxStateBytes = 3_000;
    LedgerFixture ann = new LedgerFixture(book).subscribe(OPENED, "'cash': 10000, " + TAXED);
    for (int i = 0; i < LOTS; i++) {
      book.send(activity("x".repeat(200) + i, time("2024-03-01"), fill(BUY, "A", 1, 10)));
    }
    return ann;
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void shouldMergePurchasesOnlyWithSaleThatMakesRoomForThem(boolean oneAtATime) {
    LedgerFixture ann =
        withManyLots(
            oneAtATime
                ? new BookFixture(new BookSettings(10, null, Duration.ofDays(7), 1))
                : new BookFixture());
    ann.book.pass(3 * DAY);
    ann.sell("2024-03-04", LOTS, 11).book.pass(5 * DAY).pass(DAY);
    assertThat(ann.book.store.keySet())
        .filteredOn(key -> key.startsWith("j/"))
        .hasSizeGreaterThan(1);

    assertThat(ann.forget().cash()).isEqualTo(10_000 + LOTS);
    assertThat(ann.realised()).isEqualTo(LOTS);
  }

  @Test
  void shouldDropReplacedAccountThatHasNoRoomForItsActivity() {
    LedgerFixture ann = withManyLots(new BookFixture());
    ann.book.pass(9 * DAY);

    ann.subscribe(
        "2024-03-10",
        "'cash': 5, 'accountAsOf': '2024-03-10', 'holdings': ["
            + holding("A", LOTS, 10, "2024-03-01")
            + "], "
            + TAXED);

    assertThat(ann.forget().bases("A")).containsExactly("40 at 10");
    assertThat(ann.book.errors()).isEmpty();
  }

  @Test
  void shouldReportOnceThatNewAccountHasNoRoomForLossesAndStillBlockPurchases() {
    LedgerFixture ann = withManyLots(new BookFixture()).sell("2024-03-02", LOTS, 9);

    ann.subscribe("2024-03-03", "'cash': 5, 'accountAsOf': '2024-03-03', " + TAXED)
        .book
        .restart()
        .drain();

    assertThat(ann.book.errors()).singleElement().asString().contains("40 washableLosses");
    assertThat(ann.forget().book.subscription().lossSales()).containsOnlyKeys("A");
    assertThat(ann.cash()).isEqualTo(5);
  }
}
