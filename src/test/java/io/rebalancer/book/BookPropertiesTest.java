package io.rebalancer.book;

import static io.rebalancer.book.BookFixture.ANN;
import static io.rebalancer.book.BookFixture.START;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.rebalancer.book.event.Event;
import io.rebalancer.book.event.MarketUpdate;
import io.rebalancer.book.event.PriceUpdate;
import io.rebalancer.book.event.SubscriptionUpdate;
import io.rebalancer.book.event.Tick;
import io.rebalancer.book.event.Unsubscription;
import io.rebalancer.book.investor.AccountView;
import io.rebalancer.model.Account;
import io.rebalancer.model.Holding;
import io.rebalancer.model.Policy;
import io.rebalancer.model.Side;
import io.rebalancer.model.Subscription;
import io.rebalancer.solver.Solver;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** Seeded random histories, played in other orders and with crashes. */
class BookPropertiesTest {
  private static final int CASES = Integer.getInteger("book.cases", 300);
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
    long time = START - BookFixture.HOUR / 2;

    History(long seed) {
      random = new Random(seed);
      events.add(
          new MarketUpdate(BookFixture.named("m", "\"maxPriceJump\": 1e6", "A", "B", "C"), time));
      open();
      for (int i = 0; i < 30; i++) {
        time += 1_000;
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
          events.add(BookFixture.cash(id, String.valueOf(amount), time));
        }
        case 4, 5 -> {
          prices[asset] *= random.nextBoolean() ? 1.0625 : 0.9375;
          events.add(PriceUpdate.of(new Tick(SYMBOLS.get(asset), prices[asset], time)));
        }
        case 6 -> {
          if (random.nextInt(4) == 0) {
            events.add(new Unsubscription(ANN, time++));
            open();
          }
        }
        default -> trade(asset, random.nextInt(1, 40) * (random.nextBoolean() ? 1 : -1), id);
      }
    }

    private void trade(int asset, int traded, String id) {
      events.add(
          BookFixture.fill(
              id,
              traded > 0 ? Side.BUY : Side.SELL,
              SYMBOLS.get(asset),
              Math.abs(traded),
              prices[asset],
              time));
      if (shares[asset] + traded >= 0) {
        cost[asset] += traded * (traded > 0 ? prices[asset] : cost[asset] / shares[asset]);
        shares[asset] += traded;
        cash -= traded * prices[asset];
      }
    }

    private void open() {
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
      return BookFixture.terms()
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
      BookFixture fixture =
          new BookFixture(
              new BookSettings(10, null, Duration.ofDays(7), work), new Solver()::solve);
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
      History history = new History(seed);
      BookFixture fixture =
          new BookFixture(
              new BookSettings(10, null, Duration.ofSeconds(3), seed % 2 == 0 ? 1 : 1_000),
              new Solver()::solve);
      for (Event event : history.events) {
        fixture.apply(event).pass(1_000);
      }
      fixture.pass(10_000).restart().send(BookFixture.cash("last", "0", fixture.now));
      history.check(fixture, seed);
      assertThat(fixture.store.keySet()).filteredOn(key -> key.startsWith("j/")).hasSize(1);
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
