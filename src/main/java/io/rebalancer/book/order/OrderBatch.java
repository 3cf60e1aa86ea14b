package io.rebalancer.book.order;

import io.rebalancer.model.Allocation;
import io.rebalancer.model.Problem;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The orders of one allocation, with all that explains them.
 *
 * @param allocation as it was published
 * @param problem the one that the allocation answers, at the allocation's prices
 * @param approvedBy null if the orders went out by themselves
 * @param timestamp when they were sent, in epoch milliseconds
 * @param orders at least one, with the sales first
 */
public record OrderBatch(
    Allocation allocation,
    Problem problem,
    DecisionCause cause,
    @Nullable String approvedBy,
    long timestamp,
    List<Order> orders) {
  public OrderBatch {
    orders = List.copyOf(orders);
  }
}
