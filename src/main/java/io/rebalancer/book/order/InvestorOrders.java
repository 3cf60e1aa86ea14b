package io.rebalancer.book.order;

import io.rebalancer.book.state.StateEntry;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * What is stored of one investor's orders. It outlasts the subscription.
 *
 * @param batch null while no order is open
 * @param unfilledBatches how many batches in a row have ended with nothing filled
 * @param notBefore the clock's time before which no batch follows those
 * @param lastApproval the last that succeeded, so that its retry gets the same answer
 */
public record InvestorOrders(
    String investorId,
    @Nullable OpenBatch batch,
    int unfilledBatches,
    long notBefore,
    @Nullable ApprovalResult lastApproval)
    implements StateEntry {
  public static final String KEY_PREFIX = "o/";

  private static final long FIRST_WAIT_MILLIS = Duration.ofSeconds(5).toMillis();
  private static final long LONGEST_WAIT_MILLIS = Duration.ofHours(1).toMillis();

  static InvestorOrders none(String investorId) {
    return new InvestorOrders(investorId, null, 0, 0, null);
  }

  @Override
  public String key() {
    return KEY_PREFIX + investorId;
  }

  InvestorOrders with(OpenBatch open) {
    return new InvestorOrders(investorId, open, unfilledBatches, notBefore, lastApproval);
  }

  InvestorOrders with(ApprovalResult approval) {
    return new InvestorOrders(investorId, batch, unfilledBatches, notBefore, approval);
  }

  /** The state once the batch has ended. The wait doubles with each batch that fills nothing. */
  InvestorOrders afterBatch(boolean anyFilled, long now) {
    if (anyFilled) {
      return new InvestorOrders(investorId, null, 0, 0, lastApproval);
    }
    long wait =
        (long)
            Math.min(LONGEST_WAIT_MILLIS, Math.scalb((double) FIRST_WAIT_MILLIS, unfilledBatches));
    return new InvestorOrders(investorId, null, unfilledBatches + 1, now + wait, lastApproval);
  }
}
