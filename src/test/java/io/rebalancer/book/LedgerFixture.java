package io.rebalancer.book;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.rebalancer.book.event.Activity;
import io.rebalancer.book.event.Messages;
import io.rebalancer.book.event.SubscriptionUpdate;
import io.rebalancer.book.ledger.RealisedGain;
import io.rebalancer.json.ActivityJson;
import io.rebalancer.json.MarketJson;
import io.rebalancer.json.SubscriptionJson;
import io.rebalancer.model.Relief;
import io.rebalancer.model.Side;
import io.rebalancer.model.TaxLot;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;

/**
 * Ann's account in a {@link BookFixture}, driven by documents. They are written with single quotes,
 * and without the fields that every one has.
 */
final class LedgerFixture {
  static final String MARKET =
      """
      {'marketId': 'm', 'currency': 'USD', %s 'assets': [{'symbol': 'A'}, {'symbol': 'B'}, {'symbol': 'C'},
       {'symbol': 'SAP', 'currency': 'EUR'}, {'symbol': 'BP', 'currency': 'GBp'}]}""";

  /** The date of the first subscription. */
  static final String OPENED = "2000-01-01";

  final BookFixture book;
  private int activities;

  LedgerFixture() {
    this(new BookFixture());
  }

  LedgerFixture(BookFixture book) {
    this.book = book;
    market(MARKET.formatted(""));
  }

  /** The terms of the US, with 30 days for wash sales. */
  static String taxed(Relief relief) {
    return "'gainsTax': {'shortTermRate': 0.4, 'longTermRate': 0.2, 'washSaleDays': 30, 'relief': '%s'}"
        .formatted(relief);
  }

  /** An account with 10,000 in cash, these holdings, and the oldest lots sold first. */
  static LedgerFixture open(String holdings) {
    return open(holdings, Relief.FIFO);
  }

  static LedgerFixture open(String holdings, Relief relief) {
    return new LedgerFixture()
        .subscribe(OPENED, "'cash': 10000, 'holdings': [" + holdings + "], " + taxed(relief));
  }

  /** A holding of one lot, whose id is "old". */
  static String holding(String symbol, double shares, double basis, String acquired) {
    return "{'symbol': '%s', 'shares': %s, 'taxLots': [{'id': 'old', 'shares': %s, 'costBasis': %s, 'acquired': '%s'}]}"
        .formatted(symbol, shares, shares, basis, acquired);
  }

  static byte[] json(String singleQuoted) {
    return singleQuoted.replace('\'', '"').getBytes(UTF_8);
  }

  /** A date stands for its noon in UTC. */
  static long time(String text) {
    return Instant.parse(text.contains("T") ? text : text + "T12:00:00Z").toEpochMilli();
  }

  static SubscriptionUpdate subscription(long time, String fields) {
    return new SubscriptionUpdate(
        SubscriptionJson.read(
            json(
                "{'investorId': 'ann', 'marketId': 'm', 'benchmark': {'A': 0.5}, " + fields + "}")),
        time);
  }

  static Activity activity(String id, long recordTime, String fields) {
    return ActivityJson.read(
        json("{'activityId': '%s', 'investorId': 'ann', %s}".formatted(id, fields)),
        recordTime,
        Long.MAX_VALUE);
  }

  static String fill(Side side, String symbol, Object shares, Object price) {
    return "'type': 'FILL', 'side': '%s', 'symbol': '%s', 'shares': %s, 'price': %s"
        .formatted(side, symbol, shares, price);
  }

  LedgerFixture market(String document) {
    book.send(MarketJson.read(json(document)));
    return this;
  }

  LedgerFixture subscribe(String time, String fields) {
    book.send(subscription(time(time), fields));
    return this;
  }

  /** Sends an activity with no timestamp, in a record of this time. */
  LedgerFixture send(String id, String time, String fields) {
    book.send(activity(id, time(time), fields));
    return this;
  }

  LedgerFixture send(String time, String fields) {
    return send("id" + ++activities, time, fields);
  }

  LedgerFixture buy(String id, String time, double shares, double price) {
    return send(id, time, fill(Side.BUY, "A", shares, price));
  }

  LedgerFixture sell(String time, double shares, double price) {
    return send(time, fill(Side.SELL, "A", shares, price));
  }

  /** Lets all the activity so far expire, and restarts. */
  LedgerFixture forget() {
    book.pass(8 * BookFixture.DAY).pass(BookFixture.DAY).restart().drain();
    assertThat(book.store.keySet()).noneMatch(key -> key.startsWith("j/"));
    return this;
  }

  double cash() {
    return book.account().cash();
  }

  double realisedThisYear() {
    return book.subscription().yearToDate().realisedGain();
  }

  /** The net gain of all years. */
  double realised() {
    return book.gains().stream()
        .map(RealisedGain::gain)
        .reduce(BigDecimal.ZERO, BigDecimal::add)
        .doubleValue();
  }

  List<TaxLot> lots(String symbol) {
    return book.account().holdings().stream()
        .filter(each -> each.symbol().equals(symbol))
        .flatMap(each -> each.lots().stream())
        .toList();
  }

  /** Each lot as "40 at 30". */
  List<String> bases(String symbol) {
    return lots(symbol).stream()
        .map(lot -> Messages.number(lot.shares()) + " at " + Messages.number(lot.costBasis()))
        .toList();
  }
}
