package io.rebalancer.book;

import io.rebalancer.book.event.SourceRecord;
import io.rebalancer.book.investor.AccountView;
import io.rebalancer.book.investor.InvestorState;
import io.rebalancer.book.state.StateEntry;
import io.rebalancer.model.Allocation;
import io.rebalancer.model.Market;
import org.jspecify.annotations.Nullable;

/** Where a book puts its results. Calls come on the thread that drives the book. */
public interface BookOutput {
  /**
   * An allocation to publish.
   *
   * @param dueSince the record timestamp of the oldest event that it answers, or -1 if it answers
   *     none: it follows from a refinement, the clock or a restart
   */
  void allocation(Allocation allocation, long dueSince);

  /** The investor has no subscription any more, so the last allocation is void. */
  default void unsubscribed(String investorId) {}

  /** A subscription or an activity is refused, now or some time after it came. */
  default void rejected(SourceRecord origin, String error) {}

  /** A price is refused. Every book that is given the event says the same. */
  default void priceRefused(SourceRecord origin, String error) {}

  /** A market now counts, or with null is deleted. Every book says the same. */
  default void market(String marketId, @Nullable Market market) {}

  /** An investor's terms or account changed, or with null ended. */
  default void account(String investorId, @Nullable AccountView view) {}

  /** State to keep for {@link Book#restore}, or with null to delete. */
  default void store(String key, @Nullable StateEntry value) {}

  /**
   * Asked before a subscription is taken in.
   *
   * @throws io.rebalancer.model.InvalidInputException if such a state would be too large to keep
   */
  default void requireRoom(InvestorState state) {}

  /** A stored value of one investor cannot be read. It stays in the store until it is replaced. */
  default void damaged(String key, String error) {}

  /** A fault in the work for one investor. The others are not affected. */
  default void failed(String investorId, Throwable cause) {}
}
