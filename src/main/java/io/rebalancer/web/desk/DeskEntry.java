package io.rebalancer.web.desk;

import static java.util.Objects.requireNonNull;

import io.rebalancer.book.order.OrderStanding;
import io.rebalancer.model.Status;
import io.rebalancer.web.view.AllocationSummary;
import org.jspecify.annotations.Nullable;

/**
 * All that the desk keeps of one investor. None of it depends on prices or the clock.
 *
 * @param account null if the view has none that can be read. There is then a summary.
 * @param summary null before the first allocation
 */
record DeskEntry(
    String investorId,
    @Nullable AccountDigest account,
    @Nullable AllocationSummary summary,
    AllocationDigest allocation,
    OrderStanding orders) {

  String marketId() {
    return account != null ? account.terms().marketId() : requireNonNull(summary).marketId();
  }

  @Nullable String modelId() {
    return account == null ? null : account.terms().modelId();
  }

  Status status() {
    return summary == null ? Status.WAITING : summary.status();
  }
}
