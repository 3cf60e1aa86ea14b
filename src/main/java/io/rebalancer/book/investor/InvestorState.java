package io.rebalancer.book.investor;

import io.rebalancer.book.state.StateEntry;
import java.util.List;

/**
 * What is stored of an investor, apart from the journal and the last decision. It is kept after an
 * unsubscribe, so that an older subscription cannot return and no account version is used twice.
 *
 * @param lastNumber the number given to the last subscription or activity that arrived
 * @param expiredUpTo the date of the newest activity that has moved from the journal into the
 *     opening balance
 * @param lastMarketChange the number of the last {@link MarketChange} that this state includes
 * @param replaying whether the journal may hold bookings that {@code versions} does not count yet
 */
public record InvestorState(
    String investorId,
    List<SubscriptionVersion> subscriptions,
    long lastNumber,
    long unsubscribedAt,
    long expiredUpTo,
    InvestorVersions versions,
    long lastMarketChange,
    boolean replaying)
    implements StateEntry {
  public static final String KEY_PREFIX = "i/";

  @Override
  public String key() {
    return KEY_PREFIX + investorId;
  }
}
