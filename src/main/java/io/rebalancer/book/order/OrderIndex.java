package io.rebalancer.book.order;

import static java.util.Objects.requireNonNullElse;

import io.rebalancer.book.decision.DecisionState;
import io.rebalancer.book.decision.OrderHold;
import io.rebalancer.book.event.Messages;
import io.rebalancer.model.Policy;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Each investor's orders. The orders stay in the store, and the heap has only what every decision
 * asks.
 */
final class OrderIndex {
  private record OrdersOutline(
      int open, long sequence, long sentAt, int failures, long notBefore) {}

  private final Map<String, OrdersOutline> outlines = new HashMap<>();
  private final NavigableMap<Long, Long> openBySentAt = new TreeMap<>();
  private final StoredEntries store;
  private long openCount;

  OrderIndex(StoredEntries store) {
    this.store = store;
  }

  void restore(InvestorOrders orders) {
    store.restore(orders);
    index(orders);
  }

  InvestorOrders get(String investorId) {
    return outlines.containsKey(investorId)
        ? (InvestorOrders) store.get(InvestorOrders.KEY_PREFIX + investorId)
        : InvestorOrders.none(investorId);
  }

  void put(InvestorOrders orders) {
    OrdersOutline before = outlines.remove(orders.investorId());
    if (before != null) {
      count(before.sentAt(), -before.open());
    }
    if (orders.equals(InvestorOrders.none(orders.investorId()))) {
      store.delete(orders.key());
    } else {
      store.put(orders);
      index(orders);
    }
  }

  private void index(InvestorOrders orders) {
    OpenBatch batch = requireNonNullElse(orders.batch(), new OpenBatch(0, 0, List.of()));
    outlines.put(
        orders.investorId(),
        new OrdersOutline(
            batch.openCount(),
            batch.sequence(),
            batch.sentAt(),
            orders.backoff().failures(),
            orders.backoff().notBefore()));
    count(batch.sentAt(), batch.openCount());
  }

  private void count(long sentAt, long change) {
    if (change != 0) {
      openCount += change;
      openBySentAt.merge(
          sentAt, change, (before, more) -> before + more == 0 ? null : before + more);
    }
  }

  boolean hasOpen(String investorId) {
    OrdersOutline outline = outlines.get(investorId);
    return outline != null && outline.open() > 0;
  }

  /** Returns null if the investor's orders do not keep it from trading. */
  @Nullable OrderHold hold(String investorId, Policy.Orders mode, long now) {
    OrdersOutline outline = outlines.get(investorId);
    if (outline == null) {
      return null;
    }
    if (outline.open() > 0) {
      return new OrderHold(
          "Waiting for the orders of allocation %d to end. They were sent at %s."
              .formatted(outline.sequence(), Messages.time(outline.sentAt())),
          DecisionState.NOT_HELD);
    }
    if (mode == Policy.Orders.OFF || outline.notBefore() <= now) {
      return null;
    }

    return new OrderHold(
        "Orders have ended with nothing filled, so the next wait until %s."
            .formatted(Messages.time(outline.notBefore())),
        outline.notBefore());
  }

  OrderStanding standing(String investorId) {
    OrdersOutline outline = outlines.get(investorId);
    return outline == null
        ? OrderStanding.NONE
        : new OrderStanding(outline.sentAt(), outline.failures(), outline.notBefore());
  }

  OpenOrderFigures figures() {
    return new OpenOrderFigures(
        openCount, openBySentAt.isEmpty() ? Long.MAX_VALUE : openBySentAt.firstKey());
  }
}
