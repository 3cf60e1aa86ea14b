package io.rebalancer.book;

import static java.util.Objects.requireNonNull;

import io.rebalancer.book.Journal.Position;
import io.rebalancer.book.JournalEntry.Standing;
import io.rebalancer.model.Market;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One pass over an investor's journal that books it on an opening. It can pause at any entry. */
final class JournalReplay {
  private final Investor investor;
  private final Opening opening;
  private final Markets markets;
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
  JournalReplay(
      Investor investor,
      Opening opening,
      Markets markets,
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
  void follow(JournalReplay earlier) {
    booked.addAll(earlier.booked);
    skipped = earlier.skipped;
    recount = earlier.recount;
  }

  /** Takes every entry as new. After a crash it is not known which of them were. */
  void recount() {
    recount = true;
  }

  boolean hasPassed(JournalEntry entry) {
    return Position.of(entry).compareTo(position) < 0;
  }

  /** Returns true at the end of the journal. */
  boolean advance(Budget budget) {
    for (JournalEntry entry : investor.journal.after(position)) {
      if (!budget.remains()) {
        return false;
      }
      Standing standing = opening.includes(entry) ? skip(entry) : book(entry);
      if (standing != entry.standing()) {
        investor.journal.put(entry.with(standing));
        budget.spend(Budget.WRITE);
      }
      if (standing != Standing.REFUSED) {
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

  private Standing book(JournalEntry entry) {
    try {
      Standing standing = checkSymbol(entry);
      ledger.book(entry);

      if (recount || !entry.standing().counts()) {
        booked.add(entry);
      }
      return standing;
    } catch (RunningLedger.Refusal refusal) {
      if (entry.standing() != Standing.REFUSED) {
        investor.journal.reject(entry, requireNonNull(refusal.getMessage()));
      }
      return Standing.REFUSED;
    }
  }

  private Standing skip(JournalEntry entry) {
    long date = entry.activity().timestamp();
    if (entry.standing() == Standing.WAITING) {
      skipped = true;
      investor.journal.reject(
          entry,
          "it is dated "
              + Sentences.time(date)
              + ", before the accountAsOf of "
              + Sentences.time(opening.asOf())
              + ", so it is already in that account and was skipped");
    } else if (entry.standing().counts() && !opening.ownDate() && date > investor.unsubscribedAt) {
      investor.journal.reject(
          entry,
          "it was booked, but a subscription without an accountAsOf has replaced the account as of "
              + Sentences.time(opening.asOf())
              + ". If that account lacks it, send the account again with an accountAsOf of "
              + Sentences.time(date)
              + " or earlier");
    }
    return entry.standing() == Standing.REFUSED ? Standing.REFUSED : Standing.SKIPPED;
  }

  /**
   * An order can outlive its asset's place in the market, so a symbol that has had a price is real.
   * What is held can always be sold.
   */
  private Standing checkSymbol(JournalEntry entry) throws RunningLedger.Refusal {
    if (!(entry.activity() instanceof Fill fill) || entry.standing() == Standing.BOOKED) {
      return Standing.BOOKED;
    }
    if (market == null) {
      return Standing.PROVISIONAL;
    }
    // No price causes a replay, so a later one must not undo a refusal behind the account's back.
    boolean real = entry.standing() != Standing.REFUSED && markets.hasPrice(fill.symbol());
    if (!real && market.indexOf(fill.symbol()) < 0 && !ledger.holds(fill.symbol())) {
      throw new RunningLedger.Refusal(
          "symbol is \""
              + fill.symbol()
              + "\", but must name an asset of market "
              + market.marketId());
    }
    return Standing.BOOKED;
  }

  RunningLedger ledger() {
    return ledger;
  }

  /** The date of the newest entry that is in the account. */
  long countedUpTo() {
    return countedUpTo;
  }

  /** The entries that count now and did not before. */
  List<JournalEntry> booked() {
    return booked;
  }

  /** Whether the pass has put anything in the account that consumers have not been told of. */
  boolean foundNews() {
    return recount || skipped || !booked.isEmpty();
  }

  /**
   * The id of the last to arrive of the entries in the account, or null if none is new to it.
   * Consumers take an allocation to reflect all that they sent up to this one.
   */
  @Nullable String lastId() {
    return foundNews() && lastInAccount != null ? lastInAccount.activity().activityId() : null;
  }
}
