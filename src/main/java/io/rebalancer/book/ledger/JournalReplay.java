package io.rebalancer.book.ledger;

import static java.util.Objects.requireNonNull;

import io.rebalancer.book.event.Fill;
import io.rebalancer.book.event.Messages;
import io.rebalancer.book.investor.Investor;
import io.rebalancer.book.ledger.Journal.Position;
import io.rebalancer.book.ledger.JournalEntry.EntryStatus;
import io.rebalancer.book.market.MarketRegistry;
import io.rebalancer.model.Market;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One pass over an investor's journal that books it on an opening. It can pause at any entry. */
public final class JournalReplay {
  private final Investor investor;
  private final OpeningBalance opening;
  private final MarketRegistry markets;
  private final @Nullable Market market;
  private final RunningLedger ledger;
  private final List<JournalEntry> booked = new ArrayList<>();
  private Position position;
  private long countedUpTo;
  private boolean skipped;
  private boolean recount;
  private @Nullable JournalEntry lastInAccount;

  /**
   * Starts a pass.
   *
   * @param start the ledger with every entry up to the position in it
   * @param countedUpTo the date of the newest of those that are in the account
   */
  public JournalReplay(
      Investor investor,
      OpeningBalance opening,
      MarketRegistry markets,
      @Nullable Market market,
      Ledger start,
      Position position,
      long countedUpTo) {
    this.investor = investor;
    this.opening = opening;
    this.markets = markets;
    this.market = market;
    this.position = position;
    this.countedUpTo = countedUpTo;
    ledger = new RunningLedger(start, markets::splits);
  }

  /** Takes over what a pass that was given up had found to be new. */
  public void follow(JournalReplay earlier) {
    booked.addAll(earlier.booked);
    skipped = earlier.skipped;
    recount = earlier.recount;
  }

  /** Takes every entry as new. After a crash it is not known which of them were. */
  public void recount() {
    recount = true;
  }

  public boolean hasPassed(JournalEntry entry) {
    return Position.of(entry).compareTo(position) < 0;
  }

  /** Returns true at the end of the journal. */
  public boolean advance(WorkBudget budget) {
    for (JournalEntry entry : investor.journal.after(position)) {
      if (!budget.remains()) {
        return false;
      }
      EntryStatus status = opening.includes(entry) ? skip(entry) : book(entry);
      if (status != entry.status()) {
        investor.journal.put(entry.with(status));
        budget.spend(WorkBudget.WRITE);
      }
      if (status != EntryStatus.REFUSED) {
        countedUpTo = entry.activity().timestamp();
        lastInAccount =
            lastInAccount == null || entry.number() > lastInAccount.number()
                ? entry
                : lastInAccount;
      }
      position = Position.of(entry);
      budget.spend(1);
    }
    return true;
  }

  private EntryStatus book(JournalEntry entry) {
    try {
      EntryStatus status = checkSymbol(entry);
      ledger.book(entry);

      if (recount || !entry.status().counts()) {
        booked.add(entry);
      }
      return status;
    } catch (RunningLedger.Refusal refusal) {
      if (entry.status() != EntryStatus.REFUSED) {
        investor.journal.reject(entry, requireNonNull(refusal.getMessage()));
      }
      return EntryStatus.REFUSED;
    }
  }

  private EntryStatus skip(JournalEntry entry) {
    long date = entry.activity().timestamp();
    if (entry.status() == EntryStatus.WAITING) {
      skipped = true;
      investor.journal.reject(
          entry,
          "it is dated "
              + Messages.time(date)
              + ", before the accountAsOf of "
              + Messages.time(opening.asOf())
              + ", so it is already in that account and was skipped");
    } else if (entry.status().counts() && !opening.ownDate() && date > investor.unsubscribedAt) {
      investor.journal.reject(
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
   * An order can outlive its asset's place in the market, so a symbol that has had a price is real.
   * What is held can always be sold.
   */
  private EntryStatus checkSymbol(JournalEntry entry) throws RunningLedger.Refusal {
    if (!(entry.activity() instanceof Fill fill) || entry.status() == EntryStatus.BOOKED) {
      return EntryStatus.BOOKED;
    }
    if (market == null) {
      return EntryStatus.PROVISIONAL;
    }
    // No price causes a replay, so a later one must not undo a refusal behind the account's back.
    boolean real = entry.status() != EntryStatus.REFUSED && markets.hasPrice(fill.symbol());
    if (!real && market.indexOf(fill.symbol()) < 0 && !ledger.holds(fill.symbol())) {
      throw new RunningLedger.Refusal(
          "symbol is \""
              + fill.symbol()
              + "\", but must name an asset of market "
              + market.marketId());
    }
    return EntryStatus.BOOKED;
  }

  public RunningLedger ledger() {
    return ledger;
  }

  /** The date of the newest entry that is in the account. */
  public long countedUpTo() {
    return countedUpTo;
  }

  /** The entries that count now and did not before. */
  public List<JournalEntry> booked() {
    return booked;
  }

  /** Whether the pass has put anything in the account that consumers have not been told of. */
  public boolean foundNews() {
    return recount || skipped || !booked.isEmpty();
  }

  /**
   * The id of the last to arrive of the entries in the account, or null if none is new to it.
   * Consumers take an allocation to reflect all that they sent up to this one.
   */
  public @Nullable String lastId() {
    return foundNews() && lastInAccount != null ? lastInAccount.activity().activityId() : null;
  }
}
