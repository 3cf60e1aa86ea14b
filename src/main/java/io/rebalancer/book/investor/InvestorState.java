package io.rebalancer.book.investor;

import io.rebalancer.book.state.StateEntry;
import java.util.List;

/**
 * What a book keeps of an investor, other than activity and the last answer. It outlives an
 * unsubscribe, so that no older subscription returns and no account version is used again.
 *
 * @param arrivals how many subscriptions and activities have been numbered
 * @param forgottenUpTo the date of the newest activity that is in the account but not remembered
 * @param reviewedUpTo the number of the last {@link MarketChange} that is in this state
 * @param replaying whether the journal may hold bookings that {@code progress} does not count yet
 */
public record InvestorState(
    String investorId,
    List<SubscriptionVersion> submissions,
    long arrivals,
    long unsubscribedAt,
    long forgottenUpTo,
    InvestorVersions progress,
    long reviewedUpTo,
    boolean replaying)
    implements StateEntry {

  @Override
  public String key() {
    return "i/" + investorId;
  }
}
