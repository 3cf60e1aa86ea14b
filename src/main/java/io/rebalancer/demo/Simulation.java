package io.rebalancer.demo;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import io.rebalancer.book.event.CashMovement;
import io.rebalancer.book.event.Event;
import io.rebalancer.book.event.Fill;
import io.rebalancer.book.event.MarketUpdate;
import io.rebalancer.book.event.ModelUpdate;
import io.rebalancer.book.event.OrderEnd;
import io.rebalancer.book.event.PriceUpdate;
import io.rebalancer.book.event.SubscriptionUpdate;
import io.rebalancer.book.event.Unsubscription;
import io.rebalancer.book.order.Order;
import io.rebalancer.model.Allocation;
import io.rebalancer.model.Market;
import io.rebalancer.model.Side;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Simulates the service's clients: a price feed, brokers, and a script of cash moves, news and bad
 * prices.
 */
final class Simulation {
  private static final long SEED = 1994;
  private static final long TICK_MILLIS = 2_000;

  /** The script repeats after this many ticks. The next six constants are ticks within a cycle. */
  private static final int CYCLE_TICKS = 45;

  private static final int DEPOSIT_AT = 6;
  private static final int NEWS_AT = 13;
  private static final int RESERVE_AT = 22;
  private static final int WITHDRAWAL_AT = 30;
  private static final int BAD_PRICE_FROM = 36;
  private static final int BAD_PRICE_UNTIL = 39;

  private static final String MISQUOTED = "KITE";
  private static final long DEPOSIT = 5_000;
  private static final long WITHDRAWAL = 10_000;

  /** After this many withdrawals the account starts again, so that the demo can run all night. */
  private static final int WITHDRAWALS_PER_ACCOUNT = 20;

  /** A move of a sector and a fund. Each cycle has the next, and a repeat moves them back. */
  private record News(String sector, double sectorMove, String fund, double fundMove) {}

  private static final List<News> NEWS =
      List.of(
          new News("Technology", 0.18, "HOME", 0.12),
          new News("Banks", -0.05, "BONDS", -0.03),
          new News("Energy", 0.20, "WORLD", -0.15),
          new News("Health", -0.06, "BONDS", -0.03));

  private final Consumer<Event> events;
  private final Consumer<String> narrator;
  private final DemoMarket feed = new DemoMarket(new Random(SEED));
  private final Map<String, SimulatedBroker> brokers = new LinkedHashMap<>();
  private Map<String, Double> prices = Map.of();
  private long ticks;
  private long nextTickAt = Long.MIN_VALUE;
  private long startedAt;
  private long activities;

  Simulation(Consumer<Event> events, Consumer<String> narrator) {
    this.events = events;
    this.narrator = narrator;
  }

  /**
   * Publishes the markets and models, and resets the accounts, replacing any state from an earlier
   * run.
   */
  void start(long now) {
    startedAt = now;
    Random random = new Random(SEED + 1);
    Map<String, Market> markets = new LinkedHashMap<>();
    for (Market market : List.of(DemoMarket.shares(), DemoMarket.funds())) {
      markets.put(market.marketId(), market);
      events.accept(new MarketUpdate(market, now));
    }
    DemoModels.all().forEach(model -> events.accept(new ModelUpdate(model, now)));
    for (DemoInvestors.Profile profile : DemoInvestors.all()) {
      String id = profile.subscription().investorId();
      Market market = requireNonNull(markets.get(profile.subscription().marketId()));
      brokers.put(id, new SimulatedBroker(market, random, this::nextActivityId, now));
      events.accept(new Unsubscription(id, now));
      events.accept(profile.document().toEvent(now));
    }
    advance(now);
  }

  private String nextActivityId() {
    return "demo-" + startedAt + "-" + ++activities;
  }

  /** Passes an order to the investor's broker. An investor that a visitor added has none. */
  void accept(Order order, long now) {
    SimulatedBroker broker = brokers.get(order.investorId());
    if (broker != null) {
      broker.accept(order, now);
    }
  }

  /** Passes an allocation to the investor's broker. Null means that the subscription has ended. */
  void accept(String investorId, @Nullable Allocation allocation) {
    SimulatedBroker broker = brokers.get(investorId);
    if (broker != null) {
      broker.follow(allocation);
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
    brokers.forEach(
        (investorId, broker) -> {
          List<Event> reports = broker.report(prices, now);
          reports.forEach(events);
          String story = reports.stream().flatMap(Simulation::describe).collect(joining(", "));
          if (!story.isEmpty()) {
            narrate("%-8s the broker %s", investorId, story);
          }
        });
  }

  /** It leaves out the orders of an earlier run, most of which had ended anyway. */
  private static Stream<String> describe(Event report) {
    if (report instanceof Fill fill) {
      String verb = fill.side() == Side.BUY ? "buys" : "sells";
      return Stream.of(
          String.format(Locale.ROOT, "%s %,.0f %s", verb, fill.shares(), fill.symbol()));
    }
    return SimulatedBroker.OUTDATED.equals(((OrderEnd) report).reason())
        ? Stream.of()
        : Stream.of("lets the rest of an order expire");
  }

  private void tick(long now) {
    int tickInCycle = (int) (ticks % CYCLE_TICKS);
    long cycle = ticks++ / CYCLE_TICKS;
    if (tickInCycle == 0 && cycle > 0 && cycle % WITHDRAWALS_PER_ACCOUNT == 0) {
      narrate("%s starts again with the opening account.", DemoInvestors.RETIREE);
      events.accept(
          new SubscriptionUpdate(DemoInvestors.retireeReopened(Instant.ofEpochMilli(now)), now));
    }
    switch (tickInCycle) {
      case DEPOSIT_AT -> moveCash(DemoInvestors.SAVER, DEPOSIT, now);
      case NEWS_AT -> breakNews(NEWS.get((int) (cycle % NEWS.size())));
      case RESERVE_AT -> reserveWithdrawal(now);
      case WITHDRAWAL_AT -> moveCash(DemoInvestors.RETIREE, -WITHDRAWAL, now);
      case BAD_PRICE_FROM -> narrate("The feed quotes %s in cents for a few seconds.", MISQUOTED);
      default -> {}
    }
    prices = feed.next();
    Map<String, Double> quoted = new LinkedHashMap<>(prices);
    if (tickInCycle >= BAD_PRICE_FROM && tickInCycle < BAD_PRICE_UNTIL) {
      quoted.computeIfPresent(MISQUOTED, (symbol, price) -> Math.rint(100 * price));
    }
    events.accept(PriceUpdate.snapshot(quoted, now));
  }

  private void breakNews(News news) {
    narrate(
        "News moves %s by %+.0f%%, and the fund %s by %+.0f%%.",
        news.sector(),
        100 * feed.jump(news.sector(), news.sectorMove()),
        news.fund(),
        100 * feed.jump(news.fund(), news.fundMove()));
  }

  /** The reserve makes the service raise the cash, and the withdrawal then lowers it to 0. */
  private void reserveWithdrawal(long now) {
    narrate("%s asks for %,d, which is set as the reserve.", DemoInvestors.RETIREE, WITHDRAWAL);
    events.accept(new SubscriptionUpdate(DemoInvestors.retireeReserving(WITHDRAWAL), now));
  }

  private void moveCash(String investorId, long amount, long now) {
    narrate("%s %s %,d.", investorId, amount > 0 ? "pays in" : "takes out", Math.abs(amount));
    events.accept(new CashMovement(nextActivityId(), investorId, BigDecimal.valueOf(amount), now));
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation is not on the product's class path.
  private void narrate(String format, Object... values) {
    narrator.accept(String.format(Locale.ROOT, format, values));
  }
}
