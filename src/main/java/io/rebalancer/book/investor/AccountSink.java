package io.rebalancer.book.investor;

import io.rebalancer.model.InvalidInputException;
import org.jspecify.annotations.Nullable;

/** Receives the changes to investors' terms and accounts. */
public interface AccountSink {
  /** An investor's terms or account have changed, or with null have ended. */
  default void account(String investorId, @Nullable AccountView view) {}

  /** The investor has no subscription any more, so the last allocation is void. */
  default void unsubscribed(String investorId) {}

  /**
   * Called before a subscription is accepted, and before anything makes its account's record grow.
   *
   * @throws InvalidInputException if the state would be too large to store
   */
  default void checkRecordSize(InvestorState state) {}

  /** Returns true if the state passes {@link #checkRecordSize}. */
  default boolean fits(InvestorState state) {
    try {
      checkRecordSize(state);
      return true;
    } catch (InvalidInputException tooLarge) {
      return false;
    }
  }
}
