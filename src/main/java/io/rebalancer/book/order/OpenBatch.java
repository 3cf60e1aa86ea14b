package io.rebalancer.book.order;

import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The orders of one allocation, of which at least one has not ended.
 *
 * @param sentAt in epoch milliseconds
 */
public record OpenBatch(long sequence, long sentAt, List<TrackedOrder> orders) {
  public OpenBatch {
    orders = List.copyOf(orders);
  }

  @Nullable TrackedOrder find(String orderId) {
    return orders.stream().filter(order -> order.orderId().equals(orderId)).findAny().orElse(null);
  }

  OpenBatch with(TrackedOrder changed) {
    return map(order -> order.orderId().equals(changed.orderId()) ? changed : order);
  }

  OpenBatch map(UnaryOperator<TrackedOrder> change) {
    return new OpenBatch(sequence, sentAt, orders.stream().map(change).toList());
  }

  int openCount() {
    return (int) orders.stream().filter(TrackedOrder::isOpen).count();
  }
}
