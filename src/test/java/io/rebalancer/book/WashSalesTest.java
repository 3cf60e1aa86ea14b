package io.rebalancer.book;

import static io.rebalancer.book.LedgerFixture.fill;
import static io.rebalancer.book.LedgerFixture.holding;
import static io.rebalancer.book.LedgerFixture.open;
import static io.rebalancer.book.LedgerFixture.taxed;
import static io.rebalancer.book.LedgerFixture.time;
import static io.rebalancer.model.Side.BUY;
import static io.rebalancer.model.Side.SELL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.rebalancer.book.ledger.RealisedGain;
import io.rebalancer.model.Relief;
import io.rebalancer.model.TaxLot;
import io.rebalancer.model.Term;
import io.rebalancer.model.WashableLoss;
import java.time.LocalDate;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class WashSalesTest {
  private static LedgerFixture held(double shares, double basis) {
    return open(holding("A", shares, basis, "1999-06-01"));
  }

  @Test
  void shouldMoveLossIntoReplacementAndRealiseItWhenThatIsSold() {
    LedgerFixture ann = held(100, 10).sell("2024-03-01", 100, 7.5);
    assertThat(ann.realisedThisYear()).isEqualTo(-250);

    ann.buy("back", "2024-03-11", 100, 8);
    assertThat(ann.realised()).isZero();
    assertThat(ann.realisedThisYear()).isZero();
    assertThat(ann.bases("A")).containsExactly("100 at 10.5");
    assertThat(ann.lots("A").get(0).id()).isEqualTo("back");

    ann.sell("2024-05-01", 100, 9);
    assertThat(ann.realisedThisYear()).isEqualTo(-150);
    assertThat(ann.book.gains())
        .extracting(
            row -> row.gain().intValue(),
            row -> row.disallowedLoss().intValue(),
            RealisedGain::term)
        .containsExactly(tuple(0, 250, Term.LONG), tuple(-150, 0, Term.LONG));
  }

  @Test
  void shouldWashLossWithEarlierPurchases() {
    LedgerFixture ann =
        held(100, 50)
            .buy("b1", "2024-03-01", 50, 55)
            .buy("b2", "2024-03-08", 25, 45)
            .sell("2024-03-20", 100, 40);

    assertThat(ann.realised()).isEqualTo(-250);
    assertThat(ann.bases("A")).containsExactly("50 at 65", "25 at 55");
  }

  @Test
  void shouldWashLossWithFirstPurchasesOnly() {
    LedgerFixture ann = held(100, 30).sell("2024-03-01", 100, 20);
    for (int day = 2; day <= 5; day++) {
      ann.buy("b" + day, "2024-03-0" + day, 50, 20);
    }

    assertThat(ann.realised()).isZero();
    assertThat(ann.bases("A")).containsExactly("50 at 30", "50 at 30", "50 at 20", "50 at 20");
  }

  @Test
  void shouldSplitPurchaseThatIsLargerThanSale() {
    LedgerFixture ann =
        held(40, 30)
            .send("s", "2024-03-01", fill(SELL, "A", 40, 20))
            .buy("b", "2024-03-02", 100, 20);

    assertThat(ann.bases("A")).containsExactly("40 at 30", "60 at 20");
    assertThat(ann.lots("A")).extracting(TaxLot::id).containsExactly("b~old@s", "b");
  }

  @Test
  void shouldNotWashLossWithRestOfSameLot() {
    LedgerFixture ann = open("").buy("b", "2024-03-01", 100, 50).sell("2024-03-11", 40, 45);

    assertThat(ann.realised()).isEqualTo(-200);
    assertThat(ann.bases("A")).containsExactly("60 at 50");
    assertThat(ann.book.subscription().lossSales())
        .isEqualTo(Map.of("A", LocalDate.of(2024, 3, 11)));
  }

  @ParameterizedTest
  @CsvSource({"2023-12-02, -100", "2023-12-03, 0", "2024-02-01, 0", "2024-02-02, -100"})
  void shouldCountLastDayAsInsideWindow(String bought, double gain) {
    assertThat(held(100, 10).sell("2024-01-02", 100, 9).buy("b", bought, 100, 9).realised())
        .isEqualTo(gain);
  }

  @Test
  void shouldCarryDaysHeldIntoReplacement() {
    LedgerFixture ann =
        open("")
            .buy("b1", "2013-01-12", 10, 10)
            .sell("2013-01-20", 10, 9)
            .buy("b2", "2013-02-02", 10, 9);

    assertThat(ann.lots("A"))
        .containsExactly(
            new TaxLot("b2", 10, 10.0, LocalDate.of(2013, 2, 2), LocalDate.of(2013, 1, 25)));
  }

  @Test
  void shouldNeverWashGain() {
    LedgerFixture ann = held(100, 10).sell("2024-03-01", 100, 11).buy("b", "2024-03-02", 100, 8);

    assertThat(ann.realised()).isEqualTo(100);
    assertThat(ann.bases("A")).containsExactly("100 at 8");
    assertThat(ann.book.subscription().lossSales()).isEmpty();
  }

  @Test
  void shouldWashNothingWithoutTheRule() {
    LedgerFixture ann =
        held(100, 10)
            .subscribe("2001-01-01", "'gainsTax': {'shortTermRate': 0.3, 'washSaleDays': 0}");

    assertThat(ann.sell("2024-03-01", 100, 9).buy("b", "2024-03-01", 100, 9).realised())
        .isEqualTo(-100);
  }

  @Test
  void shouldRestateLastYearAfterItsSaleIsForgotten() {
    LedgerFixture ann =
        held(100, 10).sell("2023-12-28", 100, 9).forget().buy("b", "2024-01-03", 60, 9);

    assertThat(ann.realisedThisYear()).isZero();
    assertThat(ann.book.gains())
        .extracting(row -> row.sold().getYear(), row -> row.gain().intValue())
        .containsExactly(tuple(2023, -40));
    assertThat(ann.send("2024-01-04", "'type': 'CANCEL', 'cancels': 'b'").realised())
        .isEqualTo(-100);
  }

  @Test
  void shouldTakeDatesInZoneOfMarketAndKeepThemWhenThatChanges() {
    LedgerFixture ann =
        held(100, 10).market(LedgerFixture.MARKET.formatted("'timeZone': 'America/New_York',"));

    ann.sell("2024-01-02T15:00:00Z", 100, 9)
        .buy("b", "2024-02-02T02:00:00Z", 100, 9)
        .market(LedgerFixture.MARKET.formatted(""));

    assertThat(ann.realised()).isZero();
    assertThat(ann.lots("A").get(0).acquired()).isEqualTo("2024-02-01");
  }

  @Test
  void shouldCountLossInNewSharesAfterSplitAndNewTicker() {
    LedgerFixture ann = held(100, 10).sell("2024-03-01", 100, 9);

    ann.book.send(BookFixture.split("A", 2, 4.5, time("2024-03-02")));
    assertThat(ann.book.subscription().washableLosses())
        .extracting(WashableLoss::shares)
        .containsExactly(200.0);
    ann.send("2024-03-03", "'type': 'EXCHANGE', 'symbol': 'A', 'into': 'B', 'ratio': 2")
        .send("2024-03-04", fill(BUY, "B", 100, 2));

    assertThat(ann.realised()).isEqualTo(-75);
    assertThat(ann.bases("B")).containsExactly("100 at 2.25");
    assertThat(ann.book.subscription().lossSales()).containsEntry("B", LocalDate.of(2024, 3, 1));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void shouldKeepGainsAndLossesWhenAccountIsReplacedBeforeOrAfterSaleArrives(boolean saleIsLate) {
    LedgerFixture ann = held(100, 10);
    String account = "'cash': 5000, 'accountAsOf': '2024-03-02', " + taxed(Relief.FIFO);
    if (saleIsLate) {
      ann.subscribe("2024-03-02", account).sell("2024-03-01", 100, 9);
    } else {
      ann.sell("2024-03-01", 100, 9).subscribe("2024-03-02", account);
    }
    assertThat(ann.realisedThisYear()).isEqualTo(-100);
    assertThat(ann.book.subscription().lossSales()).containsOnlyKeys("A");

    ann.forget().buy("b", "2024-03-05", 30, 9);

    assertThat(ann.realised()).isEqualTo(-70).isEqualTo(ann.realisedThisYear());
    assertThat(ann.bases("A")).containsExactly("30 at 10");
    assertThat(ann.cash()).isEqualTo(5_000 - 270);
  }

  /** The replaced account either lacks the shares, or has been dropped for a newer one. */
  @ParameterizedTest
  @CsvSource({"1, 101", "2, 100"})
  void shouldCountSkippedSaleWithoutLotsAsLossSale(int newerAccounts, int shares) {
    LedgerFixture ann = withNewerAccounts(newerAccounts).sell("2024-03-01", shares, 9);

    assertThat(ann.book.subscription().lossSales()).containsEntry("A", LocalDate.of(2024, 3, 1));
    assertThat(ann.book.errors()).singleElement().asString().contains("gain is unknown");

    ann.subscribe("2024-03-05", "'cash': 5000, " + taxed(Relief.FIFO)).forget();
    assertThat(ann.book.subscription().lossSales()).containsOnlyKeys("A");
    assertThat(ann.book.gains()).isEmpty();
  }

  @Test
  void shouldNotCountSkippedSaleThatIsCancelledOrWhoseGainIsKnown() {
    LedgerFixture cancelled =
        withNewerAccounts(2)
            .sell("2024-03-01", 100, 9)
            .send("2024-03-04", "'type': 'CANCEL', 'cancels': 'id1'");
    LedgerFixture gained = withNewerAccounts(1).sell("2024-03-01", 100, 11);
    gained.subscribe("2024-03-05", "'cash': 5000, " + taxed(Relief.FIFO));

    assertThat(cancelled.book.subscription().lossSales()).isEmpty();
    assertThat(gained.book.subscription().lossSales()).isEmpty();
    assertThat(gained.book.errors()).singleElement().asString().endsWith("was skipped");
  }

  @Test
  void shouldSayThatGainIsUnknownForSaleBeforeAllThatIsRemembered() {
    LedgerFixture ann = withNewerAccounts(1).buy("b", "2024-03-04", 1, 9).forget();

    ann.sell("2024-03-01", 100, 9);

    assertThat(ann.book.errors()).singleElement().asString().contains("gain is unknown");
  }

  private static LedgerFixture withNewerAccounts(int count) {
    LedgerFixture ann = held(100, 10);
    for (int i = 0; i < count; i++) {
      ann.subscribe("2024-03-0" + (2 + i), "'cash': 5000, " + taxed(Relief.FIFO));
    }
    return ann;
  }

  @Test
  void shouldDropLossesWhenNewAccountStatesNone() {
    LedgerFixture ann = held(100, 10).sell("2024-03-01", 100, 9);

    ann.subscribe(
            "2024-03-02",
            "'cash': 5000, 'lossSales': {}, 'washableLosses': [], " + taxed(Relief.FIFO))
        .buy("b", "2024-03-05", 30, 9);

    assertThat(ann.realised()).isEqualTo(-100);
    assertThat(ann.book.subscription().lossSales()).isEmpty();
  }
}
