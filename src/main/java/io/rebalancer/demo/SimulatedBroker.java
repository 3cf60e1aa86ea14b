package io.rebalancer.demo;

import static java.util.Objects.requireNonNull;

import io.rebalancer.book.event.Activity;
import io.rebalancer.book.event.CashMovement;
import io.rebalancer.book.event.Fill;
import io.rebalancer.model.Allocation;
import io.rebalancer.model.Market;
import io.rebalancer.model.Side;
import io.rebalancer.model.Trade;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;

/**
 * A simulated broker for one investor, which fills orders late and in parts.
 *
 * <p>It shows how to consume allocations. An allocation's trades are the difference between an
 * account and its target, not new orders. So each trade is reduced by the fills that the allocation
 * does not include yet, and the result replaces the open order.
 */
final class SimulatedBroker {
  private static final int MIN_DELAY_MILLIS = 1_500;
  private static final int MAX_DELAY_MILLIS = 3_000;
  private static final double LARGE_ORDER = 10_000;

  /** The unfilled lots of an order. The trade gives its symbol, side and charges. */
  private record Order(Trade trade, long lots) {}

  private final String investorId;
  private final Market market;
  private final Random random;
  private final Supplier<String> ids;
  private final List<Order> open = new ArrayList<>();
  private long dueAt;

  /** Activity that was sent to the service but is not in an allocation yet, oldest first. */
  private final List<Activity> unseen = new ArrayList<>();

  SimulatedBroker(String investorId, Market market, Random random, Supplier<String> ids) {
    this.investorId = investorId;
    this.market = market;
    this.random = random;
    this.ids = ids;
  }

  void accept(Allocation allocation, long now) {
    String lastSeen = requireNonNull(allocation.stamp()).lastActivityId();
    unseen
        .subList(0, unseen.stream().map(Activity::activityId).toList().indexOf(lastSeen) + 1)
        .clear();
    if (open.isEmpty()) {
      dueAt = now + delay();
    }
    // Replace the open orders: adding to them would trade twice.
    open.clear();
    for (Trade trade : allocation.trades()) {
      long lots =
          market.indexOf(trade.symbol()) < 0
              ? 0
              : Math.round((trade.shares() - unseenShares(trade)) / lotSize(trade));
      if (lots > 0) {
        open.add(new Order(trade, lots));
      }
    }
  }

  /** The shares of this trade that are already filled, but that its allocation did not include. */
  private double unseenShares(Trade trade) {
    double shares = 0;
    for (Activity activity : unseen) {
      if (activity instanceof Fill fill && fill.symbol().equals(trade.symbol())) {
        shares += (fill.side() == trade.side() ? 1 : -1) * fill.shares().doubleValue();
      }
    }
    return shares;
  }

  /** Withdraws all orders, as at the end of a subscription. */
  void cancel() {
    open.clear();
  }

  /**
   * Once the delay is over, fills each order, or half of a large purchase. A sale fills in full,
   * since it pays for the purchases.
   */
  List<Fill> fill(Map<String, Double> prices, long now) {
    if (open.isEmpty() || now < dueAt) {
      return List.of();
    }
    dueAt = now + delay();
    List<Fill> fills = new ArrayList<>();
    List<Order> orders = List.copyOf(open);
    open.clear();
    for (Order order : orders) {
      Trade trade = order.trade();
      double price = requireNonNull(prices.get(trade.symbol()));
      boolean large = order.lots() * lotSize(trade) * price > LARGE_ORDER;
      long left = trade.side() == Side.BUY && large && random.nextBoolean() ? order.lots() / 2 : 0;
      fills.add(fill(trade, order.lots() - left, price, now));
      if (left > 0) {
        open.add(new Order(trade, left));
      }
    }
    unseen.addAll(fills);
    return fills;
  }

  private Fill fill(Trade trade, long lots, double price, long now) {
    double shares = lots * lotSize(trade);
    double part = shares / trade.shares();
    return new Fill(
        ids.get(),
        investorId,
        trade.symbol(),
        trade.side(),
        BigDecimal.valueOf(shares),
        BigDecimal.valueOf(price),
        cents(part * trade.fee()),
        cents(part * trade.tax()),
        now);
  }

  CashMovement moveCash(long amount, long now) {
    CashMovement movement =
        new CashMovement(ids.get(), investorId, BigDecimal.valueOf(amount), now);
    unseen.add(movement);
    return movement;
  }

  private double lotSize(Trade trade) {
    return market.asset(market.indexOf(trade.symbol())).lotSize();
  }

  private int delay() {
    return random.nextInt(MIN_DELAY_MILLIS, MAX_DELAY_MILLIS);
  }

  private static BigDecimal cents(double amount) {
    return BigDecimal.valueOf(amount).setScale(2, RoundingMode.HALF_EVEN);
  }
}
