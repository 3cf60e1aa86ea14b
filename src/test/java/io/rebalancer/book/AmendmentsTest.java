package io.rebalancer.book;

import static io.rebalancer.book.LedgerFixture.activity;
import static io.rebalancer.book.LedgerFixture.fill;
import static io.rebalancer.book.LedgerFixture.holding;
import static io.rebalancer.book.LedgerFixture.open;
import static io.rebalancer.book.LedgerFixture.time;
import static io.rebalancer.model.Side.BUY;
import static io.rebalancer.model.Side.SELL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.rebalancer.book.event.Activity;
import io.rebalancer.book.investor.AccountView;
import io.rebalancer.model.Subscription;
import io.rebalancer.model.TaxLot;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Cancels and corrections. */
class AmendmentsTest {
  private static final String DAY = "2024-03-01";

  /** "b=20>a" deposits 20 in the place of a, and "k-a" cancels a. */
  private static Activity parse(String text, long time) {
    String[] parts = text.split(">", -1);
    String[] own = parts[0].split("[=-]", -1);
    String fields =
        parts[0].contains("=")
            ? "'type': 'CASH', 'amount': " + own[1]
            : "'type': 'CANCEL', 'cancels': '" + own[1] + "'";
    return activity(
        own[0], time, fields + (parts.length > 1 ? ", 'replaces': '" + parts[1] + "'" : ""));
  }

  private static <T> Stream<List<T>> orders(List<T> items) {
    return items.isEmpty()
        ? Stream.of(List.of())
        : items.stream()
            .flatMap(
                first ->
                    orders(items.stream().filter(each -> !each.equals(first)).toList())
                        .map(rest -> Stream.concat(Stream.of(first), rest.stream()).toList()));
  }

  @ParameterizedTest
  @CsvSource({
    "a=1 k-a, 0",
    "a=1 b=20>a, 20",
    "a=1 k-a l-a, 0",
    "a=1 b=20>a c=300>b, 300",
    "a=1 b=20>a c=300>a, 300",
    "a=1 b=20>a c=300>b d=4000>a, 4000",
    "a=1 k-a l-k, 1",
    "a=1 b=20>a k-b, 1",
    "a=1 b=20>a k-a, 20",
    "a=1 b=20>a c=300>b k-c, 20",
    "a=1 b=20 k-a l-b>k, 1",
    "a=1 k-a b=20>k, 21",
    "a=1 b=20>c c=300>b, 1",
    "a=1 k-l l-k>a, 1",
    "a=1 c=300>b, 1"
  })
  void shouldGiveOneAccountInEveryOrderAndAfterExpiry(String history, double deposited) {
    List<Activity> sent = new ArrayList<>();
    for (String each : history.split(" ", -1)) {
      sent.add(parse(each, time(DAY) + sent.size()));
    }

    orders(sent)
        .forEach(
            order -> {
              LedgerFixture ann = open("");
              order.forEach(ann.book::send);
              order.forEach(ann.book.restart()::send);
              assertThat(ann.cash()).as("%s", order).isEqualTo(10_000 + deposited);
              assertThat(ann.forget().send("2024-03-02", "'type': 'CASH', 'amount': 0.5").cash())
                  .as("%s", order)
                  .isEqualTo(10_000.5 + deposited);
            });
  }

  @Test
  void shouldBeAsIfSaleHadNeverBeenWhenItIsCancelled() {
    LedgerFixture ann = open(holding("A", 100, 10, "1999-01-01"));
    Subscription before = ann.book.subscription();

    ann.send("s", DAY, fill(SELL, "A", 100, 9) + ", 'fee': 1")
        .send("k", "2024-03-02", "'type': 'CANCEL', 'cancels': 's'");

    assertThat(ann.book.subscription()).isEqualTo(before);
    assertThat(ann.book.gains()).isEmpty();
    assertThat(ann.book.accounts.get(BookFixture.ANN).lastActivityId()).isEqualTo("k");
    assertThat(ann.book.errors()).isEmpty();
  }

  @Test
  void shouldCountCorrectionAtTimeOfFirstUnlessItHasItsOwn() {
    LedgerFixture ann = open("").buy("b", DAY, 10, 10).sell(DAY, 4, 12);

    ann.send("c", "2024-03-09", fill(BUY, "A", 10, 11) + ", 'replaces': 'b'");
    assertThat(ann.lots("A")).containsExactly(new TaxLot("c", 6, 11.0, LocalDate.parse(DAY), null));
    assertThat(ann.realised()).isEqualTo(4);

    ann.send("2024-03-10", fill(BUY, "A", 10, 11) + ", 'replaces': 'c', 'timestamp': '2024-02-20'");
    assertThat(ann.lots("A").get(0).acquired()).isEqualTo("2024-02-20");
    assertThat(ann.book.errors()).isEmpty();
  }

  @Test
  void shouldLeaveActivityStandingWhileItsCorrectionIsRefused() {
    LedgerFixture ann =
        open("").buy("b", DAY, 10, 10).send("s", "2024-03-03", fill(SELL, "A", 4, 12));
    AccountView before = ann.book.accounts.get(BookFixture.ANN);

    ann.send(
        "c",
        "2024-03-09",
        fill(SELL, "A", 14, 12) + ", 'replaces': 's', 'timestamp': '2024-03-04'");
    assertThat(ann.book.errors())
        .singleElement()
        .asString()
        .contains("activity c:", "only 10 were held");
    assertThat(ann.book.accounts.get(BookFixture.ANN)).isEqualTo(before);

    assertThat(ann.buy("late", "2024-03-02", 5, 10).bases("A")).containsExactly("1 at 10");
  }

  private static String saleOf(String lotId, int shares) {
    return fill(SELL, "A", shares, 40)
        + ", 'taxLots': [{'id': '%s', 'shares': %d}]".formatted(lotId, shares);
  }

  /** The purchase b washes the loss of the sale s, and so is split in two. */
  @ParameterizedTest
  @CsvSource({
    "b, b, c, 4 at 31",
    "b, c, c, 4 at 31",
    "b, b~a@s, c~a@s, 6 at 21",
    "s, b~a@s, b~a@c, 6 at 20"
  })
  void shouldKeepSaleWhoseLotIsRenamedByCorrection(
      String corrected, String named, String sold, String left) {
    int shares = named.contains("~") ? 4 : 6;
    String correction = corrected.equals("b") ? fill(BUY, "A", 10, 21) : fill(SELL, "A", 4, 19);
    List<Activity> sent =
        List.of(
            activity("s", time(DAY), fill(SELL, "A", 4, 20)),
            activity("b", time("2024-03-02"), fill(BUY, "A", 10, 20)),
            activity("t", time("2024-05-01"), saleOf(named, shares)),
            activity("c", time("2024-05-02"), correction + ", 'replaces': '" + corrected + "'"));

    orders(sent)
        .forEach(
            order -> {
              LedgerFixture ann = open("").send("a", "2024-01-02", fill(BUY, "A", 4, 30));
              order.forEach(ann.book::send);
              assertThat(ann.bases("A")).as("%s", order).containsExactly(left);
              assertThat(ann.book.gains().get(1).lotId()).isEqualTo(sold);

              order.forEach(ann.book.restart()::send);
              assertThat(ann.book.errors()).noneMatch(error -> error.contains("different"));
              assertThat(ann.forget().bases("A")).containsExactly(left);
            });
  }

  @Test
  void shouldKeepSaleOfRenamedLotWhenCorrectionExpiresFirst() {
    LedgerFixture ann = open("").buy("b", DAY, 10, 10);
    ann.send("c", DAY, fill(BUY, "A", 10, 11) + ", 'replaces': 'b'").book.pass(6 * BookFixture.DAY);
    ann.send("t", "2024-05-01", saleOf("b", 4)).book.pass(3 * BookFixture.DAY);

    ann.send("2024-04-01", "'type': 'CASH', 'amount': 1").book.restart();

    assertThat(ann.bases("A")).containsExactly("6 at 11");
    assertThat(ann.book.errors()).isEmpty();
  }

  @Test
  void shouldKeepSaleOfRenamedLotWhenCorrectionIsCancelled() {
    LedgerFixture ann = open("").buy("b", DAY, 10, 10);
    ann.send("c", DAY, fill(BUY, "A", 10, 11) + ", 'replaces': 'b'")
        .send("t", "2024-05-01", saleOf("c", 4))
        .send("2024-05-02", "'type': 'CANCEL', 'cancels': 'c'");

    assertThat(ann.bases("A")).containsExactly("6 at 10");
    assertThat(ann.book.errors()).isEmpty();
  }

  @Test
  void shouldSellLotThatIsHeldUnderIdOfCorrectedActivity() {
    LedgerFixture ann = open(holding("A", 10, 5, "1999-01-01"));
    String stated = ann.lots("A").get(0).id();

    ann.buy(stated, DAY, 10, 10)
        .send("c", DAY, fill(BUY, "A", 10, 11) + ", 'replaces': '" + stated + "'")
        .send("t", "2024-05-01", saleOf(stated, 4));

    assertThat(ann.bases("A")).containsExactly("6 at 5", "10 at 11");
  }

  @Test
  void shouldReportCircle() {
    LedgerFixture ann = open("");

    ann.book.send(parse("b=1>c", time(DAY))).send(parse("c=2>b", time(DAY)));

    assertThat(ann.book.errors()).hasSize(2).allMatch(error -> error.contains("circle"));
  }

  @Test
  void shouldRejectAmendmentOfForgottenActivityAtOnceAndOfUnknownOneWhenItHasWaited() {
    LedgerFixture ann = open("").buy("b", DAY, 10, 10).forget();

    ann.send("k", DAY, "'type': 'CANCEL', 'cancels': 'b'")
        .send("l", DAY, "'type': 'CANCEL', 'cancels': 'unknown'");
    assertThat(ann.book.errors())
        .singleElement()
        .asString()
        .contains("activity k: it names b, which is no longer remembered");

    assertThat(ann.forget().book.errors())
        .last()
        .asString()
        .contains("activity l: it names unknown, which never came or is no longer remembered");
    assertThat(ann.bases("A")).containsExactly("10 at 10");
  }

  @Test
  void shouldRememberActivityForAsLongAsItsCorrection() {
    LedgerFixture ann = open("").buy("b", DAY, 10, 10);
    ann.book.pass(6 * BookFixture.DAY);
    ann.send("c", DAY, fill(BUY, "A", 10, 11) + ", 'replaces': 'b'").book.pass(3 * BookFixture.DAY);

    assertThat(ann.send(DAY, "'type': 'CANCEL', 'cancels': 'c'").bases("A"))
        .containsExactly("10 at 10");
  }

  @Test
  void shouldKeepCorrectionWhenItOutlastsActivityThatItReplaces() {
    LedgerFixture ann =
        open("")
            .buy("b", DAY, 10, 10)
            .send(
                "c", DAY, fill(BUY, "A", 10, 11) + ", 'replaces': 'b', 'timestamp': '2024-03-05'");
    ann.book.pass(6 * BookFixture.DAY);
    ann.send("2024-03-03", "'type': 'CASH', 'amount': 1").book.pass(3 * BookFixture.DAY).restart();

    assertThat(ann.book.store.keySet()).filteredOn(key -> key.startsWith("j/")).hasSize(2);
    assertThat(ann.send("2024-03-04", "'type': 'CASH', 'amount': 1").cash()).isEqualTo(9_892);
  }

  @Test
  void shouldKeepTimeAndGainsOfUndatedCorrectionWhenItOutlastsItsChain() {
    LedgerFixture ann =
        open(holding("A", 10, 10, "1999-01-01")).send("s", DAY, fill(SELL, "A", 1, 11));
    ann.send("c", DAY, fill(SELL, "A", 1, 12) + ", 'replaces': 's', 'timestamp': '2024-03-05'")
        .send("d", "2024-04-01", fill(SELL, "A", 1, 13) + ", 'replaces': 'c'");
    ann.book.pass(6 * BookFixture.DAY);
    ann.send("2024-03-03", "'type': 'CASH', 'amount': 1").book.pass(3 * BookFixture.DAY).restart();

    ann.send("2024-03-04", "'type': 'RETURN_OF_CAPITAL', 'symbol': 'A', 'perShare': 1");

    assertThat(ann.book.gains())
        .extracting(row -> row.sold().toString(), row -> row.gain().intValue())
        .containsExactly(tuple("2024-03-05", 4));
  }

  @Test
  void shouldReportAmendmentOfActivityThatStatedAccountIncludes() {
    LedgerFixture ann =
        open("")
            .buy("b", DAY, 10, 10)
            .subscribe("2024-03-02", "'cash': 500, 'accountAsOf': '2024-03-02'");

    ann.send(
        "c", "2024-03-03", fill(BUY, "A", 10, 11) + ", 'replaces': 'b', 'timestamp': '2024-03-03'");

    assertThat(ann.cash()).isEqualTo(500);
    assertThat(ann.book.subscription().yearToDate().turnover()).isEqualTo(110);
    assertThat(ann.book.errors())
        .singleElement()
        .asString()
        .contains("activity c:", "send the account again");
  }
}
