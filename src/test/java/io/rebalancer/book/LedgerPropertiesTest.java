package io.rebalancer.book;

import static io.rebalancer.book.LedgerFixture.activity;
import static io.rebalancer.book.LedgerFixture.fill;
import static io.rebalancer.book.LedgerFixture.holding;
import static io.rebalancer.book.LedgerFixture.subscription;
import static io.rebalancer.book.LedgerFixture.taxed;
import static io.rebalancer.book.LedgerFixture.time;
import static io.rebalancer.model.Side.BUY;
import static io.rebalancer.model.Side.SELL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.rebalancer.book.event.Activity;
import io.rebalancer.book.event.Correction;
import io.rebalancer.book.event.Event;
import io.rebalancer.book.event.Fill;
import io.rebalancer.book.event.SubscriptionUpdate;
import io.rebalancer.book.event.Transfer;
import io.rebalancer.book.event.Unsubscription;
import io.rebalancer.json.SubscriptionJson;
import io.rebalancer.model.Market;
import io.rebalancer.model.MarketPrices;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Relief;
import io.rebalancer.model.Subscription;
import io.rebalancer.model.TaxLot;
import io.rebalancer.model.tax.GainsCurve;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Seeded random histories of every type of activity, on accounts with tax lots. */
class LedgerPropertiesTest {
  private static final int CASES = Integer.getInteger("ledger.cases", 30);
  private static final long FIRST = time("2023-11-15");
  private static final List<String> SYMBOLS = List.of("A", "B", "C");

  /** A true history, with its cash, shares and the cost put in kept the plain way, in doubles. */
  private static final class TaxHistory {
    final List<Event> events = new ArrayList<>();
    final List<Long> times = new ArrayList<>();
    final double[] shares = {40, 25, 0};
    final Random random;
    double cash = 100_000;
    double costPutIn = 40 * 20 + 25 * 18;
    long time = FIRST;

    TaxHistory(long seed) {
      random = new Random(seed);
      add(
          subscription(
              time,
              "'cash': 100000, 'holdings': [%s, {'symbol': 'B', 'shares': 25, 'costBasis': 18}], %s"
                  .formatted(holding("A", 40, 20, "2022-12-01"), terms())));
      for (int i = 0; i < 40; i++) {
        time += BookFixture.HOUR * random.nextInt(1, 150);
        happen(random.nextInt(20), random.nextInt(3));
      }
    }

    private String terms() {
      return taxed(List.of(Relief.values()).get(random.nextInt(Relief.values().length)));
    }

    private void add(Event event) {
      events.add(event);
      times.add(time);
    }

    @SuppressWarnings("AnnotateFormatMethod") // The annotation is not on the class path.
    private void add(String fields, Object... values) {
      add(activity("id" + events.size(), time, fields.formatted(values)));
    }

    private void happen(int kind, int asset) {
      String symbol = SYMBOLS.get(asset);
      int other = (asset + 1 + random.nextInt(2)) % 3;
      double ratio = random.nextBoolean() ? 2 : 0.5;
      int count = random.nextInt(1, 40);
      switch (shares[asset] == 0 ? 19 : kind) {
        case 0 -> add(subscription(time, terms()));
        case 1 -> {
          shares[asset] *= ratio;
          add(BookFixture.split(symbol, ratio, 20, time));
        }
        case 2 -> {
          cash += count - 0.5;
          add("'type': 'DIVIDEND', 'amount': %d, 'tax': 0.5", count);
        }
        case 3 -> {
          shares[asset] += count;
          costPutIn += 17.0 * count;
          add(
              "'type': 'TRANSFER', 'symbol': '%s', 'shares': %d, 'costBasis': 17, 'acquired': '2023-11-10'",
              symbol, count);
        }
        case 4 -> {
          double moved = shares[asset] / 2;
          shares[asset] -= moved;
          add("'type': 'TRANSFER', 'symbol': '%s', 'shares': %s", symbol, -moved);
        }
        case 5 -> {
          shares[other] += ratio * shares[asset];
          shares[asset] = 0;
          add(
              "'type': 'EXCHANGE', 'symbol': '%s', 'into': '%s', 'ratio': %s",
              symbol, SYMBOLS.get(other), ratio);
        }
        case 6 -> {
          shares[other] += ratio * shares[asset];
          add(
              "'type': 'SPIN_OFF', 'symbol': '%s', 'into': '%s', 'ratio': %s, 'basisShare': 0.3",
              symbol, SYMBOLS.get(other), ratio);
        }
        case 7 -> {
          cash += 6 * shares[asset];
          costPutIn -= 6 * shares[asset];
          add("'type': 'RETURN_OF_CAPITAL', 'symbol': '%s', 'perShare': 6", symbol);
        }
        default ->
            trade(asset, kind < 14 && shares[asset] > 0 ? -Math.min(count, shares[asset]) : count);
      }
    }

    private void trade(int asset, double bought) {
      int price = random.nextInt(10, 25);
      int fee = random.nextInt(2);
      shares[asset] += bought;
      cash -= bought * price + fee;
      costPutIn += bought * price + fee;
      add(
          fill(bought > 0 ? BUY : SELL, SYMBOLS.get(asset), Math.abs(bought), price)
              + ", 'fee': "
              + fee);
    }

    /** An event as a careless broker reports it, with mistakes that it then mends. */
    List<Event> withMistakes(Event event) {
      if (!(event instanceof Activity right)) {
        return List.of(event);
      }
      String wrong = "wrong-" + right.activityId();
      long at = right.timestamp();
      Activity mistake = activity(wrong, at, fill(random.nextBoolean() ? BUY : SELL, "A", 7, 3));
      Activity cancel =
          activity("cancel-" + wrong, at + 5, "'type': 'CANCEL', 'cancels': '" + wrong + "'");
      return switch (random.nextInt(12)) {
        case 0 -> List.of(mistake, cancel, right);
        case 1 -> List.of(mistake, new Correction(right.withTimestamp(at + 9), wrong, false));
        case 2 -> List.of(mistake.withTimestamp(at - 7), new Correction(right, wrong, true));
        case 3 -> List.of(right, new Correction(mistake, right.activityId(), false), cancel);
        case 4 -> List.of(right, right);
        default -> List.of(right);
      };
    }

    LedgerFixture inOrder() {
      LedgerFixture ann = unsolved(Integer.MAX_VALUE, Duration.ofDays(7));
      events.forEach(ann.book::apply);
      ann.book.drain();
      assertThat(ann.book.errors()).isEmpty();
      return ann;
    }
  }

  /** Some assets never get a price, so nothing is solved. */
  private static LedgerFixture unsolved(int workPerEvent, Duration retention) {
    BookFixture book = new BookFixture(new BookSettings(1, null, retention, workPerEvent));
    book.now = FIRST + 365 * BookFixture.DAY;
    return new LedgerFixture(book.restart());
  }

  private static double basis(LedgerFixture ann) {
    return SYMBOLS.stream()
        .flatMap(symbol -> ann.lots(symbol).stream())
        .mapToDouble(lot -> lot.shares() * lot.costBasis())
        .sum();
  }

  private static void assertSame(LedgerFixture actual, LedgerFixture expected, long seed) {
    assertThat(actual.book.failures).as("seed %d", seed).isEmpty();
    assertThat(actual.book.subscription())
        .as("seed %d", seed)
        .isEqualTo(expected.book.subscription());
    assertThat(rows(actual)).as("seed %d", seed).isEqualTo(rows(expected));
  }

  /** For an account that has been through the doubles of a document. */
  private static void assertClose(LedgerFixture actual, LedgerFixture expected, long seed) {
    assertThat(actual.book.subscription())
        .as("seed %d", seed)
        .usingRecursiveComparison()
        .withEqualsForType((a, b) -> Math.abs(a - b) < 1e-8, Double.class)
        .ignoringFields("account.asOf")
        .isEqualTo(expected.book.subscription());
    assertThat(rows(actual)).as("seed %d", seed).isEqualTo(rows(expected));
  }

  private static List<String> rows(LedgerFixture ann) {
    return ann.book.gains().stream()
        .map(
            row ->
                String.format(
                    Locale.ROOT,
                    "%s %s %s %s %s %s %s",
                    row.activityId(),
                    row.lotId(),
                    row.sold(),
                    row.term(),
                    rounded(row.shares()),
                    rounded(row.basis()),
                    rounded(row.gain())))
        .toList();
  }

  /** The offset keeps short decimals away from the points at which the rounding changes. */
  private static long rounded(Number amount) {
    return Math.round(amount.doubleValue() * 1e5 + 0.123456);
  }

  @Test
  void shouldConserveCashSharesAndTotalBasis() {
    for (long seed = 0; seed < CASES; seed++) {
      TaxHistory history = new TaxHistory(seed);
      LedgerFixture ann = unsolved(Integer.MAX_VALUE, Duration.ofDays(7));
      double movedOut = 0;
      for (Event event : history.events) {
        double before =
            event instanceof Transfer transfer && transfer.shares().signum() < 0
                ? basis(ann)
                : Double.NaN;
        ann.book.send(event);
        movedOut += Double.isNaN(before) ? 0 : before - basis(ann);
      }

      assertThat(ann.cash()).as("seed %d", seed).isCloseTo(history.cash, within(1e-6));
      assertThat(
              SYMBOLS.stream()
                  .mapToDouble(
                      symbol -> ann.lots(symbol).stream().mapToDouble(TaxLot::shares).sum())
                  .toArray())
          .as("seed %d", seed)
          .containsExactly(history.shares, within(1e-9));
      assertThat(basis(ann) + movedOut - ann.realised())
          .as("seed %d", seed)
          .isCloseTo(history.costPutIn, within(1e-6));
      assertThat(ann.realisedThisYear())
          .as("seed %d", seed)
          .isCloseTo(
              ann.book.gains().stream()
                  .filter(row -> row.sold().getYear() == 2024)
                  .mapToDouble(row -> row.gain().doubleValue())
                  .sum(),
              within(1e-6));
    }
  }

  @Test
  void shouldRealiseWhatSolverExpectsOfEachSale() {
    Market market = BookFixture.plain("A", "B", "C");
    int washed = 0;
    for (long seed = 0; seed < CASES; seed++) {
      LedgerFixture ann = unsolved(Integer.MAX_VALUE, Duration.ofDays(7));
      for (Event event : new TaxHistory(seed).events) {
        if (event instanceof Fill sale && sale.side() == SELL && sale.fee().signum() == 0) {
          LocalDate date =
              LocalDate.ofInstant(Instant.ofEpochMilli(sale.timestamp()), ZoneOffset.UTC);
          double price = sale.price().doubleValue();
          MarketPrices prices =
              MarketPrices.of(market, Map.of("A", price, "B", price, "C", price)).on(date);
          GainsCurve curve =
              GainsCurve.of(
                  Problem.of(prices, ann.book.subscription()), market.indexOf(sale.symbol()));
          double before = ann.realised();
          ann.book.send(event);
          assertThat(ann.realised() - before)
              .as("seed %d, %s", seed, sale)
              .isCloseTo(curve.gainOn(sale.shares().doubleValue()), within(1e-6));
          washed += ann.book.gains().get(ann.book.gains().size() - 1).disallowedLoss().signum();
        } else {
          ann.book.send(event);
        }
      }
    }
    assertThat(washed).isGreaterThan(CASES / 4);
  }

  @Test
  void shouldGiveSameAccountAndGainsInAnyOrderWithMistakesCrashesAndPauses() {
    for (long seed = 0; seed < CASES; seed++) {
      TaxHistory history = new TaxHistory(seed);
      Random random = history.random;
      List<Event> events = new ArrayList<>();
      history.events.forEach(event -> events.addAll(history.withMistakes(event)));
      Collections.shuffle(events, random);
      LedgerFixture ann =
          unsolved(seed % 2 == 0 ? 1_000 : 1 + random.nextInt(30), Duration.ofDays(7));
      for (Event event : events) {
        ann.book.apply(event);
        switch (random.nextInt(10)) {
          case 0 -> ann.book.restart();
          case 1 -> ann.book.drain();
          default -> ann.book.book.step();
        }
      }
      ann.book.drain();

      assertSame(ann, history.inOrder(), seed);
    }
  }

  @Test
  void shouldGiveSameAccountAndGainsWhenActivityIsForgottenAlongTheWay() {
    for (long seed = 0; seed < CASES; seed++) {
      TaxHistory history = new TaxHistory(seed);
      LedgerFixture ann =
          unsolved(seed % 2 == 0 ? 1_000 : 3, Duration.ofSeconds(history.random.nextInt(2, 9)));
      for (Event event : history.events) {
        history.withMistakes(event).forEach(ann.book::apply);
        ann.book.drain().pass(1_000);
        if (history.random.nextInt(8) == 0) {
          ann.book.restart();
        }
      }
      LedgerFixture expected = history.inOrder();
      Activity last = activity("last", history.time + 10, "'type': 'CASH', 'amount': 1");
      expected.book.send(last);
      ann.forget().book.send(last);

      assertSame(ann, expected, seed);
    }
  }

  @Test
  void shouldKeepGainsAndLossesInAnyOrderWhenStatementReplacesAccount() {
    for (long seed = 0; seed < CASES; seed++) {
      TaxHistory history = new TaxHistory(seed);
      int count = history.random.nextInt(1, history.events.size());
      LedgerFixture custodian = unsolved(Integer.MAX_VALUE, Duration.ofDays(7));
      history.events.subList(0, count).forEach(custodian.book::send);
      Subscription statement =
          custodian.book.subscription().toBuilder()
              .yearToDate(null)
              .lossSales(null)
              .washableLosses(null)
              .build();
      List<Event> events = new ArrayList<>(history.events);
      events.add(new SubscriptionUpdate(statement, history.times.get(count - 1) + 2));
      Collections.shuffle(events, history.random);
      LedgerFixture ann = unsolved(seed % 2 == 0 ? 1_000 : 10, Duration.ofDays(7));

      events.forEach(ann.book::send);

      assertClose(ann, history.inOrder(), seed);
    }
  }

  @Test
  void shouldBehaveTheSameAfterRestoreFromItsDocument() {
    for (long seed = 0; seed < CASES; seed++) {
      TaxHistory history = new TaxHistory(seed);
      LedgerFixture ann = unsolved(1_000, Duration.ofDays(7));
      for (int i = 0; i < history.events.size(); i++) {
        ann.book.send(history.events.get(i));
        if (history.random.nextInt(10) == 0) {
          Subscription document =
              SubscriptionJson.read(SubscriptionJson.write(ann.book.subscription()));
          if (seed % 2 == 0) {
            ann.book.send(new Unsubscription(BookFixture.ANN, history.times.get(i) + 1));
          }
          ann.book.send(new SubscriptionUpdate(document, history.times.get(i) + 2));
        }
      }
      assertThat(ann.book.errors()).as("seed %d", seed).isEmpty();
      assertClose(ann, history.inOrder(), seed);
    }
  }
}
