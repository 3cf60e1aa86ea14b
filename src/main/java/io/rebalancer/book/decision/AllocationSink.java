package io.rebalancer.book.decision;

import io.rebalancer.model.Allocation;

/** Receives the allocations to publish. */
public interface AllocationSink {
  /**
   * Publishes one allocation.
   *
   * @param dueSince the record timestamp of the oldest event that it answers, or -1 if it follows
   *     from a background solve, the clock or a restart
   */
  void allocation(Allocation allocation, long dueSince);
}
