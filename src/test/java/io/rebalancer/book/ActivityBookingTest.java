package io.rebalancer.book;

import static io.rebalancer.book.LedgerFixture.OPENED;
import static io.rebalancer.book.LedgerFixture.activity;
import static io.rebalancer.book.LedgerFixture.fill;
import static io.rebalancer.book.LedgerFixture.holding;
import static io.rebalancer.book.LedgerFixture.open;
import static io.rebalancer.book.LedgerFixture.subscription;
import static io.rebalancer.book.LedgerFixture.time;
import static io.rebalancer.model.Side.BUY;
import static io.rebalancer.model.Side.SELL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import io.rebalancer.book.ledger.RealisedGain;
import io.rebalancer.model.Holding;
import io.rebalancer.model.InvalidInputException;
import io.rebalancer.model.Relief;
import io.rebalancer.model.Subscription;
import io.rebalancer.model.TaxLot;
import io.rebalancer.model.Term;
import io.rebalancer.model.YearToDate;
import java.time.LocalDate;
import java.util.Collections;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What each type of activity does to cash, shares and lots. */
class ActivityBookingTest {
  private static final String DAY = "2024-03-01";
  private static final String TWO_LOTS =
      """
      {'symbol': 'A', 'shares': 30, 'taxLots': [{'id': 'x', 'shares': 10, 'costBasis': 4, 'acquired': '1998-01-05'},
       {'id': 'y', 'shares': 20, 'costBasis': 10, 'acquired': '1999-06-01', 'heldSince': '1999-05-01'}]}""";

  private static LedgerFixture untaxed() {
    return new LedgerFixture()
        .subscribe(
            OPENED, "'cash': 10000, 'holdings': [{'symbol': 'A', 'shares': 30, 'costBasis': 8}]");
  }

  @Test
  void shouldPutChargesInBasisAndTakeThemOffProceeds() {
    LedgerFixture ann = open("").send(DAY, fill(BUY, "A", 10, 10) + ", 'fee': 3, 'tax': 2");
    assertThat(ann.bases("A")).containsExactly("10 at 10.5");

    ann.send("2024-03-02", fill(SELL, "A", 10, 12) + ", 'fee': 1, 'tax': 4");

    assertThat(ann.realised()).isEqualTo(10);
    assertThat(ann.cash()).isEqualTo(10_010);
  }

  @Test
  void shouldLetSettledAmountWinOverArithmetic() {
    LedgerFixture ann =
        open("").send(DAY, fill(BUY, "A", 10, 10) + ", 'fee': 1, 'settledAmount': -102.5");

    assertThat(ann.cash()).isEqualTo(9_897.5);
    assertThat(ann.bases("A")).containsExactly("10 at 10.25");
  }

  @Test
  void shouldBookFreeSharesWriteOffAndRebate() {
    LedgerFixture ann =
        open(holding("B", 10, 7, "1999-01-01"))
            .send(DAY, fill(BUY, "A", 10, 0) + ", 'fee': -2")
            .send(DAY, fill(SELL, "B", 10, 0));

    assertThat(ann.cash()).isEqualTo(10_002);
    assertThat(ann.bases("A")).containsExactly("10 at 0");
    assertThat(ann.book.subscription().yearToDate()).isEqualTo(new YearToDate(0, 0, 0, -70));
  }

  @ParameterizedTest
  @ValueSource(strings = {"'o-1'", "17", "{'a': [1]}", "null"})
  void shouldIgnoreOrderIdThatServiceDidNotIssue(String id) {
    assertThat(open("").send(DAY, fill(BUY, "A", 10, 10) + ", 'orderId': " + id).cash())
        .isEqualTo(9_900);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
      USD | SAP | 'exchangeRate': 1.1                          | 1111   | 11
      USD | SAP | 'settledAmount': -1212                       | 1212   | 12
      USD | SAP | 'exchangeRate': 1.1, 'settledAmount': -1115  | 1115   | 11
      USD | BP  | 'exchangeRate': 1.25                         | 12.625 | 0.125
      USD | A   | 'exchangeRate': 7                            | 1010   | 10
      GBP | BP  | 'tax': 0                                     | 10.1   | 0.1
      GBP | BP  | 'exchangeRate': 7                            | 10.1   | 0.1
      """)
  void shouldConvertFillIntoCurrencyOfMarket(
      String currency, String symbol, String fields, double paid, double fees) {
    LedgerFixture ann =
        open("").market(LedgerFixture.MARKET.formatted("").replace("USD", currency));

    ann.send(DAY, fill(BUY, symbol, 10, 100) + ", 'fee': 10, " + fields);

    assertThat(ann.cash()).isEqualTo(10_000 - paid);
    assertThat(ann.lots(symbol).get(0).costBasis()).isCloseTo(paid / 10, within(1e-12));
    assertThat(ann.book.subscription().yearToDate()).isEqualTo(new YearToDate(fees, 0, 100 * fees));
  }

  @Test
  void shouldRejectForeignFillWithoutRateUntilItIsSentWithOne() {
    LedgerFixture ann = untaxed();
    Subscription before = ann.book.subscription();

    ann.send("f", DAY, fill(BUY, "SAP", 10, 100));
    assertThat(ann.book.errors())
        .singleElement()
        .asString()
        .contains("activity f: exchangeRate is missing", "SAP", "EUR/USD");
    assertThat(ann.book.subscription()).isEqualTo(before);

    assertThat(ann.send("f", DAY, fill(BUY, "SAP", 10, 100) + ", 'exchangeRate': 1.1").bases("SAP"))
        .containsExactly("10 at 110");
  }

  @Test
  void shouldConvertFillThatCameBeforeItsMarketAndKeepItWhenAssetLeaves() {
    BookFixture book =
        new BookFixture().send(subscription(time(OPENED), "'cash': 10000, 'unlisted': 'IGNORE'"));
    book.send(activity("f", time(DAY), fill(BUY, "BP", 10, 100) + ", 'exchangeRate': 1.25"));

    LedgerFixture ann = new LedgerFixture(book);
    assertThat(ann.cash()).isEqualTo(9_987.5);

    assertThat(
            ann.market("{'marketId': 'm', 'assets': [{'symbol': 'A'}]}")
                .forget()
                .send("2024-03-02", "'type': 'CASH', 'amount': 1")
                .cash())
        .isEqualTo(9_988.5);
  }

  @Test
  void shouldConvertFillOnceMarketListsItsAssetAndKeepRefusalWhenItDropsIt() {
    String withoutForeign = "{'marketId': 'm', 'currency': 'USD', 'assets': [{'symbol': 'A'}]}";
    LedgerFixture ann = open(holding("BP", 10, 1, "1999-01-01")).market(withoutForeign);
    ann.send(DAY, fill(SELL, "BP", 4, 100) + ", 'exchangeRate': 1.25")
        .send(DAY, fill(SELL, "BP", 1, 100));

    assertThat(ann.market(LedgerFixture.MARKET.formatted("")).cash()).isEqualTo(10_005);
    assertThat(ann.market(withoutForeign).cash()).isEqualTo(10_005);
  }

  @Test
  void shouldConvertLateFillByTheCurrencyThatItsAssetWasPricedIn() {
    LedgerFixture ann = open(holding("BP", 100, 1, "1999-01-01"));
    ann.book.tick("BP", 500);
    ann.market("{'marketId': 'm', 'currency': 'USD', 'assets': [{'symbol': 'A'}]}");

    ann.send(DAY, fill(SELL, "BP", 100, 500));
    assertThat(ann.book.errors()).last().asString().contains("exchangeRate is missing");

    assertThat(ann.send(DAY, fill(SELL, "BP", 100, 500) + ", 'exchangeRate': 1.25").cash())
        .isEqualTo(10_625);
  }

  @Test
  void shouldMoveStatedWashWindowToNewTickerWhenNothingIsHeld() {
    LedgerFixture ann =
        new LedgerFixture()
            .subscribe(
                "2024-02-28",
                "'cash': 1, 'lossSales': {'B': '2024-02-27'}, " + LedgerFixture.taxed(Relief.FIFO));

    ann.send(DAY, "'type': 'EXCHANGE', 'symbol': 'B', 'into': 'A'");

    assertThat(ann.book.subscription().lossSales()).containsEntry("A", LocalDate.of(2024, 2, 27));
    assertThat(ann.forget().book.subscription().lossSales()).containsKey("A");
  }

  @Test
  void shouldRefuseWashableLossesWithoutLossSales() {
    String fields =
        "'cash': 1, 'washableLosses': [{'symbol': 'A', 'sold': '2024-01-02', 'shares': 1, 'loss': 1}]";

    assertThatThrownBy(() -> subscription(time(DAY), fields))
        .hasMessageContaining("lossSales is missing, but must be given with washableLosses");
  }

  @Test
  void shouldRefuseSpinOffsBeforeTheirLotsExhaustTheHeap() {
    String lots = String.join(",", Collections.nCopies(14_000, "{'shares': 1, 'costBasis': 10}"));
    LedgerFixture ann = open("{'symbol': 'A', 'shares': 14000, 'taxLots': [" + lots + "]}");
    String spinOff =
        "'type': 'SPIN_OFF', 'symbol': 'A', 'into': 'B', 'ratio': 1, 'basisShare': 0.5";

    ann.send(DAY, spinOff).send(DAY, spinOff);

    assertThat(ann.book.errors()).anyMatch(error -> error.contains("would leave 42000 tax lots"));
  }

  @Test
  void shouldLeaveNoNegativeBasisWhenSpinOffTakesAllOfIt() {
    LedgerFixture ann =
        open(holding("A", 100, 10, "1999-01-01"), Relief.AVERAGE)
            .buy("f", DAY, 17, 11.37)
            .sell(DAY, 4, 12);

    ann.send(DAY, "'type': 'SPIN_OFF', 'symbol': 'A', 'into': 'B', 'ratio': 1, 'basisShare': 1");

    assertThat(ann.lots("A")).hasSize(2).allMatch(lot -> lot.costBasis() < 1e-20);
  }

  @Test
  void shouldRaiseCashByDividendLessTax() {
    LedgerFixture ann =
        open(TWO_LOTS)
            .send(DAY, "'type': 'DIVIDEND', 'amount': 10, 'tax': 1.5, 'symbol': 'A'")
            .send(DAY, "'type': 'DIVIDEND', 'amount': 2");

    assertThat(ann.cash()).isEqualTo(10_010.5);
    assertThat(ann.bases("A")).containsExactly("10 at 4", "20 at 10");
  }

  @Test
  void shouldTransferSharesWithNoCashAndNoGain() {
    LedgerFixture ann =
        open(TWO_LOTS)
            .send(
                "t",
                DAY,
                "'type': 'TRANSFER', 'symbol': 'PRIVATE', 'shares': 5, 'costBasis': 3, 'acquired': '2020-02-03'");
    ann.send(DAY, "'type': 'TRANSFER', 'symbol': 'A', 'shares': -4, 'acquired': '1999-06-01'")
        .send(DAY, "'type': 'TRANSFER', 'symbol': 'A', 'shares': -3");

    assertThat(ann.lots("PRIVATE"))
        .containsExactly(new TaxLot("t", 5, 3.0, LocalDate.of(2020, 2, 3), null));
    assertThat(ann.bases("A")).containsExactly("7 at 4", "16 at 10");
    assertThat(ann.cash()).isEqualTo(10_000);
    assertThat(ann.book.gains()).isEmpty();
  }

  @Test
  void shouldKeepTotalBasisAndDatesInExchange() {
    LedgerFixture ann =
        open(TWO_LOTS + ", " + holding("B", 1, 1, "1999-01-01").replace("old", "x"));

    ann.send(DAY, "'type': 'EXCHANGE', 'symbol': 'A', 'into': 'B', 'ratio': 0.5")
        .send(DAY, "'type': 'EXCHANGE', 'symbol': 'B', 'into': 'NEW'");

    assertThat(ann.book.account().holdings()).hasSize(1);
    assertThat(ann.lots("NEW"))
        .containsExactly(
            new TaxLot("x~2", 5, 8.0, LocalDate.of(1998, 1, 5), null),
            new TaxLot("x", 1, 1.0, LocalDate.of(1999, 1, 1), null),
            new TaxLot("y", 10, 20.0, LocalDate.of(1999, 6, 1), LocalDate.of(1999, 5, 1)));
  }

  @Test
  void shouldGiveEachLotChildInSpinOff() {
    LedgerFixture ann =
        open(TWO_LOTS)
            .send(
                "s",
                DAY,
                "'type': 'SPIN_OFF', 'symbol': 'A', 'into': 'NEW', 'ratio': 0.5, 'basisShare': 0.25");

    assertThat(ann.bases("A")).containsExactly("10 at 3", "20 at 7.5");
    assertThat(ann.lots("NEW"))
        .containsExactly(
            new TaxLot("x~s", 5, 2.0, LocalDate.of(1998, 1, 5), null),
            new TaxLot("y~s", 10, 5.0, LocalDate.of(1999, 6, 1), LocalDate.of(1999, 5, 1)));
  }

  @Test
  void shouldLowerBasisByReturnOfCapitalAndRealiseWhatIsBelowZero() {
    LedgerFixture ann =
        open(TWO_LOTS).send(DAY, "'type': 'RETURN_OF_CAPITAL', 'symbol': 'A', 'perShare': 5");

    assertThat(ann.cash()).isEqualTo(10_150);
    assertThat(ann.bases("A")).containsExactly("10 at 0", "20 at 5");
    assertThat(ann.realisedThisYear()).isEqualTo(10);
    assertThat(ann.book.gains())
        .extracting(RealisedGain::lotId, RealisedGain::term)
        .containsExactly(tuple("x", Term.LONG));
  }

  @Test
  void shouldKeepAverageCostThroughCorporateActionsWithoutGainsTax() {
    LedgerFixture ann =
        untaxed()
            .send(
                DAY,
                "'type': 'SPIN_OFF', 'symbol': 'A', 'into': 'B', 'ratio': 1, 'basisShare': 0.25")
            .send(DAY, "'type': 'RETURN_OF_CAPITAL', 'symbol': 'B', 'perShare': 3")
            .send(DAY, "'type': 'EXCHANGE', 'symbol': 'A', 'into': 'C', 'ratio': 2")
            .send(DAY, "'type': 'TRANSFER', 'symbol': 'C', 'shares': 20, 'costBasis': 7");

    assertThat(ann.book.account().holdings())
        .containsExactly(new Holding("B", 30, 0.0), new Holding("C", 80, 4.0));
    assertThat(ann.book.gains()).isEmpty();
    assertThat(ann.book.subscription().lossSales()).isNull();
  }

  @Test
  void shouldBookSaleOfUnlistedHoldingThatIsIgnored() {
    String account = "'cash': 0, 'holdings': [{'symbol': 'PRIVATE', 'shares': 5, 'costBasis': 1}]";
    LedgerFixture ann = new LedgerFixture().subscribe(OPENED, account);
    assertThat(ann.book.errors()).singleElement().asString().contains("PRIVATE");

    ann.subscribe(OPENED, account + ", 'unlisted': 'IGNORE'")
        .subscribe("2001-01-01", "'unlisted': 'IGNORE'")
        .send(DAY, fill(SELL, "PRIVATE", 2, 3));

    assertThat(ann.cash()).isEqualTo(6);
    assertThat(ann.book.errors()).hasSize(1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
      'type': 'TRANSFER', 'symbol': 'A', 'shares': -31                               | only 30 were held
      'type': 'EXCHANGE', 'symbol': 'B', 'into': 'C'                                 | "B", but none of it was held
      'type': 'EXCHANGE', 'symbol': 'A', 'into': 'C', 'ratio': 1e18                  | past the limit
      'type': 'SPIN_OFF', 'symbol': 'B', 'into': 'C', 'ratio': 1, 'basisShare': 0    | none of it was held
      'type': 'RETURN_OF_CAPITAL', 'symbol': 'B', 'perShare': 1                      | none of it was held
      %s, 'taxLots': [{'id': 'z', 'shares': 15}]                                     | lot "z" of A, but no such lot
      %s, 'taxLots': [{'id': 'y', 'shares': 4}, {'id': 'x', 'shares': 11}]           | lot "x" of A, but it had only 10
      """)
  void shouldRejectWhatAccountCannotTakeAndChangeNothing(String fields, String cause) {
    LedgerFixture ann = open(TWO_LOTS, Relief.AVERAGE);
    Subscription before = ann.book.subscription();

    ann.send(DAY, fields.replace("%s", fill(SELL, "A", 15, 1)));

    assertThat(ann.book.errors()).singleElement().asString().contains(cause);
    assertThat(ann.book.subscription()).isEqualTo(before);
    assertThat(ann.send("2024-03-02", "'type': 'CASH', 'amount': 1").book.account().holdings())
        .isEqualTo(before.account().holdings());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
      %s, 'taxLots': [{'id': 'x', 'shares': 14}]                                       | activity.taxLots add up to 14 shares
      %s, 'taxLots': [{'id': 'x', 'shares': 7}, {'id': 'x', 'shares': 8}]              | name the lot "x" twice
      %s, 'settledAmount': -100                                                        | is -100, but must be the signed change in cash
      %s, 'exchangeRate': 0                                                            | activity.exchangeRate is 0
      %s, 'replaces': 'id'                                                             | another activity
      'type': 'CANCEL', 'cancels': 'id'                                                | another activity
      'type': 'DIVIDEND', 'amount': -1                                                 | activity.amount is -1
      'type': 'DIVIDEND', 'amount': 1, 'fee': 1                                        | activity.fee is 1
      'type': 'TRANSFER', 'symbol': 'A', 'shares': 0                                   | activity.shares is 0
      'type': 'TRANSFER', 'symbol': 'A', 'shares': 1                                   | activity.costBasis is missing
      'type': 'TRANSFER', 'symbol': 'A', 'shares': 1, 'acquired': '2024-03-03'         | activity.acquired is 2024-03-03 for A, which is in the future: it must be on or before the transfer, 2024-03-01
      'type': 'EXCHANGE', 'symbol': 'A', 'into': 'A'                                   | another symbol
      'type': 'SPIN_OFF', 'symbol': 'A', 'into': 'B', 'ratio': 1, 'basisShare': 25     | a fraction from 0 to 1
      """)
  void shouldNameCauseWhenActivityCannotBeMeant(String fields, String cause) {
    assertThatThrownBy(
            () -> activity("id", time(DAY), fields.replace("%s", fill(SELL, "A", 15, 1))))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining(cause);
  }
}
