package io.rebalancer.book.ledger;

import static java.util.Objects.requireNonNull;

import io.rebalancer.book.event.Fill;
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
  private final MarketRegistry markets;
  private final @Nullable Market market;
  private final RunningLedger ledger;
  private final List<JournalEntry> newlyBooked = new ArrayList<>();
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
   * @param start the ledger with every entry up to the cursor booked
   * @param totals the totals at the same point
   * @param countedUpTo the date of the newest entry that they include
   */
  public JournalReplay(
      Journal journal,
      OpeningBalance opening,
      long unsubscribedAt,
      MarketRegistry markets,
      @Nullable Market market,
      Ledger start,
      RunningTotals totals,
      Cursor cursor,
      long countedUpTo) {
    this.journal = journal;
    this.opening = opening;
    this.unsubscribedAt = unsubscribedAt;
    this.markets = markets;
    this.market = market;
    this.totals = totals;
    this.cursor = cursor;
    this.countedUpTo = countedUpTo;
    ledger = new RunningLedger(start, markets::splits);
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

  public boolean hasPassed(JournalEntry entry) {
    return Cursor.of(entry).compareTo(cursor) < 0;
  }

  /** Returns true at the end of the journal. */
  public boolean advance(WorkBudget budget) {
    for (JournalEntry entry : journal.after(cursor)) {
      if (!budget.remains()) {
        return false;
      }
      EntryStatus status = opening.includes(entry) ? skip(entry) : book(entry);
      JournalEntry replayed = entry;
      if (status != entry.status()) {
        replayed = entry.with(status);
        journal.put(replayed);
        budget.spend(WorkBudget.WRITE);
      }
      if (opening.counts(replayed, unsubscribedAt)) {
        totals = totals.after(replayed);
      }
      if (status != EntryStatus.REFUSED) {
        countedUpTo = entry.activity().timestamp();
        lastInAccount =
            lastInAccount == null || entry.number() > lastInAccount.number()
                ? entry
                : lastInAccount;
      }
      cursor = Cursor.of(entry);
      budget.spend(1);
    }
    return true;
  }

  private EntryStatus book(JournalEntry entry) {
    try {
      EntryStatus status = checkSymbol(entry);
      ledger.book(entry);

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
      return status;
    } catch (RunningLedger.Refusal refusal) {
      if (entry.status() != EntryStatus.REFUSED) {
        journal.reject(entry, requireNonNull(refusal.getMessage()));
      }
      return EntryStatus.REFUSED;
    }
  }

  private EntryStatus skip(JournalEntry entry) {
    long date = entry.activity().timestamp();
    if (entry.status() == EntryStatus.WAITING) {
      skipped = true;
      journal.reject(
          entry,
          "it is dated "
              + Messages.time(date)
              + ", before the accountAsOf of "
              + Messages.time(opening.asOf())
              + ", so it is already in that account and was skipped");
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

  /**
   * Accepts a fill of a symbol that the market lists, that the account holds, or that has had a
   * price. The last covers an order that is filled after its asset has left the market.
   */
  private EntryStatus checkSymbol(JournalEntry entry) throws RunningLedger.Refusal {
    if (!(entry.activity() instanceof Fill fill) || entry.status() == EntryStatus.BOOKED) {
      return EntryStatus.BOOKED;
    }
    if (market == null) {
      return EntryStatus.PROVISIONAL;
    }
    // A refused fill stays refused when a price arrives. Prices cause no replay, so the account
    // would otherwise change at some unrelated later event.
    boolean known = entry.status() != EntryStatus.REFUSED && markets.hasPrice(fill.symbol());
    if (!known && market.indexOf(fill.symbol()) < 0 && !ledger.holds(fill.symbol())) {
      throw new RunningLedger.Refusal(
          "symbol is \""
              + fill.symbol()
              + "\", but must name an asset of market "
              + market.marketId());
    }
    return EntryStatus.BOOKED;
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
