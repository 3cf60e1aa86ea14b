package io.rebalancer.book;

import static io.rebalancer.book.LedgerFixture.OPENED;
import static io.rebalancer.book.LedgerFixture.fill;
import static io.rebalancer.book.LedgerFixture.holding;
import static io.rebalancer.book.LedgerFixture.open;
import static io.rebalancer.book.LedgerFixture.subscription;
import static io.rebalancer.book.LedgerFixture.taxed;
import static io.rebalancer.book.LedgerFixture.time;
import static io.rebalancer.model.Side.BUY;
import static io.rebalancer.model.Side.SELL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import io.rebalancer.book.event.SubscriptionUpdate;
import io.rebalancer.book.event.Unsubscription;
import io.rebalancer.book.ledger.RealisedGain;
import io.rebalancer.model.Account;
import io.rebalancer.model.Holding;
import io.rebalancer.model.Relief;
import io.rebalancer.model.Status;
import io.rebalancer.model.Subscription;
import io.rebalancer.model.TaxLot;
import io.rebalancer.model.Term;
import io.rebalancer.store.GainsCodec;
import java.time.LocalDate;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Which lots an account has, and which a sale takes. */
class TaxLotsTest {
  private static LedgerFixture withThreeLots(Relief relief) {
    return open("", relief)
        .buy("x", "2020-01-01", 10, 10)
        .buy("y", "2021-01-01", 10, 12)
        .buy("z", "2024-01-01", 10, 14);
  }

  private static List<String> sold(LedgerFixture ann) {
    return ann.book.gains().stream().map(RealisedGain::lotId).toList();
  }

  @ParameterizedTest
  @CsvSource({
    "FIFO, x y, 140",
    "LIFO, z y, 100",
    "HIFO, z y, 100",
    "LEAST_TAX, y x, 130",
    "AVERAGE, x y, 120"
  })
  void shouldSellInOrderOfRelief(Relief relief, String lots, double gain) {
    LedgerFixture ann = withThreeLots(relief).sell("2024-06-01", 15, 20);

    assertThat(sold(ann)).containsExactly(lots.split(" "));
    assertThat(ann.realisedThisYear()).isEqualTo(gain);
    assertThat(15 * ann.book.account().holdings().get(0).costBasis())
        .isCloseTo(360 - (300 - gain), within(1e-9));
  }

  @Test
  void shouldFollowReliefInForceAtTimeOfSaleHoweverManyTermsFollow() {
    LedgerFixture ann = withThreeLots(Relief.FIFO).subscribe("2024-07-01", taxed(Relief.LIFO));
    for (int year = 0; year < 30; year++) {
      ann.subscribe("2025-01-01T00:00:%02dZ".formatted(year), taxed(Relief.FIFO));
    }

    ann.sell("2025-02-01", 1, 20).sell("2024-08-01", 1, 20).sell("2024-06-01", 1, 20);

    assertThat(sold(ann)).containsExactly("x", "z", "x");
  }

  @Test
  void shouldSellNamedLotsWithPartsThatWashSaleHasSplitOff() {
    LedgerFixture ann = withThreeLots(Relief.FIFO).send("s", "2024-01-05", fill(SELL, "A", 4, 9));

    ann.send(
        "2024-06-01",
        fill(SELL, "A", 12, 20)
            + ", 'taxLots': [{'id': 'z', 'shares': 10}, {'id': 'y', 'shares': 2}]");

    assertThat(sold(ann)).containsExactly("x", "z", "y", "z~x@s");
    assertThat(ann.bases("A")).containsExactly("6 at 10", "8 at 12");
  }

  @Test
  void shouldGiveIdsToStatedLotsAndToHoldingWithoutLots() {
    LedgerFixture ann =
        open(
            """
        {'symbol': 'A', 'shares': 5, 'costBasis': 2},
        {'symbol': 'B', 'shares': 3, 'costBasis': 4, 'taxLots': [{'shares': 1}, {'id': 'B#1', 'shares': 2}]}""");

    assertThat(ann.lots("A")).containsExactly(new TaxLot("A#1", 5, 2.0, null, null));
    assertThat(ann.lots("B"))
        .extracting(TaxLot::id, TaxLot::costBasis)
        .containsExactly(tuple("B#1~2", 4.0), tuple("B#1", 4.0));
    ann.send("2024-06-01", fill(SELL, "A", 5, 3) + ", 'taxLots': [{'id': 'A#1', 'shares': 5}]");
    assertThat(ann.book.gains())
        .extracting(RealisedGain::acquired, RealisedGain::term)
        .containsExactly(tuple(null, Term.SHORT));
  }

  @Test
  void shouldListGainsOnceWhenHistoryIsSentAgainAfterUnsubscribe() {
    LedgerFixture ann =
        open("")
            .buy("b", "2024-01-01", 10, 10)
            .send("s", "2024-06-01", fill(SELL, "A", 4, 12))
            .forget();

    ann.book.send(new Unsubscription(BookFixture.ANN, time("2025-01-01")));
    ann.subscribe("2025-01-02", "'cash': 100, 'accountAsOf': '2023-01-01', " + taxed(Relief.FIFO));
    ann.buy("b", "2024-01-01", 10, 11).send("s", "2024-06-01", fill(SELL, "A", 4, 12));

    assertThat(ann.realised()).isEqualTo(4);
  }

  @Test
  void shouldKeepStatedLotsWithoutGainsTax() {
    LedgerFixture ann =
        new LedgerFixture()
            .subscribe(
                OPENED, "'cash': 1000, 'holdings': [" + holding("A", 10, 5, "1999-01-01") + "]");

    ann.send("2024-01-01", fill(BUY, "A", 10, 7) + ", 'fee': 1")
        .sell("2024-01-02", 4, 9)
        .forget()
        .subscribe("2024-02-01", taxed(Relief.FIFO));

    assertThat(ann.bases("A")).containsExactly("6 at 5", "10 at 7");
    assertThat(ann.book.gains()).isEmpty();
  }

  @Test
  void shouldKeepLotsAddingUpThroughSplitIntoThirds() {
    LedgerFixture ann = withThreeLots(Relief.FIFO);
    ann.book.send(BookFixture.split("A", 1.0 / 3, 60, time("2024-02-01")));
    assertThat(ann.book.account().holdings().get(0).shares()).isEqualTo(10);

    ann.send("2024-03-01", fill(SELL, "A", ann.lots("A").get(0).shares(), 60))
        .send("2024-03-02", fill(SELL, "A", "6.6667", 60));

    assertThat(sold(ann)).containsExactly("x", "y", "z");
    assertThat(ann.book.account().holdings()).isEmpty();
    assertThat(ann.realised()).isCloseTo(240, within(1e-9));
  }

  @Test
  void shouldGiveFirstPriceOnlyToLotsWithoutBasisAndRestateTheirSale() {
    LedgerFixture ann =
        open("{'symbol': 'A', 'shares': 3, 'taxLots': [{'shares': 2}, {'shares': 1, 'costBasis': 4}]}")
            .sell("2024-03-01", 1, 5);

    ann.book.tick("A", 3);
    assertThat(ann.realised()).isEqualTo(2);

    ann.book.send(BookFixture.split("A", 2, 3, time("2024-04-01")));
    assertThat(ann.bases("A")).containsExactly("2 at 3", "2 at 2");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
      'holdings': [{'symbol': 'A', 'shares': 1, 'taxLots': [{'shares': 1, 'acquired': '%s'}]}] | holdings[0].taxLots[0].acquired
      'lossSales': {'A': '%s'}                                                                 | lossSales.A
      'washableLosses': [{'symbol': 'A', 'sold': '%s', 'shares': 1, 'loss': 1}], 'lossSales': {} | washableLosses[0].sold
      """)
  void shouldRejectDateThatIsInFutureInEveryZone(String fields, String field) {
    LedgerFixture ann = open("");
    ann.book.pass(2 * BookFixture.HOUR);

    ann.subscribe("2026-03-01", "'cash': 1, " + fields.formatted("2026-03-04"));
    assertThat(ann.book.errors())
        .singleElement()
        .asString()
        .contains(field + " is 2026-03-04", "in the future");
    assertThat(ann.cash()).isEqualTo(10_000);

    assertThat(ann.subscribe("2026-03-01", "'cash': 1, " + fields.formatted("2026-03-03")).cash())
        .isEqualTo(1);
  }

  @Test
  void shouldLeaveActivityInJournalWhileItsLotsWouldOutgrowRecord() {
    LedgerFixture ann = open("");
    ann.book.maxStateBytes = 3_000;
    for (int i = 0; i < 20; i++) {
      ann.buy("x".repeat(200) + i, "2024-03-01", 1, 10);
    }

    ann.book.pass(9 * BookFixture.DAY);
    assertThat(ann.book.store.keySet()).filteredOn(key -> key.startsWith("j/")).hasSize(20);

    assertThat(ann.sell("2024-03-02", 19, 11).forget().bases("A")).containsExactly("1 at 10");
  }

  @Test
  void shouldLoseNothingAndSayWhyWhenActivityPassesLimitOfLots() {
    List<TaxLot> lots =
        IntStream.range(0, Account.MAX_TAX_LOTS)
            .mapToObj(i -> new TaxLot(1, 10, LocalDate.of(1999, 1, 1)))
            .toList();
    LedgerFixture ann = new LedgerFixture(new BookFixture().keepingAllInHeap());
    Subscription terms = subscription(0, taxed(Relief.FIFO)).subscription();
    ann.book.send(
        new SubscriptionUpdate(
            terms.toBuilder().account(Account.of(100, Holding.of("A", lots))).build(),
            time(OPENED)));

    ann.buy("b", "2024-03-01", 1, 10).book.pass(9 * BookFixture.DAY).restart().drain();
    assertThat(ann.book.status()).isEqualTo(Status.UNKNOWN);
    assertThat(ann.book.message())
        .contains("20001 taxLots", "limit for an account is 20000", "still booked");

    ann.sell("2024-03-02", 5_000, 11);
    assertThat(ann.lots("A")).hasSize(15_001).last().extracting(TaxLot::id).isEqualTo("b");
    assertThat(ann.book.gains()).hasSize(5_000);
    assertThat(ann.book.pages)
        .allSatisfy(page -> assertThat(GainsCodec.encode(page).length).isLessThan(16 << 10));

    assertThat(
            ann.send("2024-03-03", fill(SELL, "A", 150, 11) + ", 'replaces': 'id1'").book.gains())
        .hasSize(150);
  }
}
