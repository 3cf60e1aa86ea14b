package io.rebalancer.book.investor;

import io.rebalancer.book.event.Activity;
import io.rebalancer.book.event.Fill;
import io.rebalancer.book.ledger.JournalEntry;
import org.jspecify.annotations.Nullable;

/**
 * How far an investor's terms and account have come.
 *
 * @param revision grows with every change that asks for an answer
 * @param termsRevision grows with the terms, and with the cash other than by a fill
 * @param lastFillAt the date of the newest fill
 * @param lastFillReceivedAt when that came, by the clock
 */
public record InvestorVersions(
    long revision,
    long termsRevision,
    long accountVersion,
    @Nullable String lastActivityId,
    long lastFillAt,
    long lastFillReceivedAt) {

  public static final InvestorVersions START =
      new InvestorVersions(0, 0, 0, null, Long.MIN_VALUE, Long.MIN_VALUE);

  public InvestorVersions next(boolean newTerms, boolean newAccount) {
    return new InvestorVersions(
        revision + 1,
        termsRevision + (newTerms ? 1 : 0),
        accountVersion + (newAccount ? 1 : 0),
        lastActivityId,
        lastFillAt,
        lastFillReceivedAt);
  }

  public InvestorVersions after(JournalEntry entry) {
    Activity activity = entry.activity();
    boolean fill = activity instanceof Fill;
    return new InvestorVersions(
        revision + 1,
        termsRevision + (fill ? 0 : 1),
        accountVersion + 1,
        lastActivityId,
        fill ? Math.max(lastFillAt, activity.timestamp()) : lastFillAt,
        fill ? Math.max(lastFillReceivedAt, entry.receivedAt()) : lastFillReceivedAt);
  }

  /** With the account reflecting this activity, whether it was booked or was in it already. */
  public InvestorVersions upTo(String activityId) {
    return new InvestorVersions(
        revision + 1, termsRevision, accountVersion, activityId, lastFillAt, lastFillReceivedAt);
  }

  /** After an unsubscribe. The numbers go on from where they were. */
  public InvestorVersions ended() {
    return new InvestorVersions(
        revision + 1, termsRevision + 1, accountVersion, null, Long.MIN_VALUE, Long.MIN_VALUE);
  }
}
