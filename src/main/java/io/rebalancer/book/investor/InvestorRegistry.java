package io.rebalancer.book.investor;

import static java.util.Objects.requireNonNull;

import io.rebalancer.book.BookOutput;
import io.rebalancer.book.event.Activity;
import io.rebalancer.book.event.ClockSkew;
import io.rebalancer.book.event.Messages;
import io.rebalancer.book.event.SourceRecord;
import io.rebalancer.book.event.SubscriptionUpdate;
import io.rebalancer.book.event.Unsubscription;
import io.rebalancer.book.ledger.Journal;
import io.rebalancer.book.ledger.JournalEntry;
import io.rebalancer.book.ledger.Ledger;
import io.rebalancer.book.ledger.OpeningBalance;
import io.rebalancer.book.ledger.WorkBudget;
import io.rebalancer.book.market.LiveMarket;
import io.rebalancer.book.market.MarketRegistry;
import io.rebalancer.model.Account;
import io.rebalancer.model.InvalidInputException;
import java.time.Instant;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** All the investors of a book, and what each event does to their terms and accounts. */
public final class InvestorRegistry {
  private final Map<String, Investor> byId = new LinkedHashMap<>();
  private final SubscriptionValidator admission;
  private final AccountProjector bookkeeper;
  private final MarketChangeQueue changes;
  private final BookOutput output;

  public InvestorRegistry(MarketRegistry markets, AccountProjector bookkeeper, BookOutput output) {
    this.bookkeeper = bookkeeper;
    this.output = output;
    admission = new SubscriptionValidator(markets, output);
    changes = new MarketChangeQueue(byId.values(), admission, bookkeeper, output);
  }

  public MarketChangeQueue changes() {
    return changes;
  }

  public Investor get(String id) {
    return byId.computeIfAbsent(id, key -> new Investor(key, new Journal(output)));
  }

  public Collection<Investor> all() {
    return byId.values();
  }

  public void remove(Investor investor) {
    byId.remove(investor.id, investor);
  }

  private Investor upToDate(String id, WorkBudget budget) {
    Investor investor = get(id);
    changes.applyTo(investor, budget);
    return investor;
  }

  /** Applies the markets, splits, checks and first prices that wait for the investor. */
  public void catchUp(Investor investor, WorkBudget budget) {
    changes.applyTo(investor, budget);
    if (admission.canReview(investor) || bookkeeper.canFixBasis(investor)) {
      InvestorState before = investor.state();
      admission.review(investor, each -> false);
      bookkeeper.update(investor, before, -1, budget);
    }
  }

  /** Fixes the cost bases that were left out. Those beyond the budget are fixed in their turn. */
  public void fixBases(LiveMarket board, WorkBudget budget) {
    for (Investor investor : board.unpriced.stream().limit(Math.max(0, budget.left())).toList()) {
      if (budget.remains()) {
        catchUp(investor, budget);
        budget.spend(1);
      }
    }
  }

  public void subscribe(
      SubscriptionUpdate update, SourceRecord origin, long now, WorkBudget budget) {
    Investor investor = upToDate(update.investorId(), budget);
    long time = update.timestamp();
    if (time < investor.unsubscribedAt
        && !ClockSkew.yields(investor.unsubscribedAt, now, time, now)) {
      return;
    }
    InvestorState before = investor.state();
    SubscriptionVersion submission;
    try {
      submission =
          new SubscriptionVersion(
              investor.arrivals + 1,
              time,
              update.subscription().toBuilder().account(null).build(),
              opening(update, investor, now),
              origin,
              SubscriptionVersion.ValidationStatus.UNCHECKED);
      output.requireRoom(investor.stateWith(submission));
    } catch (InvalidInputException refusal) {
      admission.reject(origin, requireNonNull(refusal.getMessage()));
      return;
    }
    discardDamage(investor);
    investor.arrivals++;
    investor.unsubscribedAt = Math.min(investor.unsubscribedAt, time);
    investor.submissions.yieldTo(time, now);
    investor.submissions.add(submission);
    admission.review(investor, each -> each.opening() == null && each.timestamp() > time);
    bookkeeper.update(investor, before, origin.timestamp(), budget);
  }

  private static @Nullable OpeningBalance opening(
      SubscriptionUpdate update, Investor investor, long now) {
    Account account = update.subscription().account();
    if (account == null && investor.isDamaged()) {
      throw new InvalidInputException(
          "cash",
          "is missing, but the stored account of investor " + investor.id + " cannot be read");
    }
    if (account == null) {
      return null;
    }
    Instant given = account.asOf();
    if (given != null && given.isAfter(Instant.ofEpochMilli(now + ClockSkew.MOST_MILLIS))) {
      throw new InvalidInputException(
          "accountAsOf", "is " + given + ", but may be at most an hour ahead of the clock");
    }
    long asOf = given != null ? given.toEpochMilli() : update.timestamp();
    if (investor.isDamaged() && asOf < investor.damageFoundAt) {
      throw new InvalidInputException(
          "accountAsOf",
          "is "
              + Messages.time(asOf)
              + ", but must be "
              + Messages.time(investor.damageFoundAt)
              + " or later: the stored activity up to then cannot be read, so it cannot be applied again");
    }
    if (asOf <= investor.forgottenUpTo) {
      throw new InvalidInputException(
          "accountAsOf",
          "is "
              + Messages.time(asOf)
              + ", but must be after "
              + Messages.time(investor.forgottenUpTo)
              + ": the activity up to then is no longer remembered, so it cannot be applied again");
    }
    // A record that is dated ahead does not tell when it was sent.
    long sentAt = given == null && asOf <= now ? asOf : Long.MIN_VALUE;
    return new OpeningBalance(Ledger.of(account, asOf), asOf, List.of(), given != null, sentAt);
  }

  /** A new account, or an unsubscribe, takes the place of one that cannot be read. */
  private void discardDamage(Investor investor) {
    if (investor.isDamaged()) {
      investor.damagedKeys.forEach(key -> output.store(key, null));
      investor.damagedKeys = List.of();
      investor.submissions.removeUpTo(Long.MAX_VALUE);
    }
  }

  public void unsubscribe(Unsubscription end, SourceRecord origin, long now, WorkBudget budget) {
    Investor investor = upToDate(end.investorId(), budget);
    InvestorState before = investor.state();
    if (investor.isDamaged()) {
      discardDamage(investor);
      bookkeeper.withdraw(investor);
    }
    investor.unsubscribedAt = Math.max(investor.unsubscribedAt, end.timestamp());
    investor.submissions.yieldTo(end.timestamp(), now);
    investor.submissions.removeUpTo(end.timestamp());
    admission.review(
        investor,
        each -> each.opening() == null && investor.submissions.accountBefore(each) == null);
    bookkeeper.update(investor, before, origin.timestamp(), budget);
  }

  /**
   * Takes in an activity.
   *
   * @param sentLongAgo whether its record is older than the time for which ids are remembered
   */
  public void record(
      Activity activity, SourceRecord origin, boolean sentLongAgo, long now, WorkBudget budget) {
    Investor investor = upToDate(activity.investorId(), budget);
    JournalEntry entry =
        new JournalEntry(
            investor.arrivals + 1, activity, origin, now, JournalEntry.EntryStatus.WAITING, true);
    if (sentLongAgo
        && activity.timestamp() <= investor.forgottenUpTo
        && !investor.journal.knows(activity.activityId())) {
      investor.journal.reject(
          entry,
          "its record is of "
              + Messages.time(origin.timestamp())
              + ", and the ids of that time are no longer remembered, so it was taken for a repeat."
              + " Send it again only if the account lacks it");
    } else if (investor.journal.add(entry)) {
      investor.arrivals++;
      bookkeeper.append(investor, entry, budget);
    }
  }
}
