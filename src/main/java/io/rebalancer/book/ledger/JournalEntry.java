package io.rebalancer.book.ledger;

import io.rebalancer.book.event.Activity;
import io.rebalancer.book.event.SourceRecord;
import io.rebalancer.book.state.StateEntry;

/**
 * An activity that is still remembered.
 *
 * @param number its place in the order of arrival
 * @param receivedAt by the clock
 * @param mayBeRounded whether a sale may stand for a whole holding that it rounds. It may not in
 *     entries of format version 1: their refusals may since have been made good by hand.
 */
public record JournalEntry(
    long number,
    Activity activity,
    SourceRecord origin,
    long receivedAt,
    EntryStatus status,
    boolean mayBeRounded)
    implements StateEntry {

  /** What became of an activity. A late event can change that. */
  public enum EntryStatus {
    /** There has been no account to apply it to. */
    WAITING,
    /** In the account, but the market has not come, so the symbol is unchecked. */
    PROVISIONAL,
    BOOKED,
    /** Dated before the account, so in it already. */
    SKIPPED,
    REFUSED;

    public boolean counts() {
      return this == PROVISIONAL || this == BOOKED;
    }
  }

  @Override
  public String key() {
    return "j/" + number + "/" + activity.investorId();
  }

  public JournalEntry with(EntryStatus other) {
    return new JournalEntry(number, activity, origin, receivedAt, other, mayBeRounded);
  }
}
