package io.rebalancer.demo;

import static java.util.Objects.requireNonNull;

import io.rebalancer.book.event.Event;
import io.rebalancer.book.event.Fill;
import io.rebalancer.book.event.OrderEnd;
import io.rebalancer.book.order.Order;
import io.rebalancer.model.Allocation;
import io.rebalancer.model.Market;
import io.rebalancer.model.Side;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A simulated broker for one investor. It fills orders late and in parts, and lets some expire.
 *
 * <p>It keeps nothing between runs. Each run opens the account again, so the broker cancels any
 * order that was meant for an earlier account.
 */
final class SimulatedBroker {
  static final String OUTDATED = "its account or market was replaced";

  private static final int MIN_DELAY_MILLIS = 1_500;
  private static final int MAX_DELAY_MILLIS = 3_000;
  private static final double LARGE_ORDER = 10_000;

  /** Of this many partly filled orders, the first expires and the others fill. */
  private static final int PARTS_PER_EXPIRY = 3;

  /** An investor that a visitor has unsubscribed gives no sign when its account opens again. */
  private static final int LONGEST_OPENING_MILLIS = 30_000;

  private record WorkingOrder(Order order, BigDecimal filled) {}

  private final Market market;
  private final Random random;
  private final Supplier<String> ids;
  private final long startedAt;
  private final List<WorkingOrder> working = new ArrayList<>();
  private long dueAt;
  private long partlyFilled;
  private long newestSequence;

  /** The last allocation before the subscription ended. */
  private long closedSequence;

  /** Until then an order may still be for the account of an earlier run. */
  private boolean accountIsNew;

  SimulatedBroker(Market market, Random random, Supplier<String> ids, long startedAt) {
    this.market = market;
    this.random = random;
    this.ids = ids;
    this.startedAt = startedAt;
  }

  /** Takes an order, which may be one of an earlier run's. */
  void accept(Order order, long now) {
    // An account has one batch at a time, so every order of an earlier batch has ended.
    working.removeIf(each -> each.order().sequence() != order.sequence());
    if (working.isEmpty()) {
      dueAt = now + delay();
    }
    working.add(new WorkingOrder(order, BigDecimal.ZERO));
  }

  /** Notes where an account ends, which is at a null allocation. */
  void follow(@Nullable Allocation allocation) {
    if (allocation == null) {
      closedSequence = newestSequence;
    } else {
      newestSequence = requireNonNull(allocation.stamp()).sequence();
    }
    accountIsNew |= allocation == null || newestSequence == 1;
  }

  /** Once the delay is over, returns a fill or an {@code ORDER_END} for each order. */
  List<Event> report(Map<String, Double> prices, long now) {
    boolean opening = !accountIsNew && now < startedAt + LONGEST_OPENING_MILLIS;
    if (opening || working.isEmpty() || now < dueAt) {
      return List.of();
    }
    dueAt = now + delay();
    List<WorkingOrder> due = List.copyOf(working);
    working.clear();
    return due.stream().map(each -> work(each.order(), each.filled(), prices, now)).toList();
  }

  private Event work(Order order, BigDecimal filled, Map<String, Double> prices, long now) {
    if (order.timestamp() < startedAt
        || order.sequence() <= closedSequence
        || market.indexOf(order.symbol()) < 0) {
      return end(order, filled, OUTDATED, now);
    }
    if (filled.signum() > 0 && partlyFilled++ % PARTS_PER_EXPIRY == 0) {
      return end(order, filled, "expired", now);
    }
    double price = requireNonNull(prices.get(order.symbol()));
    BigDecimal later = filled.signum() > 0 ? BigDecimal.ZERO : secondPart(order, price);
    BigDecimal filledAfter = order.shares().subtract(later);
    if (later.signum() > 0) {
      working.add(new WorkingOrder(order, filledAfter));
    }
    return fill(order, filledAfter.subtract(filled), price, now);
  }

  /** A large purchase fills in halves. A sale fills at once, since it pays for the purchases. */
  private BigDecimal secondPart(Order order, double price) {
    double shares = order.shares().doubleValue();
    boolean halved = order.side() == Side.BUY && shares * price > LARGE_ORDER;
    double lotSize = lotSize(order);
    return BigDecimal.valueOf(halved ? Math.floor(shares / lotSize / 2) * lotSize : 0);
  }

  private Fill fill(Order order, BigDecimal shares, double price, long now) {
    double ordered = order.shares().doubleValue();
    double commission = DemoInvestors.COMMISSION.amount(ordered, price, lotSize(order), 0);
    return new Fill(
            ids.get(),
            order.investorId(),
            order.symbol(),
            order.side(),
            shares,
            BigDecimal.valueOf(price),
            BigDecimal.valueOf(commission * shares.doubleValue() / ordered)
                .setScale(2, RoundingMode.HALF_EVEN),
            BigDecimal.ZERO,
            now)
        .withOrderId(order.orderId())
        .withTaxLots(
            order.taxLots().stream()
                .map(
                    lot ->
                        new Fill.NamedLot(
                            requireNonNull(lot.id()), BigDecimal.valueOf(lot.shares())))
                .toList());
  }

  private OrderEnd end(Order order, BigDecimal filled, String reason, long now) {
    return new OrderEnd(ids.get(), order.investorId(), order.orderId(), filled, reason, now);
  }

  private double lotSize(Order order) {
    return market.asset(market.indexOf(order.symbol())).lotSize();
  }

  private int delay() {
    return random.nextInt(MIN_DELAY_MILLIS, MAX_DELAY_MILLIS);
  }
}
