package io.rebalancer.book.investor;

import static java.util.Objects.requireNonNullElse;

import io.rebalancer.book.event.Activity;
import io.rebalancer.book.event.ActivityType;
import io.rebalancer.book.ledger.JournalEntry;
import io.rebalancer.book.ledger.JournalReplay;
import io.rebalancer.model.Account;
import io.rebalancer.model.Limits;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Counters that tell whether an investor's terms or account have changed. They only grow, unless
 * the stored state is lost.
 *
 * @param revision grows with every change that calls for a new decision
 * @param termsRevision grows when the terms change, or the account other than by a fill
 * @param accountVersion the allocation's field of that name
 * @param lastActivityId the allocation's field of that name
 * @param lastFillAt the timestamp of the newest fill
 * @param lastFillReceivedAt the clock's time when the last fill arrived
 */
public record InvestorVersions(
    long revision,
    long termsRevision,
    long accountVersion,
    @Nullable String lastActivityId,
    long lastFillAt,
    long lastFillReceivedAt) {
  static final InvestorVersions START =
      new InvestorVersions(0, 0, 0, null, Long.MIN_VALUE, Long.MIN_VALUE);

  /** The versions after a replay that led from one account to another. */
  InvestorVersions after(
      @Nullable ActiveSubscription before, ActiveSubscription after, JournalReplay replay) {
    List<JournalEntry> booked = replay.newlyBooked();
    InvestorVersions versions = this;
    if (before == null) {
      versions = next(true, true);
    } else {
      boolean replaced = before.accountNumber() != after.accountNumber();
      boolean moved = !cashAndHoldings(before).equals(cashAndHoldings(after));
      // Not by a booking, but by a subscription, a skipped activity or a new year.
      boolean restated =
          !totals(before).equals(totals(after))
              && (booked.isEmpty() || before.year() != after.year());
      boolean otherTerms =
          !before.terms().equals(after.terms())
              || !Objects.equals(before.modelFault(), after.modelFault());
      if (replaced
          || restated
          || otherTerms
          || before.termsNumber() != after.termsNumber()
          || (moved && booked.isEmpty())) {
        boolean newProblem =
            restated
                && (hasYearlyBudget(after)
                    || reserve(before) != reserve(after)
                    || !lossSales(before).equals(lossSales(after)));
        boolean newTerms = newProblem || otherTerms || (replaced && moved);
        versions = next(newTerms, replaced || moved || newProblem);
      }
    }
    for (JournalEntry entry : booked) {
      versions = versions.afterBooking(entry);
    }
    String lastId = replay.lastActivityId();
    return lastId == null ? versions : versions.withLastActivity(lastId);
  }

  InvestorVersions afterUnsubscribe() {
    return new InvestorVersions(
        revision + 1, termsRevision + 1, accountVersion, null, Long.MIN_VALUE, Long.MIN_VALUE);
  }

  private static List<?> cashAndHoldings(ActiveSubscription active) {
    Account account = active.subscription() == null ? null : active.subscription().account();
    return account == null ? List.of() : List.of(account.cash(), account.holdings());
  }

  private static List<?> totals(ActiveSubscription active) {
    return List.of(
        reserve(active),
        active.totals().usedIn(active.year()),
        lossSales(active),
        active.subscription() == null
            ? List.of()
            : requireNonNullElse(active.subscription().washableLosses(), List.of()));
  }

  private static Map<String, LocalDate> lossSales(ActiveSubscription active) {
    return active.totals().lossSales().dates();
  }

  private static double reserve(ActiveSubscription active) {
    return active.totals().reserve().amount().doubleValue();
  }

  private static boolean hasYearlyBudget(ActiveSubscription active) {
    return !active.terms().limits().perYear().equals(Limits.PerYear.NONE);
  }

  private InvestorVersions next(boolean newTerms, boolean newAccount) {
    return new InvestorVersions(
        revision + 1,
        termsRevision + (newTerms ? 1 : 0),
        accountVersion + (newAccount ? 1 : 0),
        lastActivityId,
        lastFillAt,
        lastFillReceivedAt);
  }

  private InvestorVersions afterBooking(JournalEntry entry) {
    Activity activity = entry.activity();
    boolean fill = activity.type() == ActivityType.FILL;
    return new InvestorVersions(
        revision + 1,
        termsRevision + (fill ? 0 : 1),
        accountVersion + 1,
        lastActivityId,
        fill ? Math.max(lastFillAt, entry.timestamp()) : lastFillAt,
        fill ? Math.max(lastFillReceivedAt, entry.receivedAt()) : lastFillReceivedAt);
  }

  private InvestorVersions withLastActivity(String activityId) {
    return new InvestorVersions(
        revision + 1, termsRevision, accountVersion, activityId, lastFillAt, lastFillReceivedAt);
  }
}
