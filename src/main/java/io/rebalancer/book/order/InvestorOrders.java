package io.rebalancer.book.order;

import static java.util.Objects.requireNonNull;

import io.rebalancer.book.state.StateEntry;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What is stored of one investor's orders. It outlasts the subscription.
 *
 * @param batch null while no order is open
 * @param lastApproval the last that succeeded, so that its retry gets the same answer
 */
public record InvestorOrders(
    String investorId,
    @Nullable OpenBatch batch,
    Backoff backoff,
    @Nullable ApprovalResult lastApproval)
    implements StateEntry {
  public static final String KEY_PREFIX = "o/";

  static InvestorOrders none(String investorId) {
    return new InvestorOrders(investorId, null, Backoff.NONE, null);
  }

  @Override
  public String key() {
    return KEY_PREFIX + investorId;
  }

  InvestorOrders with(OpenBatch open) {
    return new InvestorOrders(investorId, open, backoff, lastApproval);
  }

  InvestorOrders with(ApprovalResult approval) {
    return new InvestorOrders(investorId, batch, backoff, approval);
  }

  /** The state once the batch has ended, given the symbols of which nothing filled. */
  InvestorOrders afterBatch(List<String> unfilled, long now) {
    boolean anyFilled = unfilled.size() < requireNonNull(batch).orders().size();
    return new InvestorOrders(
        investorId, null, backoff.after(anyFilled, unfilled, now), lastApproval);
  }
}
