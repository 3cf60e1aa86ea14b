package io.rebalancer.book.ledger;

import io.rebalancer.book.event.Messages;
import io.rebalancer.book.ledger.Journal.Cursor;
import io.rebalancer.book.ledger.JournalEntry.EntryStatus;
import io.rebalancer.book.market.MarketRegistry;
import io.rebalancer.model.Market;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One pass that books a journal on an opening balance. It can pause at any entry. */
public final class JournalReplay {
  private final Journal journal;
  private final OpeningBalance opening;
  private final long unsubscribedAt;
  private final MarketCheck market;
  private final RunningLedger ledger;
  private final List<JournalEntry> newlyBooked = new ArrayList<>();
  private @Nullable CorrectionTrial trial;
  private AmendmentPlan plan = AmendmentPlan.EMPTY;
  private RunningTotals totals;
  private Cursor cursor;
  private long countedUpTo;
  private boolean skipped;
  private boolean treatAllAsNew;
  private @Nullable JournalEntry lastInAccount;

  /**
   * Starts a pass.
   *
   * @param unsubscribedAt a booked entry dated up to this time is of a closed account, so it is not
   *     reported when a new opening balance replaces it
   * @param start the ledger with every entry up to the cursor booked. Past the start, no later
   *     entry may be linked to another.
   * @param totals the totals at the same point
   * @param countedUpTo the date of the newest entry that they include
   */
  public JournalReplay(
      Journal journal,
      OpeningBalance opening,
      long unsubscribedAt,
      MarketRegistry markets,
      @Nullable Market market,
      BookingRules rules,
      Ledger start,
      RunningTotals totals,
      Cursor cursor,
      long countedUpTo) {
    this.journal = journal;
    this.opening = opening;
    this.unsubscribedAt = unsubscribedAt;
    this.market = new MarketCheck(markets, market);
    this.totals = totals;
    this.cursor = cursor;
    this.countedUpTo = countedUpTo;
    ledger = new RunningLedger(start, rules);
    if (journal.hasAmendments() && cursor.equals(Cursor.START)) {
      trial = new CorrectionTrial(journal, opening, rules, this.market);
    }
  }

  /** Keeps the changes that an abandoned pass had found, which have not been published. */
  public void inheritChanges(JournalReplay abandoned) {
    newlyBooked.addAll(abandoned.newlyBooked);
    skipped = abandoned.skipped;
    treatAllAsNew = abandoned.treatAllAsNew;
  }

  /** For use after a crash, when it is not known which bookings were published. */
  public void treatAllAsNew() {
    treatAllAsNew = true;
  }

  /** Returns true if this pass can go on after an entry has been added to the journal. */
  public boolean canInclude(JournalEntry entry) {
    return journal.hasAmendments()
        ? !journal.isLinked(entry) && journal.beforeLast(entry) != null
        : Cursor.of(entry).compareTo(cursor) >= 0;
  }

  /** Returns true at the end of the journal. */
  public boolean advance(WorkBudget budget) {
    if (trial != null) {
      AmendmentPlan tried = trial.advance(budget);
      if (tried == null) {
        return false;
      }
      plan = tried;
      trial = null;
    }
    for (JournalEntry entry : journal.after(cursor)) {
      if (!budget.remains()) {
        return false;
      }
      count(replay(market.valued(entry), budget));
      cursor = Cursor.of(entry);
      budget.spend(1 + ledger.takeWork());
    }
    return true;
  }

  private JournalEntry replay(JournalEntry entry, WorkBudget budget) {
    EntryStatus leftOut = plan.statusIfLeftOut(entry);
    if (leftOut == EntryStatus.REFUSED) {
      return refuse(entry, plan.reason(entry), budget);
    }
    if (leftOut != null) {
      skipped |= leftOut == EntryStatus.CANCELLED && entry.status() != leftOut;
      return journal.update(entry, leftOut, Realisation.NONE, budget);
    }
    return opening.includes(entry)
        ? journal.update(entry, skip(entry), null, budget)
        : book(journal.withLotsHeldIn(ledger, entry), budget);
  }

  private void count(JournalEntry entry) {
    if (opening.counts(entry, unsubscribedAt)) {
      totals = totals.after(entry);
    }
    if (entry.status() != EntryStatus.REFUSED && entry.status() != EntryStatus.PENDING) {
      countedUpTo = entry.hasEffect() ? entry.timestamp() : countedUpTo;
      lastInAccount =
          lastInAccount == null || entry.number() > lastInAccount.number() ? entry : lastInAccount;
    }
  }

  private JournalEntry book(JournalEntry entry, WorkBudget budget) {
    try {
      EntryStatus status = market.check(entry, ledger);
      Realisation realised = ledger.book(entry);
      if (treatAllAsNew || !entry.status().isBooked()) {
        newlyBooked.add(entry);
      }
      if (entry.status() == EntryStatus.WAITING && totals.reserve().mayHaveMissed(entry)) {
        journal.reject(
            entry,
            "it was booked, but is dated before the reserve of "
                + Messages.time(totals.reserve().cutoff().asOf())
                + ", so it did not lower that. If the reserve was for this withdrawal, send a lower one");
      }
      return journal.update(entry, status, realised, budget);
    } catch (Refusal refusal) {
      return refuse(entry, refusal.reason(), budget);
    }
  }

  private JournalEntry refuse(JournalEntry entry, String reason, WorkBudget budget) {
    if (entry.status() != EntryStatus.REFUSED) {
      journal.reject(entry, reason);
    }
    return journal.update(entry, EntryStatus.REFUSED, Realisation.NONE, budget);
  }

  private EntryStatus skip(JournalEntry entry) {
    long date = entry.timestamp();
    boolean isNew = entry.status() == EntryStatus.WAITING || entry.status() == EntryStatus.PENDING;
    if (entry.isAmendment()
        && (isNew || (entry.status().isBooked() && entry.sent().timestamp() >= opening.asOf()))) {
      skipped |= isNew;
      journal.reject(
          entry,
          "it or the activity that it names, "
              + Messages.list(entry.amended())
              + ", is from before the accountAsOf of "
              + Messages.time(opening.asOf())
              + ", so it did not change that account's cash and shares. If they are wrong, send the account again"
              + unknownGain(entry));
    } else if (isNew) {
      skipped = true;
      journal.reject(
          entry,
          "it is dated "
              + Messages.time(date)
              + ", before the accountAsOf of "
              + Messages.time(opening.asOf())
              + ", so it is already in that account and was skipped"
              + unknownGain(entry));
    } else if (entry.status().isBooked() && !opening.explicitDate() && date > unsubscribedAt) {
      journal.reject(
          entry,
          "it was booked, but a subscription without an accountAsOf has replaced the account as of "
              + Messages.time(opening.asOf())
              + ". If that account lacks it, send the account again with an accountAsOf of "
              + Messages.time(date)
              + " or earlier");
    }
    return entry.status() == EntryStatus.REFUSED ? EntryStatus.REFUSED : EntryStatus.SKIPPED;
  }

  private static String unknownGain(JournalEntry entry) {
    return entry.hasUnknownGain()
        ? ". Its gain is unknown, since it has no lots to be booked on. It counts as a sale at a loss, unless later lossSales are stated"
        : "";
  }

  public Ledger ledger() {
    return ledger.toLedger();
  }

  public RunningTotals totals() {
    return totals;
  }

  public int positionCount() {
    return ledger.size();
  }

  public long lotCount() {
    return ledger.lotCount();
  }

  /** The date of the newest entry that is in the account. */
  public long countedUpTo() {
    return countedUpTo;
  }

  /** The entries that this pass booked and that were not booked before. */
  public List<JournalEntry> newlyBooked() {
    return newlyBooked;
  }

  /** Returns true if the pass booked or skipped anything that has not been published. */
  public boolean hasChanges() {
    return treatAllAsNew || skipped || !newlyBooked.isEmpty();
  }

  /**
   * The id of the activity that arrived last of those in the account, or null if the pass changed
   * nothing. Consumers take an allocation to reflect all that they sent up to this one.
   */
  public @Nullable String lastActivityId() {
    return hasChanges() && lastInAccount != null ? lastInAccount.activity().activityId() : null;
  }
}
