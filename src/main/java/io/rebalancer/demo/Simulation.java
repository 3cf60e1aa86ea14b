package io.rebalancer.demo;

import static java.util.Objects.requireNonNull;

import io.rebalancer.book.event.Event;
import io.rebalancer.book.event.MarketUpdate;
import io.rebalancer.book.event.PriceUpdate;
import io.rebalancer.book.event.SubscriptionUpdate;
import io.rebalancer.book.event.Unsubscription;
import io.rebalancer.model.Allocation;
import io.rebalancer.model.Market;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Simulates the service's clients: a price feed, brokers, and occasional cash moves and bad prices.
 */
final class Simulation {
  private static final long SEED = 1994;
  private static final long TICK_MILLIS = 2_000;

  /**
   * The script repeats after this many ticks. The next three constants are ticks within a cycle.
   */
  private static final int CYCLE_TICKS = 45;

  private static final int BAD_PRICE_FROM = 12;
  private static final int BAD_PRICE_UNTIL = 15;
  private static final int CASH_MOVES_AT = 20;
  private static final String MISQUOTED = "KITE";
  private static final String DEPOSITOR = "saver";

  /** Enough to push the weights out of the drift band, or there would be nothing to see. */
  private static final long DEPOSIT = 300_000;

  private final Consumer<Event> events;
  private final Consumer<String> narrator;
  private final DemoMarket feed = new DemoMarket(new Random(SEED));
  private final Map<String, SimulatedBroker> brokers = new LinkedHashMap<>();
  private Map<String, Double> prices = Map.of();
  private long ticks;
  private long nextTickAt = Long.MIN_VALUE;
  private long activities;

  Simulation(Consumer<Event> events, Consumer<String> narrator) {
    this.events = events;
    this.narrator = narrator;
  }

  /** Publishes the market and resets the accounts, replacing any state from an earlier run. */
  void start(long now) {
    Market market = DemoMarket.market();
    events.accept(new MarketUpdate(market, now));
    advance(now);
    Random random = new Random(SEED + 1);
    Supplier<String> ids = () -> "demo-" + now + "-" + ++activities;
    for (DemoInvestors.Profile profile : DemoInvestors.all()) {
      String id = profile.subscription().investorId();
      brokers.put(id, new SimulatedBroker(id, market, random, ids));
      events.accept(new Unsubscription(id, now));
      events.accept(new SubscriptionUpdate(profile.subscription(), now));
    }
  }

  /** Passes an allocation to the investor's broker. Null means that the subscription has ended. */
  void accept(String investorId, @Nullable Allocation allocation, long now) {
    SimulatedBroker broker = brokers.get(investorId);
    if (broker != null && allocation != null) {
      broker.accept(allocation, now);
    } else if (broker != null) {
      broker.cancel();
    }
  }

  void advance(long now) {
    if (now >= nextTickAt) {
      nextTickAt = now + TICK_MILLIS;
      tick(now);
    }
    fill(now);
  }

  /** Lets the brokers fill orders, without moving the prices. */
  void fill(long now) {
    brokers.values().forEach(broker -> broker.fill(prices, now).forEach(events));
  }

  private void tick(long now) {
    prices = feed.next();
    Map<String, Double> quoted = new LinkedHashMap<>(prices);
    long tickInCycle = ticks++ % CYCLE_TICKS;
    if (tickInCycle >= BAD_PRICE_FROM && tickInCycle < BAD_PRICE_UNTIL) {
      quoted.computeIfPresent(MISQUOTED, (symbol, price) -> Math.rint(100 * price));
    }
    if (tickInCycle == BAD_PRICE_FROM) {
      narrator.accept("The feed quotes " + MISQUOTED + " in cents for a few seconds.");
    } else if (tickInCycle == CASH_MOVES_AT) {
      boolean paysIn = ticks / CYCLE_TICKS % 2 == 0;
      narrator.accept(
          String.format(
              Locale.ROOT, "%s %s %,d.", DEPOSITOR, paysIn ? "pays in" : "takes out", DEPOSIT));
      events.accept(
          requireNonNull(brokers.get(DEPOSITOR)).moveCash(paysIn ? DEPOSIT : -DEPOSIT, now));
    }
    events.accept(PriceUpdate.snapshot(quoted, now));
  }
}
