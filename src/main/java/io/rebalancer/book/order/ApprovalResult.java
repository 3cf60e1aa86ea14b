package io.rebalancer.book.order;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The answer to an approval.
 *
 * @param orderIds the orders that went out; empty if it was refused
 * @param cutSymbols the purchases that were made smaller, or dropped, to fit the cash
 * @param refusal why no orders went out, as a sentence; null if they did
 */
public record ApprovalResult(
    String requestId,
    String investorId,
    long sequence,
    List<String> orderIds,
    List<String> cutSymbols,
    @Nullable String refusal) {
  public ApprovalResult {
    orderIds = List.copyOf(orderIds);
    cutSymbols = List.copyOf(cutSymbols);
  }
}
