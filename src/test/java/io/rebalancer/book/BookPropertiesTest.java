package io.rebalancer.book;

import static io.rebalancer.book.BookFixture.ANN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.rebalancer.book.event.Activity;
import io.rebalancer.book.event.Event;
import io.rebalancer.book.event.Fill;
import io.rebalancer.book.event.MarketUpdate;
import io.rebalancer.book.event.PriceUpdate;
import io.rebalancer.book.event.SubscriptionUpdate;
import io.rebalancer.book.event.Tick;
import io.rebalancer.book.event.Unsubscription;
import io.rebalancer.book.investor.AccountView;
import io.rebalancer.model.Account;
import io.rebalancer.model.Holding;
import io.rebalancer.model.Limits;
import io.rebalancer.model.Objective;
import io.rebalancer.model.Policy;
import io.rebalancer.model.Side;
import io.rebalancer.model.Subscription;
import io.rebalancer.model.YearToDate;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.time.MonthDay;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** Seeded random histories, played in other orders and with crashes. */
class BookPropertiesTest {
  private static final int CASES = Integer.getInteger("book.cases", 300);
  private static final long MIDNIGHT = Instant.parse("2026-03-02T00:00:00Z").toEpochMilli();
  private static final List<String> SYMBOLS = List.of("A", "B", "C");

  /** A true history, with the account kept the plain way: in order, and in doubles. */
  private static final class History {
    final List<Event> events = new ArrayList<>();
    final double[] prices = {40, 80, 160};
    final double[] shares = new double[3];
    final double[] cost = new double[3];
    final Random random;
    double cash;
    double target;
    double reserve;
    YearToDate used = YearToDate.ZERO;

    /** The refused fills, which count once a later account is taken to include them. */
    YearToDate refused = YearToDate.ZERO;

    final boolean sellsOnlyWhatIsHeld;
    final MonthDay yearStart;

    /** In two histories of three, the account's year ends at some point within them. */
    long time;

    History(long seed) {
      this(seed, false);
    }

    History(long seed, boolean sellsOnlyWhatIsHeld) {
      this.sellsOnlyWhatIsHeld = sellsOnlyWhatIsHeld;
      random = new Random(seed);
      yearStart = random.nextInt(3) == 0 ? Subscription.DEFAULT_YEAR_START : MonthDay.of(3, 2);
      time = MIDNIGHT - 1_000L * random.nextInt(1, 30) - 500;
      events.add(
          new MarketUpdate(BookFixture.named("m", "\"maxPriceJump\": 1e6", "A", "B", "C"), time));
      open();
      for (int i = 0; i < 30; i++) {
        time += 1_000;
        if (time >= MIDNIGHT
            && time < MIDNIGHT + 1_000
            && !yearStart.equals(Subscription.DEFAULT_YEAR_START)) {
          restartTotals(YearToDate.ZERO);
        }
        happen(random.nextInt(12), random.nextInt(3), "id" + i);
      }
      events.add(
          PriceUpdate.snapshot(Map.of("A", prices[0], "B", prices[1], "C", prices[2]), time + 1));
    }

    private void happen(int kind, int asset, String id) {
      switch (kind) {
        case 0 -> open();
        case 1 -> events.add(new SubscriptionUpdate(terms().build(), time));
        case 2 -> {
          double ratio = random.nextBoolean() ? 2 : 0.5;
          shares[asset] *= ratio;
          prices[asset] /= ratio;
          events.add(BookFixture.split(SYMBOLS.get(asset), ratio, prices[asset], time));
        }
        case 3 -> {
          int amount = random.nextInt(-500, 1_000);
          cash += amount;
          reserve = Math.max(0, reserve + Math.min(0, amount));
          events.add(BookFixture.cash(id, String.valueOf(amount), time));
        }
        case 4, 5 -> {
          prices[asset] *= random.nextBoolean() ? 1.0625 : 0.9375;
          events.add(PriceUpdate.of(new Tick(SYMBOLS.get(asset), prices[asset], time)));
        }
        case 6 -> {
          if (random.nextInt(4) == 0) {
            events.add(new Unsubscription(ANN, time++));
            reserve = 0;
            restartTotals(YearToDate.ZERO);
            open();
          }
        }
        default -> trade(asset, random.nextInt(1, 40) * (random.nextBoolean() ? 1 : -1), id);
      }
    }

    private void trade(int asset, int traded, String id) {
      double fee = random.nextInt(8) / 4.0;
      double tax = random.nextInt(3) / 8.0;
      double value = Math.abs(traded) * prices[asset];
      boolean held = shares[asset] + traded >= 0;
      if (!held && sellsOnlyWhatIsHeld) {
        return;
      }
      events.add(
          new Fill(
              id,
              ANN,
              SYMBOLS.get(asset),
              traded > 0 ? Side.BUY : Side.SELL,
              BigDecimal.valueOf(Math.abs(traded)),
              BigDecimal.valueOf(prices[asset]),
              BigDecimal.valueOf(fee),
              BigDecimal.valueOf(tax),
              time));
      if (held) {
        cost[asset] += traded * (traded > 0 ? prices[asset] : cost[asset] / shares[asset]);
        shares[asset] += traded;
        cash -= traded * prices[asset] + fee + tax;
        used = plus(used, fee, tax, value);
      } else {
        refused = plus(refused, fee, tax, value);
      }
    }

    private static YearToDate plus(YearToDate totals, double fees, double taxes, double turnover) {
      return new YearToDate(
          totals.fees() + fees, totals.taxes() + taxes, totals.turnover() + turnover);
    }

    private void restartTotals(YearToDate totals) {
      used = totals;
      refused = YearToDate.ZERO;
    }

    private void open() {
      restartTotals(plus(used, refused.fees(), refused.taxes(), refused.turnover()));
      cash = random.nextInt(20_000, 40_000);
      Holding[] holdings = new Holding[3];
      for (int i = 0; i < 3; i++) {
        shares[i] = random.nextInt(3) * 25;
        cost[i] = shares[i] * 30;
        holdings[i] = new Holding(SYMBOLS.get(i), shares[i], 30.0);
      }
      events.add(new SubscriptionUpdate(terms().account(Account.of(cash, holdings)).build(), time));
    }

    private Subscription.Builder terms() {
      target = random.nextInt(2, 8) / 100.0;
      Policy.Publish publish =
          random.nextInt(2) == 0 ? Policy.Publish.ON_CHANGE : Policy.Publish.ALWAYS;
      Subscription.Builder terms = BookFixture.terms().yearStart(yearStart);
      if (random.nextInt(3) == 0) {
        reserve = random.nextInt(2_000);
        terms.reserve(reserve);
      }
      if (random.nextInt(4) == 0) {
        restartTotals(new YearToDate(random.nextInt(20), random.nextInt(5), random.nextInt(9_000)));
        terms.yearToDate(used);
      }
      if (random.nextInt(3) == 0) {
        terms
            .objective(Objective.of(2))
            .limits(Limits.builder().perYear(new Limits.PerYear(null, null, 30_000.0)).build());
      }
      return terms
          .targetReturn(target)
          .policy(new Policy(publish, random.nextBoolean() ? null : 0.1, 3 * random.nextInt(2)));
    }

    /** In any order, and with some sent twice. */
    List<Event> shuffled() {
      List<Event> mixed = new ArrayList<>(events);
      events.stream().filter(event -> random.nextInt(5) == 0).forEach(mixed::add);
      Collections.shuffle(mixed, random);
      return mixed;
    }

    void check(BookFixture fixture, long seed) {
      assertThat(fixture.failures).as("seed %d", seed).isEmpty();
      assertThat(fixture.subscription().targetReturn()).as("seed %d", seed).isEqualTo(target);
      assertThat(fixture.account().cash()).as("seed %d", seed).isCloseTo(cash, within(1e-6));
      assertThat(fixture.subscription().reserve()).as("seed %d", seed).isEqualTo(reserve);
      YearToDate shown = fixture.subscription().yearToDate();
      assertThat(new double[] {shown.fees(), shown.taxes(), shown.turnover()})
          .as("seed %d", seed)
          .containsExactly(new double[] {used.fees(), used.taxes(), used.turnover()}, within(1e-6));
      for (int i = 0; i < 3; i++) {
        String symbol = SYMBOLS.get(i);
        Holding held =
            fixture.account().holdings().stream()
                .filter(each -> each.symbol().equals(symbol))
                .findAny()
                .orElse(new Holding(symbol, 0, 0.0));
        assertThat(held.shares()).as("seed %d", seed).isEqualTo(shares[i]);
        assertThat(held.shares() * held.costBasis())
            .as("seed %d", seed)
            .isCloseTo(cost[i], within(1e-6));
        assertThat(fixture.quote(symbol).price()).as("seed %d", seed).isEqualTo(prices[i]);
      }
    }
  }

  @Test
  void shouldEndWithTrueAccountWhenEventsComeInAnyOrderWithCrashes() {
    for (long seed = 0; seed < CASES; seed++) {
      History history = new History(seed);
      BookFixture fixture = new BookFixture();
      for (Event event : history.shuffled()) {
        fixture.apply(event);
        switch (history.random.nextInt(8)) {
          case 0 -> fixture.restart();
          case 1 -> fixture.drain();
          default -> fixture.later();
        }
      }
      history.check(fixture.drain(), seed);
      assertThat(fixture.allocations)
          .extracting(each -> each.stamp().sequence())
          .isEqualTo(LongStream.rangeClosed(1, fixture.allocations.size()).boxed().toList());
    }
  }

  @Test
  void shouldEndWithTrueAccountWhenCrashesAndEventsInterruptBookkeeping() {
    for (long seed = 0; seed < 3L * CASES; seed++) {
      History history = new History(seed);
      int work = 1 + history.random.nextInt(12);
      BookFixture fixture = new BookFixture(new BookSettings(10, null, Duration.ofDays(7), work));
      for (Event event : seed % 3 == 0 ? history.events : history.shuffled()) {
        fixture.apply(event).later();
        for (int steps = history.random.nextInt(4); steps > 0; steps--) {
          if (history.random.nextInt(8) == 0) {
            fixture.restart();
          }
          fixture.book.step();
        }
      }

      history.check(fixture.drain(), seed);
      AccountView shown = fixture.accounts.get(ANN);
      assertThat(fixture.allocations)
          .extracting(each -> each.stamp().accountVersion())
          .as("seed %d", seed)
          .isSorted();
      if (shown.subscription().policy().publish() == Policy.Publish.ALWAYS) {
        assertThat(fixture.last().stamp().accountVersion())
            .as("seed %d", seed)
            .isEqualTo(shown.accountVersion());
        assertThat(fixture.last().stamp().lastActivityId())
            .as("seed %d", seed)
            .isEqualTo(shown.lastActivityId());
      }
    }
  }

  @Test
  void shouldEndWithTrueAccountWhenActivityIsForgottenAlongTheWay() {
    for (long seed = 0; seed < CASES; seed++) {
      // A refused fill that is forgotten cannot come to count, so there are none.
      History history = new History(seed, true);
      BookFixture fixture =
          new BookFixture(
              new BookSettings(10, null, Duration.ofSeconds(3), seed % 2 == 0 ? 1 : 1_000));
      for (Event event : history.events) {
        fixture.apply(event).pass(1_000);
      }
      fixture.pass(10_000).restart().send(BookFixture.cash("last", "0", fixture.now));
      history.check(fixture, seed);
      assertThat(fixture.store.keySet()).filteredOn(key -> key.startsWith("j/")).hasSize(1);
    }
  }

  @Test
  void shouldEndWithTrueAccountWhenLateEventsMeetForgettingAndCrashes() {
    for (long seed = 0; seed < CASES; seed++) {
      History history = new History(seed, true);
      BookFixture fixture =
          new BookFixture(
              new BookSettings(10, null, Duration.ofSeconds(10), seed % 2 == 0 ? 3 : 1_000));
      List<Event> events = new ArrayList<>(history.events);
      for (int from = 0; from < events.size(); from += 6) {
        Collections.shuffle(
            events.subList(from, Math.min(from + 6, events.size())), history.random);
      }
      for (Event event : events) {
        fixture.apply(event).pass(1_000);
        if (history.random.nextInt(6) == 0) {
          fixture.restart();
        }
      }

      history.check(
          fixture.pass(20_000).restart().send(BookFixture.cash("last", "0", fixture.now)), seed);
    }
  }

  @Test
  void shouldShowTheSameInAnyOrderWhenYearStartKeepsChanging() {
    for (long seed = 0; seed < CASES; seed++) {
      History history = new History(seed);
      history.events.replaceAll(
          event ->
              event instanceof SubscriptionUpdate update
                  ? new SubscriptionUpdate(
                      update.subscription().toBuilder()
                          .yearStart(MonthDay.of(3, history.random.nextInt(1, 4)))
                          .build(),
                      update.timestamp())
                  : event);
      BookFixture inOrder = new BookFixture(BookSettings.repeatable(10));
      BookFixture shuffled = new BookFixture(BookSettings.repeatable(10));

      history.events.forEach(inOrder::apply);
      history.shuffled().forEach(shuffled::apply);

      assertThat(shuffled.drain().subscription().yearToDate())
          .as("seed %d", seed)
          .isEqualTo(inOrder.drain().subscription().yearToDate());
    }
  }

  @Test
  void shouldShowTheSameWhenSubscriptionIsPutBackAtAnyPoint() {
    for (long seed = 0; seed < CASES / 3; seed++) {
      History history = new History(seed, true);
      BookFixture fixture = new BookFixture(BookSettings.repeatable(10));
      for (Event event : history.events) {
        fixture.send(event);
        if (event instanceof Activity activity && history.random.nextInt(3) == 0) {
          Subscription read = fixture.subscription();
          fixture.send(new SubscriptionUpdate(read, activity.timestamp() + 1));
          assertThat(fixture.subscription()).as("seed %d", seed).isEqualTo(read);
        }
      }

      history.check(fixture, seed);
    }
  }

  @Test
  void shouldPublishAndRejectTheSameWhenRestoredAfterEveryEvent() {
    for (long seed = 0; seed < CASES / 3; seed++) {
      History history = new History(seed);
      BookFixture steady = new BookFixture();
      BookFixture crashing = new BookFixture();
      for (Event event : seed % 2 == 0 ? history.events : history.shuffled()) {
        steady.apply(event).pass(1_000);
        crashing.apply(event).restart().pass(1_000).restart().drain();
      }
      assertThat(outcomes(crashing)).as("seed %d", seed).isEqualTo(outcomes(steady));
      assertThat(crashing.rejections).as("seed %d", seed).isEqualTo(steady.rejections);
      assertThat(crashing.accounts).as("seed %d", seed).isEqualTo(steady.accounts);
    }
  }

  @Test
  void shouldWriteTheSameWhenAccountsAreUnloadedAfterEveryStep() {
    for (long seed = 0; seed < CASES / 2; seed++) {
      BookFixture loaded = playRoughly(seed, BookFixture::keepingAllInHeap);
      BookFixture unloaded = playRoughly(seed, UnaryOperator.identity());

      assertThat(loaded.reads).isZero();
      assertThat(unloaded.reads).isPositive();
      assertThat(outcomes(unloaded)).as("seed %d", seed).isEqualTo(outcomes(loaded));
      assertThat(unloaded.rejections).as("seed %d", seed).isEqualTo(loaded.rejections);
      assertThat(unloaded.failures).as("seed %d", seed).isEqualTo(loaded.failures);
      assertThat(unloaded.accountLog).as("seed %d", seed).isEqualTo(loaded.accountLog);
      assertThat(unloaded.writes).as("seed %d", seed).isEqualTo(loaded.writes);
      assertThat(unloaded.store).as("seed %d", seed).containsExactlyEntriesOf(loaded.store);
    }
  }

  /** With late events, paused work, expiry, crashes and missing cost bases, as the seed has it. */
  private static BookFixture playRoughly(long seed, UnaryOperator<BookFixture> setUp) {
    History history = new History(seed);
    Random random = history.random;
    Duration retention = random.nextBoolean() ? Duration.ofSeconds(5) : Duration.ofDays(7);
    int work = random.nextBoolean() ? 1_000 : 1 + random.nextInt(12);
    BookFixture fixture = setUp.apply(new BookFixture(new BookSettings(10, null, retention, work)));
    for (Event event : seed % 3 == 0 ? history.events : history.shuffled()) {
      fixture.apply(random.nextBoolean() ? withoutCostBases(event) : event).later();
      for (int steps = random.nextInt(5); steps > 0; steps--) {
        if (random.nextInt(30) == 0) {
          fixture.restart();
        }
        fixture.book.step();
      }
    }
    return fixture.pass(10_000);
  }

  private static Event withoutCostBases(Event event) {
    if (!(event instanceof SubscriptionUpdate update) || update.subscription().account() == null) {
      return event;
    }
    Account account = update.subscription().account();
    Holding[] holdings =
        account.holdings().stream()
            .map(each -> new Holding(each.symbol(), each.shares(), null))
            .toArray(Holding[]::new);
    return new SubscriptionUpdate(
        update.subscription().toBuilder().account(Account.of(account.cash(), holdings)).build(),
        update.timestamp());
  }

  private static List<String> outcomes(BookFixture fixture) {
    return fixture.allocations.stream()
        .map(
            each ->
                each.stamp()
                    + " "
                    + each.status()
                    + each.positions()
                    + each.trades()
                    + each.warnings())
        .toList();
  }
}
