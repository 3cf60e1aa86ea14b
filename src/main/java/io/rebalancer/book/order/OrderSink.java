package io.rebalancer.book.order;

import io.rebalancer.book.event.OrderEnd;
import io.rebalancer.book.event.SourceRecord;
import io.rebalancer.model.Allocation;
import io.rebalancer.model.InvalidInputException;
import io.rebalancer.model.Market;

/** Receives orders, and what becomes of them. */
public interface OrderSink {
  /**
   * Returns false where orders have nowhere to go. A subscription that asks for them is then
   * refused.
   */
  default boolean takesOrders() {
    return true;
  }

  /**
   * The allocation as its consumers read it, with the noise of floating point rounded off.
   *
   * @throws InvalidInputException if it is too large to store beside the prices of this market
   */
  default Allocation asPublished(Allocation allocation, Market market) {
    return allocation;
  }

  /** A text that equal markets share, and that differs between others. */
  default String versionOf(Market market) {
    return Integer.toHexString(market.hashCode());
  }

  default void ordersSent(OrderBatch batch) {}

  /** Called once for each order. */
  default void orderEnded(OrderOutcome outcome) {}

  /** An {@code ORDER_END} has come for an open order. A repeat may be passed on again. */
  default void endReported(OrderEnd end, SourceRecord source) {}

  /**
   * An {@code ORDER_END} has come for an issued id that its investor does not have open: the order
   * has ended, is another's, or was lost with the book's state.
   */
  default void untrackedEndReported(OrderEnd end, SourceRecord source) {}

  default void approvalAnswered(ApprovalResult result) {}
}
