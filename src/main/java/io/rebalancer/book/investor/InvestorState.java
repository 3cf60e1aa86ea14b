package io.rebalancer.book.investor;

import io.rebalancer.book.state.StateEntry;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What is stored of an investor, apart from the journal and the last decision. It is kept after an
 * unsubscribe, so that an older subscription cannot return and no account version is used twice.
 *
 * @param lastNumber the number given to the last subscription or activity that arrived
 * @param expiredUpTo the date of the newest activity that has moved from the journal into the
 *     opening balance
 * @param lastMarketChange the number of the last {@link MarketChange} that this state includes
 * @param replaying whether the journal may hold bookings that {@code versions} does not count yet
 * @param firstDroppedAccountAt the timestamp of the oldest subscription with an account that has
 *     been dropped from {@code subscriptions}, or {@link #NEVER}
 * @param year the year whose totals the published account shows, or {@link #NO_YEAR}
 */
public record InvestorState(
    String investorId,
    List<SubscriptionVersion> subscriptions,
    long lastNumber,
    long unsubscribedAt,
    long expiredUpTo,
    InvestorVersions versions,
    long lastMarketChange,
    boolean replaying,
    TotalsHistory totals,
    long firstDroppedAccountAt,
    int year,
    GainsTaxHistory droppedGainsTax,
    ForgottenIds forgottenIds)
    implements StateEntry {
  public static final String KEY_PREFIX = "i/";
  public static final long NEVER = Long.MAX_VALUE;

  /** No account has been published with a {@code yearToDate}. */
  public static final int NO_YEAR = Integer.MIN_VALUE;

  /** The state with one more subscription, as it is before any is pruned. */
  InvestorState plus(SubscriptionVersion added, @Nullable StatedTotals stated) {
    return new InvestorState(
        investorId,
        Stream.concat(subscriptions.stream(), Stream.of(added)).toList(),
        lastNumber,
        unsubscribedAt,
        expiredUpTo,
        versions,
        lastMarketChange,
        replaying,
        totals.plus(stated),
        firstDroppedAccountAt,
        year,
        droppedGainsTax,
        forgottenIds);
  }

  @Override
  public String key() {
    return KEY_PREFIX + investorId;
  }
}
