package io.rebalancer.book.investor;

import io.rebalancer.book.state.HeapQuota;
import io.rebalancer.book.state.StateSource;

/**
 * Lets a book drop investors' details from the heap, and read them again when they are needed.
 *
 * @param recentInvestors how many of those that were last loaded or changed stay outside the quota,
 *     so that a run of fills and the solve that follows need one load
 */
public record InvestorStorage(StateSource source, HeapQuota quota, int recentInvestors) {
  private static final int RECENT_INVESTORS = 32;

  public InvestorStorage(StateSource source, HeapQuota quota) {
    this(source, quota, RECENT_INVESTORS);
  }
}
