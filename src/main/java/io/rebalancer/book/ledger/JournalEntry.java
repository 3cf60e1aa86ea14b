package io.rebalancer.book.ledger;

import io.rebalancer.book.event.Activity;
import io.rebalancer.book.event.SourceRecord;
import io.rebalancer.book.state.StateEntry;

/**
 * An activity in an investor's journal.
 *
 * @param number its place in the order of arrival
 * @param receivedAt the clock's time when it arrived
 * @param mayBeRounded whether a sale of 0.6667 shares may close a holding of 2/3. False in entries
 *     of format version 1: such a sale was refused then, and may since have been corrected by hand.
 */
public record JournalEntry(
    long number,
    Activity activity,
    SourceRecord source,
    long receivedAt,
    EntryStatus status,
    boolean mayBeRounded)
    implements StateEntry {
  public static final String KEY_PREFIX = "j/";

  /** What became of an activity. A late event can change that. */
  public enum EntryStatus {
    /** The investor has no account yet. */
    WAITING,
    /** Booked, but the market has not arrived, so the symbol is unchecked. */
    PROVISIONAL,
    BOOKED,
    /** Dated before the opening balance, which already includes it. */
    SKIPPED,
    REFUSED;

    public boolean isBooked() {
      return this == PROVISIONAL || this == BOOKED;
    }
  }

  @Override
  public String key() {
    return key(number, activity.investorId());
  }

  public static String key(long number, String investorId) {
    return KEY_PREFIX + number + "/" + investorId;
  }

  JournalEntry with(EntryStatus other) {
    return new JournalEntry(number, activity, source, receivedAt, other, mayBeRounded);
  }
}
